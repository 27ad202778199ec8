// Reports pools and data sources to Micrometer.
@SuppressWarnings("requires-transitive-automatic") // Its API has the library's types.
open module dev.cistern.micrometer {
    requires transitive dev.cistern.pool;
    requires transitive micrometer.core;
    requires static org.jspecify;

    // For Micrometer, which is an automatic module and cannot say so.
    requires java.logging;

    exports dev.cistern.micrometer;
}
