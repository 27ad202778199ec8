/** The Kotlin face of the container and the pool. */
module dev.cistern.dsl {
    requires transitive dev.cistern.container;
    requires transitive kotlin.stdlib;
    requires transitive kotlinx.coroutines.core;

    exports dev.cistern.dsl;
}
