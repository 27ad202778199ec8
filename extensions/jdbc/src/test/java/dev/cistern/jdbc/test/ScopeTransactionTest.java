package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.container.Bindings;
import dev.cistern.container.CloseException;
import dev.cistern.container.Container;
import dev.cistern.container.Lifespan;
import dev.cistern.container.Registry;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOptions;
import dev.cistern.jdbc.CommitUnknownException;
import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import dev.cistern.jdbc.Propagation;
import dev.cistern.jdbc.SqlConsumer;
import dev.cistern.jdbc.TransactionOptions;
import java.io.IOException;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.SQLTimeoutException;
import java.sql.SQLTransactionRollbackException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.jdbi.v3.core.Jdbi;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.springframework.jdbc.datasource.DelegatingDataSource;

class ScopeTransactionTest extends TableFixture {
    private static final TransactionOptions SAVEPOINT = TransactionOptions.DEFAULT.propagation(Propagation.SAVEPOINT);

    private final IOException failure = new IOException();
    private Container app;
    private PooledDataSource db;

    private void start(Bindings more) {
        start(Sql.postgres().transactionPerScope(), more);
    }

    private void start(PooledDataSourceBuilder database, Bindings more) {
        app = Container.of(Registry.of(binder -> {
                    binder.include(database.toBindings());
                    binder.include(more);
                }))
                .start();
        db = app.get(PooledDataSource.class);
    }

    @BeforeEach
    void start() {
        start(binder -> {});
    }

    @AfterEach
    void stop() {
        try (Container closing = app) {
            assertThat(db.stats().waiting()).isZero();
        }
    }

    private void insertEveryWay(Scope scope) throws Exception {
        insert(db, 1);
        insert(scope.get(Connection.class), 2);
        db.runInTransaction(connection -> insert(connection, 4));
        Style.FUTURE.run(db, TransactionOptions.DEFAULT, connection -> insert(connection, 8));
        Jdbi.create(db).useTransaction(handle -> handle.execute("insert into " + table + " values (16)"));
    }

