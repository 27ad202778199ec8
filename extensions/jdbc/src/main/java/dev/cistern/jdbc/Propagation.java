package dev.cistern.jdbc;

/** What a call does when its caller is already in a transaction. Outside one, each begins a transaction. */
public enum Propagation {
    /** Takes part in it. If the block fails, the enclosing transaction or savepoint can no longer be kept. */
    JOIN,
    /** Takes part in it from a savepoint. If the block fails, its work alone is undone, and the caller may go on. */
    SAVEPOINT,
    /** Runs in a transaction of its own on a second connection, which commits whatever becomes of the caller's. */
    SEPARATE
}
