package dev.cistern.benchmarks;

import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.profile.GCProfiler;
import org.openjdk.jmh.results.RunResult;
import org.openjdk.jmh.runner.Runner;
import org.openjdk.jmh.runner.RunnerException;
import org.openjdk.jmh.runner.options.ChainedOptionsBuilder;
import org.openjdk.jmh.runner.options.OptionsBuilder;
import org.openjdk.jmh.runner.options.TimeValue;
import org.openjdk.jmh.runner.options.VerboseMode;

/** Runs Cistern and its peers on the same work, and prints the ratios. */
public final class Suite {
    private Suite() {}

    /** Takes the file for the chart, and optionally a pattern that picks benchmarks, in which case none is drawn. */
    public static void main(String[] arguments) throws Exception {
        Pattern picked = Pattern.compile(arguments.length > 1 ? arguments[1] : "");
        Map<String, Double> figures = measure(picked, false);
        System.out.println(Report.table(figures) + "\n" + Report.allocation(figures) + "\n");
        if (picked.matcher("calls").find()) {
            System.out.println("A call on the local channel: " + Report.cost(figures, "calls.cistern.local") + ".\n");
        }
        if (picked.matcher("footprint").find()) {
            System.out.println(Footprint.describe(10_000_000));
        }
        if (picked.matcher("checking").find()) {
            System.out.println(CheckingCost.describe(List.of(1000, 10_000), 5));
        }
        if (arguments.length == 1) {
            Files.writeString(Path.of(arguments[0]), Report.chart(figures));
        }
    }

    /**
     * Nanoseconds for an operation, of all threads together, by the names that {@link Row} uses.
     *
     * @param trial only shows that each benchmark runs
     */
    static Map<String, Double> measure(Pattern picked, boolean trial) throws Exception {
        Map<String, Double> figures = new TreeMap<>();
        if (!picked.pattern().matches("amqp|calls|held|bank|footprint|checking")) {
            jmh(picked, trial, figures);
        }
        if (picked.matcher("amqp").find()) {
            figures.putAll(AmqpLoad.measure(trial));
        }
        if (picked.matcher("calls").find()) {
            figures.putAll(CallLoad.measure(trial));
        }
        if (picked.matcher("held").find()) {
            held(Jvm.own(), 64, trial, figures);
            Optional<Path> newer = Jvm.withVirtualThreads();
            if (newer.isPresent()) {
                held(newer.get(), trial ? 1001 : 10_000, trial, figures);
            }
        }
        if (picked.matcher("bank").find()) {
            BankLoad.measure(figures, trial ? List.of(4) : List.of(64, 1000), Duration.ofMillis(trial ? 500 : 8000));
        }
        return figures;
    }

    private static void jmh(Pattern picked, boolean trial, Map<String, Double> figures) throws RunnerException {
        ChainedOptionsBuilder options = new OptionsBuilder()
                .include(picked.pattern())
                .mode(Mode.Throughput)
                .timeUnit(TimeUnit.SECONDS)
                .shouldFailOnError(true)
                .verbosity(VerboseMode.SILENT);
        if (trial) {
            options.forks(0).warmupIterations(0).measurementIterations(1).measurementTime(TimeValue.milliseconds(10));
        } else {
            // Page faults would otherwise swing the results.
            options.forks(1)
                    .jvmArgs("-Xms512m", "-Xmx512m", "-XX:+AlwaysPreTouch")
                    .warmupIterations(6) // On two busy cores the compiler needs that long.
                    .warmupTime(TimeValue.seconds(1))
                    .measurementIterations(5)
                    .measurementTime(TimeValue.milliseconds(500))
                    .addProfiler(GCProfiler.class);
        }
        for (RunResult result : new Runner(options.build()).run()) {
            var parameters = result.getParams();
            String name = parameters.getBenchmark().replaceAll(".*\\.(\\w+)Bench\\.", "$1.")
                    + parameters.getParamsKeys().stream()
                            .map(key -> "." + parameters.getParam(key))
                            .collect(Collectors.joining());
            figures.put(name, 1e9 / result.getPrimaryResult().getStatistics().getPercentile(50));
            Optional.ofNullable(result.getSecondaryResults().get("gc.alloc.rate.norm"))
                    .ifPresent(bytes -> figures.put(name + ".bytes", bytes.getScore()));
        }
    }

    private static void held(Path jdk, int threads, boolean trial, Map<String, Double> figures) throws Exception {
        for (String pool : List.of("cistern", "hikari")) {
            String printed = Jvm.output(Jvm.command(
                    jdk,
                    Jvm.classPath(""),
                    HeldLoad.class.getName(),
                    pool,
                    Integer.toString(threads),
                    trial ? "300" : "6000"));
            String[] result =
                    printed.substring(printed.lastIndexOf("result ")).strip().split(" ", -1);
            figures.put("held." + pool + threads + ".time", 1e9 / Double.parseDouble(result[1]));
            figures.put("held." + pool + threads + ".wait", 1e6 * Double.parseDouble(result[2]));
        }
    }
}
