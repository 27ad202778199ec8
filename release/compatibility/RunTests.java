import java.io.File;
import java.io.IOException;
import java.io.PrintStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.URL;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.stream.Stream;
import org.junit.platform.engine.FilterResult;
import org.junit.platform.engine.TestExecutionResult;
import org.junit.platform.engine.TestSource;
import org.junit.platform.engine.discovery.DiscoverySelectors;
import org.junit.platform.engine.support.descriptor.ClassSource;
import org.junit.platform.engine.support.descriptor.MethodSource;
import org.junit.platform.launcher.PostDiscoveryFilter;
import org.junit.platform.launcher.TestExecutionListener;
import org.junit.platform.launcher.TestIdentifier;
import org.junit.platform.launcher.core.LauncherDiscoveryRequestBuilder;
import org.junit.platform.launcher.core.LauncherFactory;

/** Runs the compiled tests of the module in the working directory: MODULE ACCEPTED_TESTS TODAYS_JAR... */
final class RunTests implements TestExecutionListener {
    private static final Path TESTS = Path.of("target/test-classes").toAbsolutePath();
    private static final Path LOG = Path.of("target/tests.log").toAbsolutePath();
    private static final PrintStream CONSOLE = System.out;

    private final List<String> accepted;
    private final Set<String> seen = ConcurrentHashMap.newKeySet();
    private final List<String> problems = Collections.synchronizedList(new ArrayList<>());
    private int passed;

    private RunTests(List<String> accepted) {
        this.accepted = accepted;
    }

    public static void main(String[] args) throws Exception {
        String module = args[0];
        RunTests run = new RunTests(Files.readAllLines(Path.of(args[1])));
        int jars = run.proveClassPath(Stream.of(args).skip(2).map(Path::of).toList());
        if (run.problems.isEmpty()) {
            PrintStream log = new PrintStream(LOG.toFile());
            System.setOut(log);
            System.setErr(log);
            // Kotest cannot time out a blocked thread.
            CompletableFuture.delayedExecutor(10, TimeUnit.MINUTES).execute(() -> {
                run.problems.add("The tests hang.");
                run.exit(module, jars);
            });
            try {
                run.execute();
            } catch (Throwable e) {
                run.failed("The run", e);
            }
        }
        run.exit(module, jars);
    }

    /** Asks the class loader where Cistern comes from, and counts those of today's jars that it reads. */
    private int proveClassPath(List<Path> jars) throws Exception {
        ClassLoader loader = ClassLoader.getSystemClassLoader();
        int count = 0;
        for (URL url : Collections.list(loader.getResources("dev/cistern"))) {
            Path place = placeOf(url);
            if (jars.stream().anyMatch(jar -> isSame(jar, place))) {
                count++;
                try (JarFile jar = new JarFile(place.toFile())) {
                    jar.stream()
                            .map(JarEntry::getName)
                            .filter(name -> name.startsWith("dev/") && name.endsWith(".class"))
                            .filter(name -> !placeOf(loader.getResource(name)).equals(place))
                            .forEach(name -> problems.add("Today's jar is hidden by " + loader.getResource(name)));
                }
            } else if (!place.startsWith(TESTS.getParent()) || isReleasedLibrary(place)) {
                problems.add("Not one of today's jars, and yet on the class path: " + place);
            }
        }
        if (count == 0) problems.add("None of today's jars is on the class path.");
        return count;
    }

    private static boolean isReleasedLibrary(Path place) {
        return Files.exists(Path.of("api.txt")) && !place.startsWith(TESTS);
    }

    private static Path placeOf(URL url) {
        return Path.of(URI.create(url.toString().replaceAll("^jar:|!/.*", "")));
    }

    private static boolean isSame(Path one, Path other) {
        try {
            return Files.isSameFile(one, other);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private void execute() throws IOException {
        LauncherDiscoveryRequestBuilder request = LauncherDiscoveryRequestBuilder.request();
        // Selected by name, since a scan would pass over a class that no longer links.
        try (Stream<Path> files = Files.walk(TESTS)) {
            files.map(file -> TESTS.relativize(file).toString().replace(File.separatorChar, '.'))
                    .filter(name -> name.matches("[^$]*(Test|Spec)\\.class"))
                    .map(name -> name.replaceAll("\\.class$", ""))
                    .filter(name -> !isAccepted(name))
                    .sorted()
                    .forEach(name -> request.selectors(DiscoverySelectors.selectClass(name)));
        }
        request.filters((PostDiscoveryFilter) test ->
                FilterResult.includedIf(!isAccepted(name(test.getSource().orElse(null), test.getDisplayName()))));
        LauncherFactory.create().execute(request.build(), this);
        if (passed == 0) problems.add("No test passed.");
        accepted.stream()
                .filter(name -> !seen.contains(name))
                .forEach(name -> problems.add("Accepted, but there is no such test to run: " + name));
    }

    /** Kotest finds a spec's tests only as it runs them, so an accepted one does run, and its result is ignored. */
    @Override
    public void executionFinished(TestIdentifier test, TestExecutionResult result) {
        String name = name(test.getSource().orElse(null), test.getDisplayName());
        if (isAccepted(name)) return;
        if (result.getStatus() == TestExecutionResult.Status.FAILED) {
            failed(name, result.getThrowable().orElseGet(AssertionError::new));
        } else if (result.getStatus() == TestExecutionResult.Status.SUCCESSFUL && test.isTest()) {
            passed++;
        }
    }

    private static String name(TestSource source, String displayName) {
        if (source instanceof MethodSource method) return method.getClassName() + "#" + method.getMethodName();
        return source instanceof ClassSource type ? type.getClassName() : displayName;
    }

    private boolean isAccepted(String name) {
        seen.add(name);
        return accepted.contains(name);
    }

    private void failed(String name, Throwable failure) {
        System.err.println("FAILED " + name);
        failure.printStackTrace();
        Throwable cause = failure;
        for (int depth = 0; depth < 20 && cause.getCause() != null; depth++) cause = cause.getCause();
        problems.add(name + "\n              " + String.format("%.300s", cause).replaceAll("\\s+", " "));
    }

    /** Exits, since a failed test may leave threads behind. */
    private void exit(String module, int jars) {
        CONSOLE.printf(
                "  %-7s %s: %d tests passed on %d of today's jars%s%n",
                problems.isEmpty() ? "ok" : "FAILED",
                module,
                passed,
                jars,
                accepted.isEmpty() ? "" : ", " + accepted.size() + " left out");
        problems.forEach(problem -> CONSOLE.println("          " + problem));
        if (!problems.isEmpty() && System.out != CONSOLE) CONSOLE.println("          See " + LOG);
        System.exit(problems.isEmpty() ? 0 : 1);
    }
}
