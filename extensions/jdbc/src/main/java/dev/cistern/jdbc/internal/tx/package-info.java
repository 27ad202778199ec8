/**
 * Transactions: what takes part in one, and how it ends.
 *
 * <ul>
 *   <li>A {@code Transaction} is one database transaction on one connection.
 *   <li>A {@code Level} is the whole of it, or the part after one savepoint: what is kept or undone together.
 *   <li>A {@code Call} is one call of a transaction method, and a {@code Block} is one run of that call's block. They hold
 *       the rules. The three runners only add how a thread, a future and a coroutine wait.
 *   <li>A {@code Place} is where a caller stands: inside which blocks and which scope. It leads to the caller's level.
 * </ul>
 *
 * <p>Locks are taken in this order: a {@code Watch}, {@code Savepoints}, the {@code StatementCanceller}, and then one of
 * the others, which take no further lock. No user code runs under any of them.
 */
@NullMarked
package dev.cistern.jdbc.internal.tx;

import org.jspecify.annotations.NullMarked;
