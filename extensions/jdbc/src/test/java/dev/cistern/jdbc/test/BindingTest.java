package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Registry;
import dev.cistern.container.Scope;
import dev.cistern.jdbc.DataSourceBindings;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.pool.PoolException;
import java.sql.Connection;
import java.util.concurrent.CompletableFuture;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;

class BindingTest {
    record Reports(Connection connection) {}

    @Test
    void aScopeLeasesOneConnectionWhichNestedScopesReuse() throws Exception {
        Container app =
                Container.of(Registry.of(new Spy().builder().toBindings())).start();
        PooledDataSource source = app.get(PooledDataSource.class);
        Connection leased = app.inScope(scope -> {
            Connection connection = scope.get(Connection.class);
            scope.runInScope(nested -> assertThat(nested.get(Connection.class)).isSameAs(connection));
            assertThat(Sql.one(connection, "select 1")).isEqualTo("1");
            return connection;
        });

        assertThat(leased.isClosed()).isTrue();
        assertThat(source.stats().leased()).isZero();
        assertThat(app.get(DataSource.class)).isSameAs(source);
        app.close();
        assertThat(source.stats().size()).isZero();
    }

    @Test
    void aScopeThatEndsLeavesTheQueue() throws Exception {
        try (Container app = Container.of(Registry.of(new Spy().builder().toBindings()))
                        .start();
                Connection held = app.get(DataSource.class).getConnection()) {
            Scope scope = app.openScope();
            CompletableFuture<Connection> wanted = scope.getAsync(Connection.class);
            assertThat(app.get(PooledDataSource.class).stats().waiting()).isOne();
            scope.close();

            assertThat(catchThrowable(wanted::join)).isNotNull();
            assertThat(app.get(PooledDataSource.class).stats().waiting()).isZero();
            assertThat(held.isClosed()).isFalse();
        }
    }

    @Test
    void aScopeGetsThePoolsOwnRefusal() throws Exception {
        try (Container app = Container.of(
                                Registry.of(new Spy().builder().maxWaiters(0).toBindings()))
                        .start();
                Connection held = app.get(DataSource.class).getConnection()) {
            assertThatThrownBy(() -> app.inScope(scope -> scope.get(Connection.class)))
                    .isInstanceOf(PoolException.class)
                    .hasMessageContaining("has no connection to lend");
        }
    }

    @Test
    void aSingletonMayNotKeepAConnection() {
        assertThatThrownBy(() -> Registry.of(binder -> {
                    binder.include(DataSourceBindings.using(
                            resolver -> new Spy().builder().build()));
                    binder.single(Reports.class).from(Reports::new, Connection.class);
                }))
                .hasMessageContaining("-> Connection (BindingTest.java:")
                .hasMessageContaining("Take PooledDataSource and borrow from it");
    }

    @Test
    void aFailedStartNamesTheBindingAndTheCause() {
        Container app = Container.of(
                Registry.of(new Spy().builder().initSql("select nonsense").toBindings()));

        assertThatThrownBy(app::start)
                .isInstanceOf(CreationException.class)
                .hasMessageStartingWith("Could not create PooledDataSource (BindingTest.java:")
                .hasMessageContaining("NONSENSE");
    }
}
