// Typed settings. Only its Kotlin functions need Kotlin, and only one of those Ktor.
open module dev.cistern.config {
    requires transitive dev.cistern.container;
    requires com.fasterxml.jackson.databind;
    requires com.fasterxml.jackson.dataformat.toml;
    requires kotlin.metadata.jvm;
    requires org.snakeyaml.engine;
    requires static io.ktor.server.core;
    requires static kotlin.stdlib;
    requires static org.jspecify;

    exports dev.cistern.config;
}
