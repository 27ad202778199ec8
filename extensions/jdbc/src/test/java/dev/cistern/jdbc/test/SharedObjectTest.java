package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import java.io.IOException;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What outlives its asker's transaction must not be made inside it. */
class SharedObjectTest extends TableFixture {
    record Part() {}

    record Shared(Part part) {}

    record Own() {}

    private final IOException failure = new IOException();

    private Part part(DataSource database, int n) throws SQLException {
        insert(database, n);
        return new Part();
    }

    @ParameterizedTest
    @CsvSource({"false, false", "false, true", "true, false", "true, true"})
    void aSingletonOrPooledItemAndItsPartsAreMadeOutsideTheAskersTransaction(boolean perScope, boolean inlineExecutor)
            throws Exception {
        PooledDataSourceBuilder database = Sql.postgres().maxSize(2);
        Key<Shared> pooled = Key.of(Shared.class).named("pooled");
        Container.Builder builder = Container.builder(Registry.of(binder -> {
            binder.include((perScope ? database.transactionPerScope() : database).toBindings());
            binder.factory(Part.class).from(through -> part(through, 1), DataSource.class);
            binder.single(Shared.class)
                    .from((part, through) -> new Shared(part(through, 2)), Part.class, DataSource.class)
                    .lazy();
            binder.pool(pooled)
                    .from(through -> new Shared(part(through, 4)), DataSource.class)
                    .maxSize(1);
            binder.factory(Own.class)
                    .from(
                            through -> {
                                insert(through, 8);
                                return new Own();
                            },
                            DataSource.class);
        }));
        try (Container app = (inlineExecutor ? builder.executor(Runnable::run) : builder).build()) {
            PooledDataSource db = app.get(PooledDataSource.class);
            assertThatThrownBy(() -> app.runInScope(scope -> db.runInTransaction(connection -> {
                        scope.get(Shared.class);
                        scope.get(pooled);
                        scope.get(Own.class);
                        insert(db, 16);
                        throw failure;
                    })))
                    .isSameAs(failure);
        }
        assertThat(committed()).isEqualTo(7);
    }

    @Test
    void whatASingletonsFactoryAsksForInsideItsOwnTransactionTakesPart() throws Exception {
        try (Container app = Container.of(Registry.of(binder -> {
            binder.factory(Part.class).from(() -> part(source, 1));
            binder.single(Shared.class)
                    .using(resolver -> source.inTransaction(connection -> {
                        resolver.get(Part.class);
                        throw failure;
                    }));
        }))) {
            assertThatThrownBy(() -> app.get(Shared.class)).hasCause(failure);
        }
        assertThat(committed()).isZero();
    }
}
