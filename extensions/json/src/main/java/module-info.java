// The encoding that the cache, events and services share. It has no API for programs.
open module dev.cistern.json {
    requires transitive com.fasterxml.jackson.databind;
    requires transitive com.fasterxml.jackson.datatype.jdk8;
    requires transitive com.fasterxml.jackson.datatype.jsr310;
    requires static com.fasterxml.jackson.kotlin;
    requires static kotlin.stdlib;
    requires static org.jspecify;

    exports dev.cistern.json;
}
