// Memoised functions. Only Kotlin functions and classes need Kotlin.
open module dev.cistern.cache {
    requires transitive dev.cistern.aop;
    requires transitive dev.cistern.jdbc;
    requires transitive dev.cistern.json;
    requires com.github.benmanes.caffeine;
    requires static dev.cistern.dsl;
    requires static org.jspecify;

    exports dev.cistern.cache;
}
