/** A dependency-injection container that closes what it opens. */
@SuppressWarnings("module") // Those that it exports to are built later.
module dev.cistern.container {
    requires transitive dev.cistern.pool;
    requires static com.google.errorprone.annotations;
    requires static org.jspecify;

    exports dev.cistern.container;
    exports dev.cistern.container.internal to
            dev.cistern.check,
            dev.cistern.dsl,
            dev.cistern.ktor;
    exports dev.cistern.container.internal.declare to
            dev.cistern.check,
            dev.cistern.dsl;
}
