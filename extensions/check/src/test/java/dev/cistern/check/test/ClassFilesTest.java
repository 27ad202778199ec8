package dev.cistern.check.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatCode;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.check.LambdaChecks;
import dev.cistern.check.LambdaReport;
import dev.cistern.container.Bindings;
import dev.cistern.container.Registry;
import dev.cistern.container.WiringException;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.UnaryOperator;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import java.util.stream.Stream;
import java.util.zip.CRC32;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.ClassWriter;
import org.springframework.boot.loader.launch.LaunchedClassLoader;
import org.springframework.boot.loader.net.protocol.Handlers;
import org.springframework.boot.loader.net.protocol.jar.JarUrl;

/** Class files that are packed, stripped, missing or broken. */
class ClassFilesTest {
    private static final String PACKAGE = "dev.cistern.check.test.apart";
    private static final String FOLDER = PACKAGE.replace('.', '/');
    private static final ClassLoader PARENT = ClassFilesTest.class.getClassLoader();

    private static final ClassLoader WITHOUT_THE_PACKAGE = new ClassLoader(null) {
        @Override
        protected Class<?> findClass(String name) throws ClassNotFoundException {
            if (name.startsWith(PACKAGE)) {
                throw new ClassNotFoundException(name);
            }
            return PARENT.loadClass(name);
        }
    };

    /** Defines the package's classes itself, and hands out their files only as streams, changed as the test says. */
    private static final class Loader extends ClassLoader {
        private final UnaryOperator<byte[]> shown;

        Loader(UnaryOperator<byte[]> shown) {
            super(PARENT);
            this.shown = shown;
        }

        @Override
        protected Class<?> loadClass(String name, boolean resolve) throws ClassNotFoundException {
            if (!name.startsWith(PACKAGE)) {
                return super.loadClass(name, resolve);
            }
            Class<?> loaded = findLoadedClass(name);
            byte[] bytes = original(name.replace('.', '/') + ".class");
            return loaded != null ? loaded : defineClass(name, bytes, 0, bytes.length);
        }

        @Override
        public InputStream getResourceAsStream(String path) {
            byte[] bytes = shown.apply(original(path));
            return bytes == null ? null : new ByteArrayInputStream(bytes);
        }
    }

    private static byte[] original(String path) {
        try (InputStream file = PARENT.getResourceAsStream(path)) {
            return file.readAllBytes();
        } catch (IOException failure) {
            throw new UncheckedIOException(failure);
        }
    }

