// Events over STOMP. Vert.x must export io.vertx.ext.stomp.impl to it, by --add-exports.
open module dev.cistern.events.stomp {
    requires transitive dev.cistern.events;
    requires io.netty.buffer;
    requires io.netty.codec;
    requires io.netty.common;
    requires io.netty.handler;
    requires io.netty.transport;
    requires io.vertx.core;
    requires io.vertx.stomp;
    requires static org.jspecify;

    exports dev.cistern.events.stomp;
}
