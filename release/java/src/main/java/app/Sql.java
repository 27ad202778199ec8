package app;

import dev.cistern.jdbc.PooledDataSource;
import java.sql.Connection;

/** Needs the data source and the pool alone, so it is also built as a module that requires nothing else. */
public final class Sql {
    public static void main(String[] args) throws Exception {
        try (PooledDataSource database = PooledDataSource.builder("jdbc:h2:mem:").build()) {
            if (database.inTransaction(Connection::getAutoCommit)) throw new AssertionError();
        }
        System.out.println("  ok      data source and pool alone");
    }
}
