/** Events and listeners. Begin at {@link Events} and {@link Listener}. */
@NullMarked
package dev.cistern.events;

import org.jspecify.annotations.NullMarked;
