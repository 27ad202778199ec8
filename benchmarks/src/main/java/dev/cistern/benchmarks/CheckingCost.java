package dev.cistern.benchmarks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.cistern.check.LambdaChecks;
import dev.cistern.check.LambdaReport;
import dev.cistern.container.Bindings;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import io.github.classgraph.ClassGraph;
import io.github.classgraph.Resource;
import io.github.classgraph.ScanResult;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;

/**
 * What checking lambdas adds to building a registry in a new JVM. So that every lambda has code of its own, a jar is filled with
 * copies of a module of five. In each copy a number replaces the zeros in the names of its classes and keys.
 */
public final class CheckingCost {
    private static final String ZEROS = "00000";
    private static final int LAMBDAS_IN_A_MODULE = 5;

    private static final String LIBRARIES = "benchmarks/target/classes|cistern-(container|pool|dsl|check)"
            + "|(container|pool|dsl|check)/target|kotlin-stdlib|kotlinx-coroutines-core|org/ow2/asm";

    private CheckingCost() {}

    /** A table of the medians. */
    static String describe(List<Integer> sizes, int runs) throws IOException, InterruptedException {
        StringBuilder table = new StringBuilder("| Lambdas | Unchecked | Checked | Added |\n|---|---|---|---|\n");
        Path jar = Files.createTempFile("lambdas", ".jar");
        try {
            for (String language : List.of("Kotlin", "Java")) {
                for (int size : sizes) {
                    copyModule(language, size / LAMBDAS_IN_A_MODULE, jar);
                    long plain = median(jar, language, size, false, runs);
                    long checked = median(jar, language, size, true, runs);
                    table.append(String.format(
                            Locale.ROOT,
                            "| %,d in %s | %,d ms | %,d ms | %,d ms |\n",
                            size,
                            language,
                            plain,
                            checked,
                            checked - plain));
                }
            }
        } finally {
            Files.delete(jar);
        }
        return table.toString();
    }

    private static String number(int copy) {
        return String.format(Locale.ROOT, "%05d", copy);
    }

    private static void copyModule(String language, int copies, Path jar) throws IOException {
        try (ScanResult scan =
                        new ClassGraph().acceptPaths("dev/cistern/benchmarks").scan();
                JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar))) {
            for (Resource file : scan.getResourcesMatchingWildcard("**/" + language + "Module" + ZEROS + "*")) {
                String bytes = new String(file.load(), ISO_8859_1);
                for (int copy = 1; copy <= copies; copy++) {
                    out.putNextEntry(new JarEntry(file.getPath().replace(ZEROS, number(copy))));
                    out.write(bytes.replace(ZEROS, number(copy)).getBytes(ISO_8859_1));
                }
            }
        }
    }

    private static long median(Path jar, String language, int size, boolean checked, int runs)
            throws IOException, InterruptedException {
        long[] millis = new long[runs];
        for (int run = 0; run < runs; run++) {
            String printed = Jvm.output(Jvm.command(
                    Jvm.own(),
                    jar + File.pathSeparator + Jvm.classPath(LIBRARIES),
                    "-Xms512m",
                    "-Xmx512m",
                    "-XX:+AlwaysPreTouch",
                    CheckingCost.class.getName(),
                    language,
                    Integer.toString(size),
                    Boolean.toString(checked)));
            millis[run] =
                    Long.parseLong(printed.substring(printed.lastIndexOf(' ')).strip());
        }
        Arrays.sort(millis);
        return millis[runs / 2];
    }

    /** Builds one registry from the copies, and prints the milliseconds. */
    public static void main(String[] arguments) throws ReflectiveOperationException {
        int size = Integer.parseInt(arguments[1]);
        boolean checked = Boolean.parseBoolean(arguments[2]);
        List<LambdaReport> reports = new ArrayList<>();
        long start = System.nanoTime();
        List<Bindings> modules = new ArrayList<>();
        for (int copy = 1; copy <= size / LAMBDAS_IN_A_MODULE; copy++) {
            Class<?> module = Class.forName("dev.cistern.benchmarks." + arguments[0] + "Module" + number(copy));
            modules.add((Bindings) module.getConstructor().newInstance());
        }
        Registry.of(binder -> {
            if (checked) {
                binder.include(LambdaChecks.BINDINGS.strict().reportingTo(reports::add));
            }
            binder.provide(String.class, "");
            binder.provide(new Key<List<String>>() {}, List.of());
            modules.forEach(binder::include);
        });
        long millis = (System.nanoTime() - start) / 1_000_000;
        if (checked && reports.get(0).checked() != size) {
            throw new IllegalStateException(reports.toString());
        }
        System.out.println("result " + millis);
    }
}
