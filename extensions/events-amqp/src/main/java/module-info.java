// Events over AMQP 1.0.
open module dev.cistern.events.amqp {
    requires transitive dev.cistern.events;
    requires java.security.sasl;
    requires org.apache.qpid.protonj2;
    requires static org.jspecify;

    exports dev.cistern.events.amqp;
}
