package dev.cistern.jdbc.test;

import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.PooledDataSourceBuilder;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import javax.sql.DataSource;
import org.h2.jdbcx.JdbcDataSource;

/** A private H2 database whose connections record their calls, and fail or precede the ones that a test names. */
final class Spy {
    final List<String> calls = new CopyOnWriteArrayList<>();
    final Map<String, SQLException> failNext = new ConcurrentHashMap<>();
    final Map<String, Runnable> beforeNext = new ConcurrentHashMap<>();
    final AtomicInteger opened = new AtomicInteger();
    private final Semaphore closed = new Semaphore(0);
    private final JdbcDataSource database = new JdbcDataSource();

    Spy() {
        database.setURL("jdbc:h2:mem:" + UUID.randomUUID());
    }

    PooledDataSourceBuilder builder() {
        return PooledDataSource.builder(watch(DataSource.class, database)).maxSize(1);
    }

    void awaitPhysicalClose() throws InterruptedException {
        assertThat(closed.tryAcquire(20, TimeUnit.SECONDS)).isTrue();
    }

    private <T> T watch(Class<T> type, Object target) {
        return type.cast(Proxy.newProxyInstance(
                getClass().getClassLoader(), new Class<?>[] {type}, (self, method, with) -> {
                    String call = (type == Statement.class ? "statement." : "") + method.getName();
                    calls.add(
                            with != null && method.getName().startsWith("set")
                                    ? call + " " + with[with.length - 1]
                                    : call);
                    Optional.ofNullable(beforeNext.remove(call)).ifPresent(Runnable::run);
                    SQLException failure = failNext.remove(call);
                    if (failure != null) {
                        throw failure;
                    }
                    Object result;
                    try {
                        result = method.invoke(target, with);
                    } catch (InvocationTargetException e) {
                        throw e.getCause();
                    }
                    if (call.equals("close")) {
                        closed.release();
                    } else if (call.equals("getConnection")) {
                        opened.incrementAndGet();
                        return watch(Connection.class, result);
                    }
                    return call.equals("createStatement") ? watch(Statement.class, result) : result;
                }));
    }
}
