/** A pool that lends items to threads, futures and coroutines from one queue. */
@SuppressWarnings("module") // Those that it exports to are built later.
module dev.cistern.pool {
    requires static org.jspecify;

    exports dev.cistern.pool;
    exports dev.cistern.pool.internal.support to
            dev.cistern.container,
            dev.cistern.dsl,
            dev.cistern.jdbc,
            dev.cistern.ktor;
}
