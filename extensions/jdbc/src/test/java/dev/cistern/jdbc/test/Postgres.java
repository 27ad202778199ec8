package dev.cistern.jdbc.test;

import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;

/** A real PostgreSQL server on loopback, with a role that needs its password and owns its database. */
public final class Postgres {
    private static final String ROLE = "cistern";
    private static final String PASSWORD = "open-sesame";
    private static Postgres shared;

    private final EmbeddedPostgres.Builder builder;
    private final int port;
    private EmbeddedPostgres server;

    private Postgres(EmbeddedPostgres.Builder builder) {
        this.builder =
                builder.setServerConfig("listen_addresses", "127.0.0.1").setPGStartupWait(Duration.ofSeconds(45));
        start();
        port = server.getPort();
        builder.setPort(port);
        createRole();
    }

    /** The one server of this JVM, stopped at exit. Tests share its database, so each names its own tables. */
    public static synchronized Postgres shared() {
        if (shared == null) {
            shared = new Postgres(EmbeddedPostgres.builder());
        }
        return shared;
    }

    /** Starts a server that the caller stops, and may start again with the same port and data. */
    public static Postgres startIn(Path directory) {
        return new Postgres(
                EmbeddedPostgres.builder().setDataDirectory(directory).setCleanDataDirectory(false));
    }

    public String url() {
        return urlThrough(port);
    }

    public String username() {
        return ROLE;
    }

    public String password() {
        return PASSWORD;
    }

    /** Opens a connection of the driver's own, which the caller closes. */
    public Connection connect() throws SQLException {
        return DriverManager.getConnection(url(), ROLE, PASSWORD);
    }

    public int port() {
        return port;
    }

    public String urlThrough(int proxyPort) {
        return "jdbc:postgresql://127.0.0.1:" + proxyPort + "/" + ROLE;
    }

    /** Returns once the server accepts connections. */
    public void start() {
        try {
            server = builder.start();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Ends every session and returns once the server has exited. */
    public void stop() {
        try {
            server.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void createRole() {
        try (Connection admin = server.getPostgresDatabase().getConnection();
                Statement statement = admin.createStatement()) {
            statement.execute("create role " + ROLE + " login createrole password '" + PASSWORD + "'");
            statement.execute("create database " + ROLE + " owner " + ROLE);
            try (ResultSet rules = statement.executeQuery("show hba_file")) {
                rules.next();
                Files.writeString(
                        Path.of(rules.getString(1)),
                        "host all postgres 127.0.0.1/32 trust\nhost all all 127.0.0.1/32 md5\n");
            }
            statement.execute("select pg_reload_conf()");
        } catch (IOException | SQLException e) {
            throw new IllegalStateException("The test database cannot be set up.", e);
        }
    }
}
