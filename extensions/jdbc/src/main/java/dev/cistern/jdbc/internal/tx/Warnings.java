package dev.cistern.jdbc.internal.tx;

import dev.cistern.jdbc.internal.Log;

/** The traps that a data source warns of, each once. */
final class Warnings {
    final Log.Once failedResult;
    final Log.Once committedAfterTimeout;
    final Log.Once scopeConnectionInBlock;
    final Log.Once hookOnOtherThread;
    final Log.Once scopeOpenedByHand;
    final Log.Once blockedSharedThread;

    Warnings(String pool) {
        String prefix = "Pool \"" + pool + "\": ";
        failedResult = new Log.Once(prefix
                + "a transaction's block returned a failed Result, and its work was kept, as for any block that returns."
                + " To roll back then, set the option rollbackOnFailedResult.");
        committedAfterTimeout = new Log.Once(prefix
                + "a transaction committed as the withTimeout around it ran out, so its caller is told of a timeout"
                + " although the work is done. Use TransactionOptions.timeout in place of withTimeout.");
        scopeConnectionInBlock = new Log.Once(
                prefix
                        + "a scope's Connection was used inside a transaction block. It is another connection, so that work is no"
                        + " part of the transaction. Use the block's connection, or set transactionPerScope() on the data source.");
        hookOnOtherThread = new Log.Once(
                prefix
                        + "afterCommit or afterRollback was called on a thread that has used a transaction's connection but is not"
                        + " in that transaction, so the hook does not wait for it. Add hooks before the block returns its stage.");
        scopeOpenedByHand = new Log.Once(prefix
                + "the data source was used beside a scope from openScope(), and that work is no part of the scope's"
                + " transaction. transactionPerScope() knows a thread's scope only inside inScope and withScope.");
        blockedSharedThread = new Log.Once(prefix
                + "a wait for a connection timed out while it blocked a coroutine dispatcher's thread or an event loop."
                + " With transactionPerScope(), a scope keeps its connection while it is suspended, and cannot finish if"
                + " such waits take all the threads. In place of withContext(Dispatchers.IO), put blocking database work"
                + " in the data source's transaction { }, which waits without a thread.");
    }
}