    @Test
    void everyWayInSharesOneTransactionOnAPoolOfOne() throws Exception {
        assertThatThrownBy(() -> app.runInScope(scope -> {
                    insertEveryWay(scope);
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(committed()).isZero();

        app.runInScope(scope -> {
            assertThat(db.stats().leased()).isZero();
            insertEveryWay(scope);
            assertThat(committed()).isZero();
        });
        assertThat(committed()).isEqualTo(31);
        assertThat(db.stats().leased()).isZero();
    }

    @Test
    void outsideAScopeNothingChanges() throws Exception {
        insert(db, 1);
        db.runInTransaction(connection -> insert(connection, 2));
        assertThat(committed()).isEqualTo(3);
    }

    @Test
    void aScopeHasTheGuardsOfABlock() throws Exception {
        List<SqlConsumer<Exception>> mishaps = List.of(
                Connection::rollback,
                connection -> assertThatThrownBy(() -> insert(connection, 1)).isInstanceOf(SQLException.class),
                connection -> assertThatThrownBy(() -> db.runInTransaction(inner -> {
                            throw failure;
                        }))
                        .isSameAs(failure),
                connection -> db.inTransactionAsync(TransactionOptions.DEFAULT, inner -> new CompletableFuture<>()));
        for (SqlConsumer<Exception> mishap : mishaps) {
            assertThatThrownBy(() -> app.runInScope(scope -> {
                        Connection connection = scope.get(Connection.class);
                        insert(connection, 1);
                        connection.commit();
                        connection.setAutoCommit(true);
                        mishap.accept(connection);
                    }))
                    .isInstanceOf(CloseException.class)
                    .hasCauseInstanceOf(SQLTransactionRollbackException.class);
        }
        assertThat(committed()).isZero();
    }

    @Test
    void itCommitsAfterTheScopesObjectsHaveClosedAndNotIfOneFailsTo() throws Exception {
        app.close();
        AtomicInteger closes = new AtomicInteger();
        start(binder -> binder.scoped(AutoCloseable.class).from(() -> () -> {
            insert(db, 8 * closes.incrementAndGet());
            if (closes.get() == 2) {
                throw failure;
            }
        }));
        app.runInScope(scope -> {
            scope.get(AutoCloseable.class);
            insert(db, 1);
        });
        assertThatThrownBy(() -> app.runInScope(scope -> {
                    scope.get(AutoCloseable.class);
                    insert(db, 2);
                }))
                .hasCause(failure);

        assertThat(committed()).isEqualTo(9);
    }

    @Test
    void aNestedScopeIsASavepointWhetherOrNotTheOuterHasBegun() throws Exception {
        app.runInScope(outer -> {
            outer.runInScope(nested -> insert(db, 1));
            Connection connection = outer.get(Connection.class);
            assertThatThrownBy(() -> outer.runInScope(nested -> {
                        insert(connection, 2);
                        insert(nested.get(Connection.class), 1);
                    }))
                    .isInstanceOf(SQLException.class);
            insert(connection, 4);
            assertThat(committed()).isZero();
        });
        assertThat(committed()).isEqualTo(5);
    }

    @Test
    void aScopeInsideABlockIsASavepointOfThatBlock() throws Exception {
        db.runInTransaction(connection -> {
            app.runInScope(scope -> insert(scope.get(Connection.class), 1));
            assertThatThrownBy(() -> app.runInScope(scope -> {
                        insert(db, 2);
                        throw failure;
                    }))
                    .isSameAs(failure);
            assertThat(committed()).isZero();
        });
        assertThat(committed()).isOne();
    }

    @Test
    void theScopesConnectionFollowsSavepointsAndSeparateTransactions() throws Exception {
        db.resize(2);
        assertThatThrownBy(() -> app.runInScope(scope -> {
                    Connection connection = scope.get(Connection.class);
                    insert(connection, 1);
                    assertThatThrownBy(() -> db.runInTransaction(SAVEPOINT, inner -> insert(connection, 1)))
                            .isInstanceOf(SQLException.class);
                    db.runInTransaction(
                            TransactionOptions.DEFAULT.propagation(Propagation.SEPARATE),
                            inner -> insert(connection, 2));
                    insert(connection, 4);
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(committed()).isEqualTo(2);
    }

    @Test
    void theFirstBlockMaySetTheIsolation() throws Exception {
        TransactionOptions serializable = TransactionOptions.DEFAULT.isolation(Isolation.SERIALIZABLE);
        app.runInScope(scope -> {
            Connection connection = scope.get(Connection.class);
            db.runInTransaction(serializable, inner -> insert(inner, 1));
            assertThat(Sql.one(connection, "show transaction_isolation")).isEqualTo("serializable");
        });
        assertThatThrownBy(() -> app.runInScope(scope -> {
                    insert(db, 2);
                    db.runInTransaction(serializable, inner -> {});
                }))
                .hasMessageContaining("weaker isolation");
    }

    @Test
    void hooksWaitForTheScopeEvenIfItNeverUsesTheDatabase() {
        List<String> ran = new ArrayList<>();
        app.runInScope(scope -> {
            db.afterCommit(() -> ran.add("committed"));
            assertThat(ran).isEmpty();
        });
        app.runInScope(scope -> {
            db.afterCommit(() -> ran.add("wrong"));
            db.afterRollback(() -> ran.add("rolled back"));
            scope.fail(failure);
        });
        assertThat(ran).containsExactly("committed", "rolled back");
    }

    @Test
    void aScopeOpenedByHandCommitsOnlyIfCompletedAndWarnsOfTheDataSource() throws Exception {
        try (CapturedLog log = new CapturedLog()) {
            try (Scope scope = app.openScope()) {
                insert(scope.get(Connection.class), 1);
            }
            Scope scope = app.openScope();
            insert(scope.get(Connection.class), 2);
            scope.complete();
            scope.closeAsync().get();
            assertThat(log.warnings()).isEmpty();

            try (Scope byHand = app.openScope()) {
                insert(db, 4);
                insert(db, 8);
            }
            assertThat(log.warnings()).singleElement().asString().contains("openScope()");
        }
        assertThat(committed()).isEqualTo(14);
    }

    @Test
    void aScopeThatEndsWhileItWaitsLeavesTheQueue() throws Exception {
        try (Connection held = db.getConnection()) {
            Scope scope = app.openScope();
            CompletableFuture<Connection> wanted = scope.getAsync(Connection.class);
            assertThat(db.stats().waiting()).isOne();
            scope.close();
            assertThat(catchThrowable(wanted::join)).isNotNull();
        }
        assertThat(db.stats().leased()).isZero();
    }

    @Test
    void aScopeThatIsClosedUnderItsUserRefusesTheRestOfTheWork() throws Exception {
        Scope outer = app.openScope();
        assertThatThrownBy(() -> outer.runInScope(scope -> {
                    insert(db, 1);
                    outer.closeAsync().get();
                    insert(db, 2);
                }))
                .hasMessage("The transaction that this work belongs to has ended.");
        assertThat(committed()).isZero();
    }

    @Test
    void aDecoratedDataSourceStillLendsTheScopesConnection() throws Exception {
        app.close();
        start(binder -> binder.decorate(DataSource.class, 0).from(DelegatingDataSource::new, DataSource.class));
        assertThatThrownBy(() -> app.runInScope(scope -> {
                    insert(scope.get(Connection.class), 1);
                    insert(scope.get(DataSource.class), 2);
                    assertThat(Sql.one(db, "select sum(n) from " + table)).isEqualTo("3");
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(committed()).isZero();
    }

    @Test
    void withoutTheOptionAScopesConnectionInsideABlockWarnsOnce() throws Exception {
        try (CapturedLog log = new CapturedLog();
                Container plain =
                        Container.of(Registry.of(Sql.postgres().maxSize(2).toBindings()))) {
            plain.runInScope(scope -> {
                Connection leased = scope.get(Connection.class);
                plain.get(PooledDataSource.class).runInTransaction(connection -> insert(connection, 1));
                insert(leased, 2);
                assertThat(log.warnings()).isEmpty();
                plain.get(PooledDataSource.class).runInTransaction(connection -> {
                    insert(leased, 4);
                    insert(leased, 8);
                });
            });
            assertThat(log.warnings()).singleElement().asString().contains("transactionPerScope()");
        }
    }

    record Cart(Connection connection) {}

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void anObjectOfASessionOrSpanIsMadeApartAndWorksForEachCaller(boolean span) throws Exception {
        app.close();
        Lifespan tenant = () -> "acme";
        start(
                Sql.postgres().transactionPerScope().maxSize(2),
                binder -> binder.scoped(Cart.class)
                        .from(
                                (connection, database) -> {
                                    insert(database, 1);
                                    return new Cart(connection);
                                },
                                Connection.class,
                                DataSource.class)
                        .per(span ? tenant : "session"));
        try (Scope session = app.openScope(ScopeOptions.DEFAULT.named("session"))) {
            assertThatThrownBy(() -> session.runInScope(first -> {
                        insert(first.get(Cart.class).connection(), 2);
                        Style.FUTURE.run(
                                source,
                                TransactionOptions.DEFAULT,
                                elsewhere -> session.runInScope(
                                        second -> insert(second.get(Cart.class).connection(), 4)));
                        throw failure;
                    }))
                    .isSameAs(failure);
            assertThat(committed()).isEqualTo(5);
            assertThat(db.stats().leased()).isZero();
        }
    }

    @Test
    void aScopeInsideABlockBelongsToItWhicheverThreadUsesItFirst() throws Exception {
        assertThatThrownBy(() -> db.runInTransaction(connection -> {
                    app.runInScope(scope -> CompletableFuture.runAsync(() -> assertThat(
                                            catchThrowable(() -> insert(scope.get(Connection.class), 1)))
                                    .isNull())
                            .join());
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(committed()).isZero();
    }

    @Test
    void aBlockOnAnotherThreadIsStillInItsCallersScope() throws Exception {
        assertThatThrownBy(() -> app.runInScope(scope -> {
                    Style.FUTURE.run(source, TransactionOptions.DEFAULT, other -> insert(db, 1));
                    throw failure;
                }))
                .isSameAs(failure);
        assertThat(committed()).isZero();
    }

    @Test
    void aScopesTimeoutEndsAWaitAStatementAndACommit() throws Exception {
        app.close();
        start(Sql.postgres().transactionPerScope(Duration.ofMillis(500)), binder -> {});
        try (Connection held = db.getConnection()) {
            assertThatThrownBy(() -> app.runInScope(scope -> insert(db, 1))).isInstanceOf(SQLTimeoutException.class);
        }
        try (Gate gate = new Gate()) {
            assertThatThrownBy(() -> app.runInScope(scope -> {
                        insert(db, 2);
                        assertThatThrownBy(() -> Sql.one(db, gate.statement())).isInstanceOf(SQLException.class);
                    }))
                    .hasCauseInstanceOf(SQLTimeoutException.class);
            assertThat(committed()).isZero();
            gate.holdCommits(table);
            assertThatThrownBy(() -> app.runInScope(scope -> insert(db, 4)))
                    .hasCauseInstanceOf(CommitUnknownException.class);
        }
    }
}
