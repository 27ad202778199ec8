package dev.cistern.jdbc.test;

import static java.util.concurrent.TimeUnit.MICROSECONDS;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.jdbc.PooledDataSource;
import java.lang.management.ManagementFactory;
import java.lang.management.ThreadMXBean;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.function.IntConsumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * 10,000 transactions of two rows each on a pool of 8, a tenth of which are stopped.
 *
 * <p>A transaction spends nearly all its life in the queue, so stopping it at a random time would test little else.
 * Instead each victim is given a random step, and is stopped a random fraction of a millisecond after it.
 */
final class Storm implements AutoCloseable {
    static final int TRANSACTIONS = 10_000;
    private static final int POOL_SIZE = 8;
    private static final int MOST_NEW_THREADS = 100;
    private static final long SEED = 20_261_221;

    private enum Step {
        BEGUN,
        HALF_WRITTEN,
        IN_A_SLOW_STATEMENT,
        ABOUT_TO_COMMIT,
        /** Of a transaction just ahead in the queue: the victim is waiting, or is being handed its connection. */
        ENDED
    }

    private record Moment(int transaction, Step step) {}

    private record Victim(int transaction, int delayMicros) {}

    private final String name;
    private final Connection observer;
    private final PooledDataSource pool;
    private final Set<Integer> victims = new HashSet<>();
    private final Map<Moment, List<Victim>> plan = new HashMap<>();
    private final Set<Integer> returned = ConcurrentHashMap.newKeySet();
    private final Map<Integer, Throwable> failed = new ConcurrentHashMap<>();
    private final List<Connection> gate;
    private final ScheduledExecutorService stopper = Executors.newSingleThreadScheduledExecutor();
    private final ThreadMXBean threads = ManagementFactory.getThreadMXBean();
    private final int threadsBefore;
    private volatile IntConsumer stop;

    /** The name is that of the table and of the pool's sessions. No transaction can begin before {@link #release}. */
    Storm(String name, String url, String username, String password) throws SQLException {
        this.name = name;
        threads.resetPeakThreadCount();
        threadsBefore = threads.getThreadCount();
        observer = DriverManager.getConnection(url, username, password);
        try (Statement statement = observer.createStatement()) {
            statement.execute("create table " + name + " (id int, half int, primary key (id, half))");
        }
        pool = PooledDataSource.builder(url)
                .username(username)
                .password(password)
                .property("ApplicationName", name)
                .maxSize(POOL_SIZE)
                .acquireTimeout(Duration.ofMinutes(3))
                .build();
        gate = borrowAll();
        chooseVictims();
    }

    PooledDataSource pool() {
        return pool;
    }

    /** Lets the transactions run once all of them are waiting. */
    void release(IntConsumer stop) throws Exception {
        this.stop = stop;
        await("waiting transactions", () -> pool.stats().waiting(), TRANSACTIONS);
        for (Connection connection : gate) {
            connection.close();
        }
    }

    void writeFirstHalf(Connection connection, int id) throws SQLException {
        reached(id, Step.BEGUN);
        insert(connection, id, 1);
        reached(id, Step.HALF_WRITTEN);
    }

    void writeSecondHalf(Connection connection, int id) throws SQLException {
        if (plan.containsKey(new Moment(id, Step.IN_A_SLOW_STATEMENT))) {
            try (Statement statement = connection.createStatement()) {
                reached(id, Step.IN_A_SLOW_STATEMENT);
                statement.execute("select pg_sleep(0.02)");
            }
        }
        insert(connection, id, 2);
        reached(id, Step.ABOUT_TO_COMMIT);
    }

    void returned(int id) {
        returned.add(id);
        reached(id, Step.ENDED);
    }

    void failed(int id, Throwable failure) {
        failed.put(id, failure);
        reached(id, Step.ENDED);
    }

    /** Checks the outcome once every transaction has ended. */
    void verify(Class<? extends Throwable> failureOfAVictim) throws Exception {
        assertThat(returned.size() + failed.size()).isEqualTo(TRANSACTIONS);
        assertThat(failed).as("transactions stopped in time").hasSizeGreaterThan(victims.size() / 10);
        failed.forEach((id, failure) -> {
            if (!victims.contains(id) || !failureOfAVictim.isInstance(failure)) {
                throw new AssertionError("Transaction " + id + " failed. Victim: " + victims.contains(id), failure);
            }
        });
        int newThreads = threads.getPeakThreadCount() - threadsBefore;
        assertThat(newThreads).as("new threads at the peak").isLessThan(MOST_NEW_THREADS);

        await("leased connections", () -> pool.stats().leased(), 0);
        assertThat(pool.stats().waiting()).isZero();
        // The server takes a moment to notice a connection that was cut.
        String busy = "select pid from pg_stat_activity where application_name = '" + name + "' and state <> 'idle'";
        await("sessions in a transaction", () -> numbers(busy).size(), 0);

        assertThat(numbers("select id from " + name + " group by id having count(*) <> 2"))
                .as("half-written transactions")
                .isEmpty();
        Set<Integer> lost = new HashSet<>(returned);
        lost.removeAll(numbers("select id from " + name));
        assertThat(lost).as("transactions that returned and are not there").isEmpty();

        for (Connection connection : borrowAll()) {
            try (connection) {
                assertThat(connection.isValid(5)).isTrue();
            }
        }
        System.out.printf(
                "%s: %d returned, %d stopped, %d new threads%n", name, returned.size(), failed.size(), newThreads);
    }

    @Override
    public void close() throws SQLException {
        stopper.shutdownNow();
        try (observer) {
            pool.close();
        }
    }

    private void chooseVictims() {
        Random random = new Random(SEED);
        int reach = 2 * POOL_SIZE;
        List<Integer> ids =
                IntStream.range(reach, TRANSACTIONS).boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(ids, random);
        for (int id : ids.subList(0, TRANSACTIONS / 10)) {
            Step step = Step.values()[random.nextInt(Step.values().length)];
            Moment moment = new Moment(step == Step.ENDED ? id - 1 - random.nextInt(reach) : id, step);
            plan.computeIfAbsent(moment, unused -> new ArrayList<>()).add(new Victim(id, random.nextInt(500)));
            victims.add(id);
        }
    }

    private void reached(int id, Step step) {
        for (Victim victim : plan.getOrDefault(new Moment(id, step), List.of())) {
            stopper.schedule(() -> stop.accept(victim.transaction()), victim.delayMicros(), MICROSECONDS);
        }
    }

    private List<Connection> borrowAll() throws SQLException {
        List<Connection> connections = new ArrayList<>();
        while (connections.size() < POOL_SIZE) {
            connections.add(pool.getConnection());
        }
        return connections;
    }

    private void insert(Connection connection, int id, int half) throws SQLException {
        try (PreparedStatement insert = connection.prepareStatement("insert into " + name + " values (?, ?)")) {
            insert.setInt(1, id);
            insert.setInt(2, half);
            insert.executeUpdate();
        }
    }

    private Set<Integer> numbers(String query) throws SQLException {
        Set<Integer> numbers = new HashSet<>();
        try (Statement statement = observer.createStatement();
                ResultSet rows = statement.executeQuery(query)) {
            while (rows.next()) {
                numbers.add(rows.getInt(1));
            }
        }
        return numbers;
    }

    private static void await(String what, Callable<Integer> count, int expected) throws Exception {
        long deadline = System.nanoTime() + Duration.ofSeconds(45).toNanos();
        while (count.call() != expected && System.nanoTime() - deadline < 0) {
            Thread.sleep(10);
        }
        assertThat(count.call()).as(what).isEqualTo(expected);
    }
}
