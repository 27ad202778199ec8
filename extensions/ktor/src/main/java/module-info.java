/** Runs a container with a Ktor application. */
@SuppressWarnings("requires-transitive-automatic") // Its API has Ktor's types.
open module dev.cistern.ktor {
    requires transitive dev.cistern.dsl;
    requires transitive io.ktor.server.core;
    requires io.ktor.events;
    requires io.ktor.http;
    requires io.ktor.io;
    requires io.ktor.utils;
    requires io.ktor.websockets;
    requires static io.ktor.server.websockets;

    // For Ktor, whose jars are automatic modules and cannot say so.
    requires java.management;
    requires kotlin.reflect;
    requires transitive kotlinx.io.core;
    requires kotlinx.serialization.core;
    requires transitive org.slf4j;

    exports dev.cistern.ktor;
}
