// Has the cache, events and services use the serializers of kotlinx.serialization.
open module dev.cistern.serialization {
    requires transitive dev.cistern.container;
    requires transitive dev.cistern.json;
    requires transitive kotlinx.serialization.json;

    exports dev.cistern.serialization;
}
