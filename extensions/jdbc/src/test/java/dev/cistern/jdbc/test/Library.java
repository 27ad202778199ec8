package dev.cistern.jdbc.test;

import dev.cistern.jdbc.Isolation;
import java.util.function.Consumer;
import javax.sql.DataSource;
import org.hibernate.SessionFactory;
import org.hibernate.cfg.Configuration;
import org.jdbi.v3.core.Jdbi;
import org.jdbi.v3.core.transaction.TransactionIsolationLevel;
import org.jooq.DSLContext;
import org.jooq.SQLDialect;
import org.jooq.impl.DSL;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.jdbc.datasource.DataSourceTransactionManager;
import org.springframework.transaction.support.TransactionTemplate;

/** The libraries that people use beside a data source, each with its own way to run a transaction. */
enum Library {
    JDBI {
        @Override
        Client connect(DataSource source) {
            Jdbi jdbi = Jdbi.create(source);
            return (isolation, work) -> jdbi.useTransaction(
                    isolation == null
                            ? TransactionIsolationLevel.UNKNOWN
                            : TransactionIsolationLevel.valueOf(isolation.name()),
                    handle -> work.accept(handle::execute));
        }
    },
    JOOQ {
        @Override
        Client connect(DataSource source) {
            System.setProperty("org.jooq.no-logo", "true");
            System.setProperty("org.jooq.no-tips", "true");
            DSLContext jooq = DSL.using(source, SQLDialect.POSTGRES);
            return (isolation, work) -> jooq.transaction(inside -> work.accept(inside.dsl()::execute));
        }
    },
    SPRING {
        @Override
        Client connect(DataSource source) {
            JdbcTemplate jdbc = new JdbcTemplate(source);
            return (isolation, work) -> {
                TransactionTemplate template = new TransactionTemplate(new DataSourceTransactionManager(source));
                template.setIsolationLevelName("ISOLATION_" + (isolation == null ? "DEFAULT" : isolation.name()));
                template.executeWithoutResult(status -> work.accept(jdbc::execute));
            };
        }
    },
    HIBERNATE {
        @Override
        Client connect(DataSource source) {
            Configuration configuration = new Configuration();
            configuration.getProperties().put("jakarta.persistence.nonJtaDataSource", source);
            SessionFactory sessions = configuration.buildSessionFactory();
            return (isolation, work) -> sessions.inTransaction(session ->
                    work.accept(sql -> session.createNativeMutationQuery(sql).executeUpdate()));
        }
    };

    /** Runs work, which is given a way to run SQL, in a transaction of the library's. Not all can set an isolation. */
    interface Client {
        void transaction(Isolation isolation, Consumer<Consumer<String>> work);

        default void transaction(Consumer<Consumer<String>> work) {
            transaction(null, work);
        }
    }

    abstract Client connect(DataSource source);
}
