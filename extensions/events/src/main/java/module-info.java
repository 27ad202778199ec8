// Events and listeners. Only Kotlin functions and classes need Kotlin.
open module dev.cistern.events {
    requires transitive dev.cistern.aop;
    requires dev.cistern.json;
    requires static dev.cistern.dsl;
    requires static org.jspecify;

    exports dev.cistern.events;
}
