package dev.cistern.cache.test.stores;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.cache.CacheStore;
import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres;
import java.io.IOException;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.concurrent.FutureTask;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.Parameter;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;
import org.postgresql.ds.PGSimpleDataSource;

@ParameterizedClass(name = "auto-commit {0}")
@ValueSource(booleans = {true, false})
class PostgresStoreTest extends JdbcStoreContract {
    private static EmbeddedPostgres server;

    @Parameter
    boolean autoCommit;

    @BeforeAll
    static void startServer() throws IOException, SQLException {
        server = EmbeddedPostgres.builder()
                .setServerConfig("listen_addresses", "127.0.0.1")
                .setPGStartupWait(Duration.ofSeconds(50))
                .start();
        administer("create role clerk login");
    }

    @AfterAll
    static void stopServer() throws IOException {
        server.close();
    }

    @Override
    PooledDataSourceBuilder database() throws SQLException {
        administer("drop table if exists cistern_cache; revoke create on schema public from public");
        return PooledDataSource.builder(as("postgres")).autoCommit(autoCommit);
    }

    @Override
    String textType() {
        return "text";
    }

    @Override
    String bytesType() {
        return "bytea";
    }

    @Override
    String bytesLiteral(String hex) {
        return "decode('" + hex + "', 'hex')";
    }

    @Test
    void aDatabaseThatRefusesAtStartIsUsedOnceItAccepts() throws Exception {
        administer("drop role if exists latecomer; create role latecomer superuser nologin");
        try (CacheStore early = CacheStore.jdbc(as("latecomer"))) {
            assertThatThrownBy(() -> early.read(APPLE, NOW)).isInstanceOf(SQLException.class);

            administer("alter role latecomer login");
            early.write(APPLE, bytes("red"), null);
            assertThat(early.read(APPLE, NOW)).isEqualTo(bytes("red"));
        }
    }

    @Test
    void aRoleThatMayNotCreateTablesIsToldSoAndUsesOneMadeForIt() throws Exception {
        try (CacheStore clerks = CacheStore.jdbc(as("clerk"))) {
            assertThatThrownBy(() -> clerks.read(APPLE, NOW))
                    .hasMessageStartingWith("The table cistern_cache is missing and cannot be created: ");

            store.write(APPLE, bytes("red"), null);
            administer("grant select, insert, update, delete on cistern_cache to clerk");
            assertThat(clerks.read(APPLE, NOW)).isEqualTo(bytes("red"));
        }
    }

    @Test
    void theLoserOfARaceToCreateTheTableUsesTheWinners() throws Exception {
        writeWhileARivalCommits(store, """
                create table cistern_cache (namespace text, function_name text, key_hash text, entry bytea,
                    expires_at bigint, primary key (namespace, function_name, key_hash))""");

        assertThat(store.read(APPLE, NOW)).isEqualTo(bytes("green"));
    }

    @Test
    void aWriteThatLosesUnderStrictIsolationIsRepeated() throws Exception {
        store.write(APPLE, bytes("red"), null);
        try (PooledDataSource strict = PooledDataSource.builder(as("postgres"))
                .maxSize(1)
                .autoCommit(autoCommit)
                .isolation(Isolation.SERIALIZABLE)
                .build()) {
            writeWhileARivalCommits(CacheStore.jdbc(strict), "update cistern_cache set expires_at = 0");
        }

        assertThat(store.read(APPLE, NOW)).isEqualTo(bytes("green"));
    }

    private static void writeWhileARivalCommits(CacheStore writer, String rivalsSql) throws Exception {
        try (Connection rival = as("postgres").getConnection();
                Statement statement = rival.createStatement()) {
            rival.setAutoCommit(false);
            statement.execute(rivalsSql);
            FutureTask<Void> write = new FutureTask<>(() -> {
                writer.write(APPLE, bytes("green"), null);
                return null;
            });
            new Thread(write).start();
            while (!write.isDone() && !isAnyoneWaiting(statement)) {
                Thread.onSpinWait();
            }
            rival.commit();
            write.get();
        }
    }

    private static boolean isAnyoneWaiting(Statement statement) throws SQLException {
        try (ResultSet waiters = statement.executeQuery("select 1 from pg_locks where not granted")) {
            return waiters.next();
        }
    }

    private static PGSimpleDataSource as(String role) {
        PGSimpleDataSource source = new PGSimpleDataSource();
        source.setUrl("jdbc:postgresql://127.0.0.1:" + server.getPort() + "/postgres");
        source.setUser(role);
        return source;
    }

    private static void administer(String sql) throws SQLException {
        try (Connection admin = as("postgres").getConnection();
                Statement statement = admin.createStatement()) {
            statement.execute(sql);
        }
    }
}
