// A cache store on MongoDB.
@SuppressWarnings("requires-transitive-automatic") // Its API has the library's types.
open module dev.cistern.cache.mongodb {
    requires transitive dev.cistern.cache;
    requires transitive org.mongodb.bson;
    requires transitive org.mongodb.driver.core;
    requires transitive org.mongodb.driver.sync.client;
    requires static org.jspecify;

    // For the driver, which is an automatic module and cannot say so.
    requires java.management;
    requires java.naming;
    requires java.security.jgss;
    requires java.security.sasl;

    exports dev.cistern.cache.mongodb;
}
