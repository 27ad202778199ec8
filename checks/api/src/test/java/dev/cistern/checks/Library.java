package dev.cistern.checks;

import io.github.classgraph.ClassGraph;
import io.github.classgraph.ScanResult;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** A published module, known by its folder. */
record Library(Path folder) {
    static final Path ROOT = Path.of("../..").toAbsolutePath().normalize();

    static List<Library> all() throws IOException {
        try (Stream<Path> extensions = Files.list(ROOT.resolve("extensions"))) {
            return Stream.concat(Stream.of("pool", "container", "dsl").map(ROOT::resolve), extensions.sorted())
                    .filter(folder -> Files.exists(folder.resolve("pom.xml")))
                    .map(Library::new)
                    .toList();
        }
    }

    String packageName() {
        return "dev." + toString().replace('-', '.');
    }

    Path classes() {
        return folder.resolve("target/classes");
    }

    ScanResult scan() {
        return new ClassGraph()
                .overrideClasspath(classes())
                .enableAllInfo()
                .enableInterClassDependencies()
                .enableExternalClasses()
                .scan();
    }

    /** The artifact's id. */
    @Override
    public String toString() {
        return "cistern-" + folder.getFileName();
    }
}
