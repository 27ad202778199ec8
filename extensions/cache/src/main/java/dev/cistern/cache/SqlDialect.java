package dev.cistern.cache;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLFeatureNotSupportedException;
import java.util.List;
import java.util.Set;

/** What differs among the databases. The table is a stored format, laid down in docs/cache-stores.md. */
enum SqlDialect {
    // A plain varchar would follow the database's IGNORECASE setting.
    H2("varchar_casesensitive", "varbinary"),
    SQLITE("text", "blob"),
    POSTGRESQL("text", "bytea");

    private static final String COLUMNS = "cistern_cache (namespace, function_name, key_hash, entry, expires_at)";
    private static final String KEY = "(namespace, function_name, key_hash)";
    private static final Set<String> NO_SUCH_TABLE = Set.of("42P01", "42S02", "42S03", "42S04");

    private final String text;
    private final String bytes;

    SqlDialect(String text, String bytes) {
        this.text = text;
        this.bytes = bytes;
    }

    static SqlDialect of(Connection connection) throws SQLException {
        String product = connection.getMetaData().getDatabaseProductName();
        for (SqlDialect dialect : values()) {
            if (dialect.name().equalsIgnoreCase(product)) {
                return dialect;
            }
        }
        throw new SQLFeatureNotSupportedException(
                "The cache store works on H2, SQLite and PostgreSQL, but this database is " + product + ".");
    }

    List<String> schema() {
        String table = """
                create table if not exists cistern_cache (
                    namespace %1$s not null,
                    function_name %1$s not null,
                    key_hash %1$s not null,
                    entry %2$s not null,
                    expires_at bigint,
                    primary key %3$s)""".formatted(text, bytes, KEY);
        return List.of(table, "create index if not exists cistern_cache_expiry on cistern_cache (expires_at)");
    }

    String upsert() {
        return this == H2
                ? "merge into " + COLUMNS + " key " + KEY + " values (?, ?, ?, ?, ?)"
                : "insert into " + COLUMNS + " values (?, ?, ?, ?, ?) on conflict " + KEY
                        + " do update set entry = excluded.entry, expires_at = excluded.expires_at";
    }

    boolean isMissingTable(SQLException failure) {
        // SQLite has no code of its own for it.
        return this == SQLITE
                ? String.valueOf(failure.getMessage()).contains("no such table")
                : NO_SUCH_TABLE.contains(String.valueOf(failure.getSQLState()));
    }
}
