// Aspects. Only transactions need the data source, and only suspending functions Kotlin.
open module dev.cistern.aop {
    requires transitive dev.cistern.container;
    requires java.sql;
    requires net.bytebuddy;
    requires org.objenesis;
    requires static dev.cistern.dsl;
    requires static dev.cistern.jdbc;
    requires static org.jspecify;

    // For Objenesis, which is an automatic module and cannot say so.
    requires jdk.unsupported;

    exports dev.cistern.aop;
}
