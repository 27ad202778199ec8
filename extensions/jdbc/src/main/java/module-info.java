/** A pooled data source with transactions. Only its bindings need the container, and only its Kotlin functions Kotlin. */
module dev.cistern.jdbc {
    requires transitive dev.cistern.pool;
    requires transitive java.sql;
    requires static dev.cistern.container;
    requires static dev.cistern.dsl;
    requires static kotlin.stdlib;
    requires static kotlinx.coroutines.core;
    requires static org.jspecify;

    exports dev.cistern.jdbc;

    uses java.sql.Driver;
}
