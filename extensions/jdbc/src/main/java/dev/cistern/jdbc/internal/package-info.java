/**
 * What users must not call: it may change in any release. Its packages depend on each other in one direction:
 * {@code tx} on {@code session} on {@code connect} on {@code settings}.
 */
@NullMarked
package dev.cistern.jdbc.internal;

import org.jspecify.annotations.NullMarked;
