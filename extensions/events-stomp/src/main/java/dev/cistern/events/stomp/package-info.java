/** Events over STOMP 1.2. Bind a {@link dev.cistern.events.stomp.StompTransport} as the transport. */
@NullMarked
package dev.cistern.events.stomp;

import org.jspecify.annotations.NullMarked;
