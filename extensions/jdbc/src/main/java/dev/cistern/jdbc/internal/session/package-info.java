/** A pooled connection from its opening to its end, and the handles that borrowers get. */
@NullMarked
package dev.cistern.jdbc.internal.session;

import org.jspecify.annotations.NullMarked;
