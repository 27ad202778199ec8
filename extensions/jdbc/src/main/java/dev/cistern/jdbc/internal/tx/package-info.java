/** Transactions: what takes part in one, and how it ends. */
@NullMarked
package dev.cistern.jdbc.internal.tx;

import org.jspecify.annotations.NullMarked;
