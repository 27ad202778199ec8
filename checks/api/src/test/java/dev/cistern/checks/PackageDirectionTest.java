package dev.cistern.checks;

import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;

import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.Arrays;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/**
 * The directions between a library's internal packages. Its public package is left out of these rules: the internal
 * packages implement its types and it constructs theirs, so the two necessarily refer to each other.
 */
class PackageDirectionTest {
    @Test
    void theContainersPackagesDependInOneDirection() {
        checkLayers("container", "declare", "graph", "runtime", "inspect");
    }

    @Test
    void theJdbcPackagesDependInOneDirection() {
        checkLayers("extensions/jdbc", "settings", "connect", "session", "tx");
    }

    /** Each layer may use those named before it. The package {@code internal} itself lies below them all. */
    private static void checkLayers(String folder, String... names) {
        Library library = new Library(Library.ROOT.resolve(folder));
        JavaClasses all = new ClassFileImporter().importPath(library.classes());
        String internal = library.packageName() + ".internal";
        String[] layers = Stream.concat(Stream.of(internal), Stream.of(names).map(name -> internal + "." + name + ".."))
                .toArray(String[]::new);

        classes()
                .that()
                .resideInAPackage(internal + "..")
                .should()
                .resideInAnyPackage(layers)
                .because("a new package needs a place in the order")
                .check(all);
        for (int layer = 0; layer < layers.length - 1; layer++) {
            noClasses()
                    .that()
                    .resideInAPackage(layers[layer])
                    .should()
                    .dependOnClassesThat()
                    .resideInAnyPackage(Arrays.copyOfRange(layers, layer + 1, layers.length))
                    .check(all);
        }
        // The order rules out a cycle between layers, but not one between the packages within a layer.
        slices().matching(internal + ".(**)").should().beFreeOfCycles().check(all);
    }
}
