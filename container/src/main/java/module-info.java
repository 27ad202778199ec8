/** A dependency-injection container that closes what it opens. */
module dev.cistern.container {
    requires transitive dev.cistern.pool;
    requires static com.google.errorprone.annotations;
    requires static org.jspecify;

    exports dev.cistern.container;
}
