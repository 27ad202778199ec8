package dev.cistern.checks;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;

import io.github.classgraph.ClassInfo;
import io.github.classgraph.ScanResult;
import java.io.IOException;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** What the enforcer rules of the POMs cannot see. */
class BoundariesTest {
    /** The internal packages that a module descriptor exports to other modules of Cistern's. */
    private static final List<String> SHARED = List.of(
            "dev.cistern.pool.internal.support.",
            "dev.cistern.jdbc.internal.tx.",
            "dev.cistern.container.internal.declare.",
            "dev.cistern.container.internal.Access",
            "dev.cistern.container.internal.Text",
            "dev.cistern.container.internal.Types");

    @Test
    void aLibraryKeepsToItsOwnPackageAndThePublicApiOfOthers() throws IOException {
        List<String> problems = new ArrayList<>();
        Set<String> hidden = new HashSet<>();
        List<List<String>> uses = new ArrayList<>();
        for (Library library : Library.all()) {
            try (ScanResult scan = library.scan()) {
                for (ClassInfo type : scan.getAllClasses().filter(found -> !found.isExternalClass())) {
                    if (!type.getPackageName().equals(library.packageName())
                            && !type.getPackageName().equals(library.packageName() + ".annotations")
                            && !type.getName().startsWith(library.packageName() + ".internal.")) {
                        problems.add(library + " holds " + type.getName());
                    }
                    if (!Api.includes(type)) hidden.add(type.getName());
                    for (ClassInfo used : type.getClassDependencies().filter(ClassInfo::isExternalClass)) {
                        uses.add(List.of(type.getName(), used.getName()));
                    }
                }
            }
        }
        uses.stream()
                .filter(use -> hidden.contains(use.get(1)) && SHARED.stream().noneMatch(use.get(1)::startsWith))
                .forEach(use -> problems.add(use.get(0) + " uses the hidden " + use.get(1)));

        assertThat(problems).isEmpty();
    }

    @Test
    void noClassCallsKotlinReflect() throws IOException {
        for (Library library : Library.all()) {
            try (ScanResult scan = library.scan()) {
                List<String> callers = new ArrayList<>();
                scan.getResourcesWithExtension("class").forEachByteArrayThrowingIOException((file, bytes) -> {
                    String text = new String(bytes, ISO_8859_1);
                    if (text.contains("kotlin/reflect/full/") || text.contains("kotlin/reflect/jvm/")) {
                        callers.add(file.getPath());
                    }
                });
                assertThat(callers).as("Callers of kotlin-reflect").isEmpty();
            }
        }
    }

    @Test
    void everyLibraryIsInTheBomAndHasItsPackageAsItsModuleName() throws IOException {
        String bom = Files.readString(Library.ROOT.resolve("bom/pom.xml"));
        for (Library library : Library.all()) {
            String id = "<artifactId>" + library + "</artifactId>";
            assertThat(bom.contains(id)).as("bom/pom.xml has %s", id).isTrue();

            boolean explicit = Files.exists(library.classes().resolve("module-info.class"));
            String file = explicit ? "src/main/java/module-info.java" : "pom.xml";
            String name = (explicit ? "module %s {" : "<module.name>%s</module.name>").formatted(library.packageName());
            assertThat(Files.readString(library.folder().resolve(file)).contains(name))
                    .as("The %s of %s has %s", file, library, name)
                    .isTrue();
        }
    }
}
