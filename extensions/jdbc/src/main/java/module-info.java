/** A pooled data source with transactions. Only its bindings need the container, and only its Kotlin functions Kotlin. */
@SuppressWarnings("module") // Those that it exports to are built later.
module dev.cistern.jdbc {
    requires transitive dev.cistern.pool;
    requires transitive java.sql;
    requires static dev.cistern.container;
    requires static dev.cistern.dsl;
    requires static kotlin.stdlib;
    requires static kotlinx.coroutines.core;
    requires static org.jspecify;

    exports dev.cistern.jdbc;
    exports dev.cistern.jdbc.internal.tx to
            dev.cistern.aop,
            dev.cistern.cache;

    uses java.sql.Driver;
}
