/** What the bindings have said, as it was said. */
@NullMarked
package dev.cistern.container.internal.declare;

import org.jspecify.annotations.NullMarked;
