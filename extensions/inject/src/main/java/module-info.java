// Turns annotated classes into bindings. Only scanning needs ClassGraph, and only Kotlin classes Kotlin.
open module dev.cistern.inject {
    requires transitive dev.cistern.container;
    requires transitive jakarta.annotation;
    requires transitive jakarta.inject;
    requires kotlin.metadata.jvm;
    requires static io.github.classgraph;
    requires static kotlin.stdlib;
    requires static org.jspecify;

    exports dev.cistern.inject;
}
