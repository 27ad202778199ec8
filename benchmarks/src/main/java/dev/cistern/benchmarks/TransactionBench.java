package dev.cistern.benchmarks;

import dev.cistern.jdbc.PooledDataSource;
import java.sql.Connection;
import java.sql.PreparedStatement;
import java.sql.SQLException;
import javax.sql.DataSource;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.OperationsPerInvocation;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.TearDown;

/** One statement in a transaction with the default options, beside the same written by hand on HikariCP. */
@State(Scope.Benchmark)
public class TransactionBench {
    static final int IN_A_ROW = 100;

    private final PooledDataSource cistern = (PooledDataSource) IdleDriver.pooledBy("cistern");
    private final DataSource hikari = IdleDriver.pooledBy("hikari");

    @TearDown
    public void close() throws Exception {
        cistern.close();
        ((AutoCloseable) hikari).close();
    }

    @Benchmark
    public Object cistern() throws SQLException {
        return cistern.inTransaction(TransactionBench::work);
    }

    @Benchmark
    public Object hikari() throws SQLException {
        return byHand(hikari);
    }

    @Benchmark
    @OperationsPerInvocation(IN_A_ROW)
    public void cisternSuspending() {
        SuspendingTransactions.cistern(cistern);
    }

    @Benchmark
    @OperationsPerInvocation(IN_A_ROW)
    public void hikariSuspending() {
        SuspendingTransactions.byHand(hikari);
    }

    static Object work(Connection connection) throws SQLException {
        try (PreparedStatement statement = connection.prepareStatement("select 1")) {
            statement.execute();
            return statement;
        }
    }

    static Object byHand(DataSource source) throws SQLException {
        try (Connection connection = source.getConnection()) {
            connection.setAutoCommit(false);
            Object result = work(connection);
            connection.commit();
            return result;
        }
    }
}
