/** A pool that lends items to threads, futures and coroutines from one queue. */
@SuppressWarnings("module") // Those that it exports to are built later.
module dev.cistern.pool {
    requires static org.jspecify;

    exports dev.cistern.pool;
    exports dev.cistern.pool.internal.support to
            dev.cistern.aop,
            dev.cistern.cache,
            dev.cistern.container,
            dev.cistern.dsl,
            dev.cistern.events,
            dev.cistern.events.amqp,
            dev.cistern.inject,
            dev.cistern.jdbc,
            dev.cistern.ktor,
            dev.cistern.services;
}
