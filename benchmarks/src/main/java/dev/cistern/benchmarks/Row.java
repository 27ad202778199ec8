package dev.cistern.benchmarks;

import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * One comparison. Figures are costs, so the ratio is the peer's over Cistern's, and above 1 Cistern is better.
 *
 * @param peers labels and the names of their figures, in turn; the ratio is to the best of the first {@code rivals}
 */
record Row(String work, String ours, double goal, int rivals, List<String> peers) {
    static final List<Row> ALL = List.of(
            new Row(
                    "Get a singleton, Java",
                    "Singleton.cistern",
                    8,
                    3,
                    List.of("Guice", "Singleton.guice", "Spring", "Singleton.spring", "Koin", "Singleton.koin")),
            of("get<T>() in a coroutine", "Singleton.suspending", 10, "Koin", "Singleton.koin"),
            of("The same, generic key", "Singleton.suspendingGeneric", 10, "Koin", "Singleton.koin"),
            of(
                    "Tree of 8, Java",
                    "Tree.cistern",
                    4,
                    "Guice",
                    "Tree.guice",
                    "Dagger",
                    "Tree.dagger",
                    "by hand",
                    "Tree.byHand"),
            of("Tree of 8, Kotlin references", "Tree.references", 4, "Guice", "Tree.guice"),
            of("Tree of 8, Kotlin lambdas", "Tree.lambdas", 10, "Koin", "Tree.koin"),
            of("Scope with 3 objects, Java", "Scope.cistern", 8, "Koin", "Scope.koin"),
            of("Scope with 3 objects, withScope", "Scope.withScope", 4, "Koin", "Scope.koin"),
            of(
                    "New JVM, Java",
                    "NewJvm.cistern",
                    4,
                    "Guice",
                    "NewJvm.guice",
                    "Spring",
                    "NewJvm.spring",
                    "no container",
                    "NewJvm.empty"),
            of("New JVM, Kotlin", "NewJvm.dsl", 1, "Koin", "NewJvm.koin"),
            of("1,000 bindings", "LargeGraph.cistern.1000", 1, "Guice", "LargeGraph.guice.1000"),
            of("10,000 bindings", "LargeGraph.cistern.10000", 1, "Guice", "LargeGraph.guice.10000"),
            of(
                    "Borrow and return",
                    "Pool.cistern",
                    1.5,
                    "Stormpot",
                    "Pool.stormpot",
                    "without expiry",
                    "Pool.stormpotNoExpiry",
                    "commons-pool2",
                    "Pool.commons"),
            of("The same, 16 threads", "Pool.cistern16", 1, "Stormpot", "Pool.stormpot16"),
            jdbc("getConnection and close", "connection", 2),
            jdbc("The same, 16 threads", "connection16", 2),
            jdbc("Prepare, execute and close", "statement", 1),
            of("A transaction, blocking", "Transaction.cistern", 1, "HikariCP by hand", "Transaction.hikari"),
            of(
                    "The same, suspending",
                    "Transaction.cisternSuspending",
                    1,
                    "HikariCP by hand",
                    "Transaction.hikariSuspending"),
            of("1,000 coroutines on 8 items", "Coroutine.cistern", 10, "HikariCP", "Coroutine.hikari"),
            of("The same, against a Channel", "Coroutine.cistern", 1 / 1.5, "Channel", "Coroutine.channel"),
            new Row(
                    "A call through one advice",
                    "Advice.cistern",
                    1,
                    2,
                    List.of("Guice", "Advice.guice", "Spring", "Advice.spring")),
            new Row(
                    "A durable event over AMQP",
                    "amqp.cistern",
                    0.8,
                    2,
                    List.of("ProtonJ2's engine", "amqp.engine", "its client", "amqp.client")),
            call("A service call, JSON", "json"),
            call("The same, MessagePack", "messagePack"),
            call("The same, REST", "rest"),
            load("64 threads, 1 ms: time a borrow", "held.%s64.time"),
            load("64 threads, 1 ms: 99.9% wait", "held.%s64.wait"),
            load("10,000 virtual: time a borrow", "held.%s10000.time"),
            load("10,000 virtual: 99.9% wait", "held.%s10000.wait"),
            load("Bank, 64 clients: time a request", "bank.%s64.time"),
            load("Bank, 64 clients: 99% wait", "bank.%s64.wait"),
            load("Bank, 64 clients: threads", "bank.%s64.threads"),
            load("Bank, 1,000 clients: time a request", "bank.%s1000.time"),
            load("Bank, 1,000 clients: 99% wait", "bank.%s1000.wait"),
            load("Bank, 1,000 clients: threads", "bank.%s1000.threads"));

    private static Row of(String work, String ours, double goal, String... peers) {
        return new Row(work, ours, goal, 1, List.of(peers));
    }

    private static Row jdbc(String work, String method, double goal) {
        String name = "Jdbc." + method;
        return of(work, name + ".cistern", goal, "HikariCP", name + ".hikari", "Agroal", name + ".agroal");
    }

    private static Row call(String work, String channel) {
        return of(work, "calls.cistern." + channel, 0.8, "Ktor by hand", "calls.ktor." + channel);
    }

    private static Row load(String work, String name) {
        boolean bank = name.startsWith("bank");
        return of(
                work,
                name.replace("%s", "cistern"),
                1,
                bank ? "Koin and HikariCP" : "HikariCP",
                name.replace("%s", bank ? "koin" : "hikari"));
    }

    boolean isIn(Map<String, Double> figures) {
        return figures.containsKey(ours) && figures.containsKey(peers.get(1));
    }

    double ratio(Map<String, Double> figures) {
        return IntStream.range(0, rivals)
                        .mapToDouble(i -> figures.getOrDefault(peers.get(2 * i + 1), Double.MAX_VALUE))
                        .min()
                        .orElseThrow()
                / figures.getOrDefault(ours, Double.NaN);
    }
}
