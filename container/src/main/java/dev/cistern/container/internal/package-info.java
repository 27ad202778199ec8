/**
 * What users must not call: it may change in any release. Its packages depend on each other in one direction:
 * {@code inspect} on {@code runtime} on {@code graph} on {@code declare}.
 */
@NullMarked
package dev.cistern.container.internal;

import org.jspecify.annotations.NullMarked;
