// Calls an interface, wherever its implementation runs. Only serving needs Ktor.
// MessagePack's jars have no module names to require. They are read because HttpCore is an automatic module too.
open module dev.cistern.services {
    requires transitive dev.cistern.aop;
    requires transitive jakarta.ws.rs;
    requires transitive java.sql;
    requires dev.cistern.json;
    requires net.bytebuddy;
    requires org.apache.httpcomponents.core5.httpcore5;
    requires static dev.cistern.dsl;
    requires static dev.cistern.ktor;
    requires static io.ktor.server.core;
    requires static io.ktor.server.netty;
    requires static kotlinx.io.core;
    requires static org.jspecify;

    // For HttpCore and MessagePack, which cannot say so.
    requires jdk.net;
    requires jdk.unsupported;

    exports dev.cistern.services;
}
