/** The Kotlin face of the container and the pool. */
module dev.cistern.dsl {
    requires transitive dev.cistern.container;
    requires transitive kotlin.stdlib;
    requires transitive kotlinx.coroutines.core;
    requires kotlin.metadata.jvm;

    exports dev.cistern.dsl;
    exports dev.cistern.dsl.annotations;
}
