package dev.cistern.cache.test.stores;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.cache.CacheStore;
import dev.cistern.cache.contract.CacheStoreContract;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** What a store owes on each SQL database. The SQL in here pins the stored format: add to it, but do not change it. */
abstract class JdbcStoreContract extends CacheStoreContract {
    PooledDataSource dataSource;

    /** A database with no table. */
    abstract PooledDataSourceBuilder database() throws Exception;

    abstract String textType();

    abstract String bytesType();

    String bytesLiteral(String hex) {
        return "x'" + hex + "'";
    }

    @Override
    protected CacheStore open() throws Exception {
        dataSource = database().maxSize(4).minIdle(0).build();
        return CacheStore.jdbc(dataSource);
    }

    @Override
    protected void cleanUp() {
        dataSource.close();
    }

    @Test
    void itReadsATableThatPlainSqlMadeAndFilled() throws Exception {
        execute("""
                create table cistern_cache (
                    namespace %1$s not null, function_name %1$s not null, key_hash %1$s not null,
                    entry %2$s not null, expires_at bigint, primary key (namespace, function_name, key_hash))
                """.formatted(textType(), bytesType()));
        execute(
                "insert into cistern_cache values ('shop', 'price', '%s', %s, null), ('shop', 'price', '%s', %s, 1893456000000)"
                        .formatted(APPLE.hash(), bytesLiteral("00ff"), PEAR.hash(), bytesLiteral("07")));

        assertThat(store.read(APPLE, NOW)).containsExactly(0, -1);
        assertThat(store.read(PEAR, NOW.minusMillis(1))).containsExactly(7);
        assertThat(store.read(PEAR, NOW)).isNull();

        store.write(PEAR, bytes("green"), null);
        assertThat(store.read(PEAR, NOW)).isEqualTo(bytes("green"));
    }

    @Test
    void plainSqlReadsWhatItWrote() throws Exception {
        store.write(APPLE, new byte[] {0, -1}, NOW);

        assertThat(firstRow("select namespace, function_name, key_hash, expires_at from cistern_cache where entry = "
                        + bytesLiteral("00ff")))
                .containsExactly("shop", "price", APPLE.hash(), "1893456000000");
    }

    @Test
    void aDroppedTableComesBack() throws Exception {
        store.write(APPLE, bytes("red"), null);
        execute("drop table cistern_cache");
        store.write(PEAR, bytes("green"), null);

        assertThat(store.read(APPLE, NOW)).isNull();
        assertThat(store.read(PEAR, NOW)).isEqualTo(bytes("green"));
    }

    @Test
    void closingLeavesTheDataSourceOpenAndTheEntriesCommitted() throws Exception {
        store.write(APPLE, bytes("red"), null);
        store.close();

        assertThat(dataSource.stats().leased()).isZero();
        assertThat(firstRow("select count(*) from cistern_cache")).containsExactly("1");
    }

    void execute(String sql) throws SQLException {
        dataSource.runInTransaction(connection -> {
            try (Statement statement = connection.createStatement()) {
                statement.execute(sql);
            }
        });
    }

    private List<String> firstRow(String sql) throws SQLException {
        try (Connection connection = dataSource.getConnection();
                Statement statement = connection.createStatement();
                ResultSet row = statement.executeQuery(sql)) {
            assertThat(row.next()).isTrue();
            List<String> values = new ArrayList<>();
            for (int column = 1; column <= row.getMetaData().getColumnCount(); column++) {
                values.add(row.getString(column));
            }
            return values;
        }
    }
}
