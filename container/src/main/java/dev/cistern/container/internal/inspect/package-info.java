/** Describes a container for people. */
@NullMarked
package dev.cistern.container.internal.inspect;

import org.jspecify.annotations.NullMarked;
