package dev.cistern.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.TransactionOptions;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.UUID;
import org.junit.jupiter.api.Test;

class JdbcPageTest {
    private final String url = "jdbc:h2:mem:" + UUID.randomUUID();
    private final String password = "secret";

    @Test
    void aDataSourceLendsConnectionsAndRunsTransactions() throws SQLException {
        // example: jdbc-build
        PooledDataSource dataSource = PooledDataSource.builder(url)
                .username("shop")
                .password(password)
                .maxSize(8)
                .acquireTimeout(Duration.ofSeconds(2))
                .build();

        try (Connection connection = dataSource.getConnection()) {
            connection.createStatement().execute("create table orders (item text)");
        }
        // end

        PooledDataSource db = dataSource;
        // example: jdbc-java-transaction
        int added = db.inTransaction(
                TransactionOptions.DEFAULT.isolation(Isolation.SERIALIZABLE).retries(3),
                connection -> connection.createStatement().executeUpdate("insert into orders values ('tea')"));
        // end

        assertThat(added).isOne();
        dataSource.close();
    }

    @Test
    void oneLineBindsIt() {
        // example: jdbc-java-container
        Registry registry = Registry.of(binder -> {
            binder.include(PooledDataSource.builder(url).maxSize(8).toBindings());
        });
        // end

        try (Container app = Container.of(registry).start()) {
            app.runInScope(scope -> {
                scope.get(Connection.class);
                assertThat(app.get(PooledDataSource.class).stats().leased()).isOne();
            });
        }
    }

    @Test
    void theFailoverRuleKeepsAConnectionAfterAnOrdinaryError() throws SQLException {
        // example: jdbc-failover
        PooledDataSource dataSource = PooledDataSource.builder(url)
                .evictWhen(e -> PooledDataSource.isConnectionLost(e) || "25006".equals(e.getSQLState()))
                .build();
        // end

        try (dataSource;
                Connection connection = dataSource.getConnection()) {
            assertThatThrownBy(() -> connection.prepareStatement("nonsense")).isInstanceOf(SQLException.class);
            assertThat(connection.isValid(1)).isTrue();
        }
    }
}
