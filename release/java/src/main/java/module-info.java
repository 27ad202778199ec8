/** Open, because annotations, settings, aspects and JSON reach its classes by reflection. */
open module app {
    requires dev.cistern.aop;
    requires dev.cistern.cache;
    requires dev.cistern.cache.mongodb;
    requires dev.cistern.check;
    requires dev.cistern.config;
    requires dev.cistern.container;
    requires dev.cistern.events;
    requires dev.cistern.events.amqp;
    requires dev.cistern.events.stomp;
    requires dev.cistern.inject;
    requires dev.cistern.jdbc;
    requires dev.cistern.micrometer;
    requires dev.cistern.services;
    requires jakarta.inject;
    requires java.sql;
    requires jdk.httpserver;
}
