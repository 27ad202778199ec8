/** Events over AMQP 1.0. */
@NullMarked
package dev.cistern.events.amqp;

import org.jspecify.annotations.NullMarked;