    /** A jar with the package's files under each prefix, changed as given for that. */
    private static byte[] packed(Manifest manifest, Map<String, UnaryOperator<byte[]>> copies) throws Exception {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JarOutputStream jar = new JarOutputStream(bytes, manifest);
                Stream<Path> files =
                        Files.list(Path.of(PARENT.getResource(FOLDER).toURI()))) {
            for (Path file : files.toList()) {
                for (var copy : copies.entrySet()) {
                    jar.putNextEntry(new JarEntry(copy.getKey() + FOLDER + "/" + file.getFileName()));
                    jar.write(copy.getValue().apply(Files.readAllBytes(file)));
                }
            }
        }
        return bytes.toByteArray();
    }

    private static URL[] pathOf(Path jar, byte[] content) throws IOException {
        return new URL[] {Files.write(jar, content).toUri().toURL()};
    }

    /** Without call sites, whose search opens jars in its own way. */
    private static void checkLambdas(ClassLoader loader) throws ReflectiveOperationException {
        Bindings bindings =
                (Bindings) loader.loadClass(PACKAGE + ".Apart").getConstructor().newInstance();
        Registry.of(binder -> {
            binder.include(LambdaChecks.BINDINGS);
            binder.include(bindings);
        });
    }

    private static LambdaReport check(ClassLoader loader) throws ReflectiveOperationException {
        Bindings bindings =
                (Bindings) loader.loadClass(PACKAGE + ".Apart").getConstructor().newInstance();
        List<LambdaReport> reports = new ArrayList<>();
        Thread.currentThread().setContextClassLoader(loader);
        try {
            Registry.of(binder -> {
                binder.include(LambdaChecks.BINDINGS.callSitesIn(PACKAGE).reportingTo(reports::add));
                binder.include(bindings);
            });
        } finally {
            Thread.currentThread().setContextClassLoader(PARENT);
        }
        return reports.get(0);
    }

    @Test
    void aClassWithoutAFileIsNotChecked() throws Exception {
        LambdaReport report = check(new Loader(bytes -> null));

        assertThat(report.checked()).isZero();
        assertThat(report.notChecked())
                .allMatch(gap -> gap.endsWith("cannot be read"))
                .contains("Apart.kt:13 runs " + PACKAGE + ".Apart, whose class file cannot be read");
    }

    @Test
    void aFileThatIsCutShortOrTooNewIsNotChecked() throws Exception {
        UnaryOperator<byte[]> tooNew = bytes -> {
            bytes[6] = 1;
            return bytes;
        };

        assertThat(check(new Loader(bytes -> Arrays.copyOf(bytes, bytes.length / 2)))
                        .checked())
                .isZero();
        assertThat(check(new Loader(tooNew)).checked()).isZero();
    }

    @Test
    void noDamageToAFileIsACrash() throws Exception {
        Random random = new Random(1);
        int unread = 0;
        for (int round = 0; round < 20; round++) {
            Loader loader = new Loader(bytes -> {
                for (int i = 0; i < 3; i++) {
                    bytes[random.nextInt(bytes.length)] ^= (byte) (1 << random.nextInt(8));
                }
                return bytes;
            });
            try {
                unread += check(loader).notChecked().size();
            } catch (WiringException stillReadable) {
                assertThat(stillReadable).hasMessageContaining("Nothing provides");
            }
        }
        assertThat(unread).isPositive();
    }

    @Test
    void aClassWithoutDebugInformationIsChecked() {
        Loader stripping = new Loader(bytes -> {
            ClassWriter stripped = new ClassWriter(0);
            new ClassReader(bytes).accept(stripped, ClassReader.SKIP_DEBUG);
            return stripped.toByteArray();
        });

        assertThatThrownBy(() -> check(stripping))
                .hasMessageStartingWith("3 problems")
                .hasMessageContaining("asked at  " + PACKAGE + ".Apart\n");
    }

    @Test
    void aMultiReleaseJarIsReadAsItIsLoaded(@TempDir Path folder) throws Exception {
        Manifest manifest = new Manifest();
        manifest.getMainAttributes().put(Attributes.Name.MANIFEST_VERSION, "1.0");
        manifest.getMainAttributes().put(Attributes.Name.MULTI_RELEASE, "true");
        byte[] jar = packed(manifest, Map.of("", bytes -> new byte[0], "META-INF/versions/17/", bytes -> bytes));

        try (var loader = new URLClassLoader(pathOf(folder.resolve("an app.jar"), jar), WITHOUT_THE_PACKAGE)) {
            assertThatThrownBy(() -> checkLambdas(loader)).hasMessageStartingWith("2 problems");
        }
    }

    @Test
    @EnabledOnOs(OS.LINUX)
    void aJarThatWasReadIsClosed(@TempDir Path folder) throws Exception {
        Path jar = folder.toRealPath().resolve("app.jar");
        URL[] path = pathOf(jar, packed(new Manifest(), Map.of("", bytes -> bytes)));

        try (var loader = new URLClassLoader(path, WITHOUT_THE_PACKAGE)) {
            assertThatThrownBy(() -> checkLambdas(loader)).hasMessageStartingWith("2 problems");
            assertThat(openFiles()).contains(jar.toFile());
        }

        assertThat(openFiles()).doesNotContain(jar.toFile());
    }

    private static List<File> openFiles() throws IOException {
        List<File> files = new ArrayList<>();
        for (File descriptor : new File("/proc/self/fd").listFiles()) {
            files.add(descriptor.getCanonicalFile());
        }
        return files;
    }

    @Test
    void aLoaderOfTheProgramsOwnIsAskedForTheFilesOfItsJar(@TempDir Path folder) throws Exception {
        URL[] path = pathOf(folder.resolve("app.jar"), packed(new Manifest(), Map.of("", bytes -> bytes)));

        try (var hiding = new URLClassLoader(path, WITHOUT_THE_PACKAGE) {
            @Override
            public URL findResource(String name) {
                return null;
            }
        }) {
            assertThatCode(() -> checkLambdas(hiding)).doesNotThrowAnyException();
        }
    }

    @Test
    void classesInAJarInsideAJarAreChecked(@TempDir Path folder) throws Exception {
        Path fat = folder.resolve("app.jar");
        byte[] inner = packed(new Manifest(), Map.of("", UnaryOperator.identity()));
        try (JarOutputStream jar = new JarOutputStream(Files.newOutputStream(fat))) {
            JarEntry library = new JarEntry("BOOT-INF/lib/app.jar");
            CRC32 sum = new CRC32();
            sum.update(inner);
            library.setMethod(JarEntry.STORED);
            library.setSize(inner.length);
            library.setCrc(sum.getValue());
            jar.putNextEntry(library);
            jar.write(inner);
        }
        Handlers.register();
        URL nested = JarUrl.create(fat.toFile(), "BOOT-INF/lib/app.jar");

        try (var launched = new LaunchedClassLoader(false, new URL[] {nested}, WITHOUT_THE_PACKAGE)) {
            assertThatThrownBy(() -> check(launched))
                    .hasMessageStartingWith("3 problems")
                    .hasMessageContaining("Apart.kt:12")
                    .hasMessageContaining("Apart.kt:16");
        }
    }
}
