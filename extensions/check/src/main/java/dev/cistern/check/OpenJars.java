package dev.cistern.check;

import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.URISyntaxException;
import java.net.URL;
import java.security.CodeSource;
import java.security.ProtectionDomain;
import java.util.IdentityHashMap;
import java.util.Objects;
import java.util.Optional;
import java.util.jar.JarEntry;
import java.util.jar.JarFile;
import java.util.zip.ZipFile;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Type;

/**
 * Finds the bytes of loaded classes. Asking a loader for a resource searches its path and opens a URL each time, so the jar
 * that a class came from is read directly where that gives the same bytes, and stays open for its other classes.
 */
final class OpenJars implements AutoCloseable {
    /** The JDK's loaders give all classes of a jar one domain. */
    private final IdentityHashMap<ProtectionDomain, Optional<JarFile>> jars = new IdentityHashMap<>();

    byte[] bytesOf(Class<?> type) throws IOException {
        String path = Type.getInternalName(type) + ".class";
        JarFile jar = jarOf(type).orElse(null);
        JarEntry entry = jar == null ? null : jar.getJarEntry(path);
        if (jar != null && entry != null) {
            try (InputStream file = jar.getInputStream(entry)) {
                return file.readNBytes(Math.toIntExact(entry.getSize()));
            }
        }
        // The module looks only where the class came from. That is much faster, but not every loader supports it.
        InputStream own = type.getModule().getResourceAsStream("/" + path);
        try (InputStream file = own != null ? own : Objects.requireNonNull(type.getResourceAsStream("/" + path))) {
            return file.readAllBytes();
        }
    }

    private Optional<JarFile> jarOf(Class<?> type) {
        ClassLoader loader = type.getClassLoader();
        // Any other loader may keep its files elsewhere or change them, and a named module may be patched.
        if (loader == null
                || loader.getClass().getClassLoader() != null
                || type.getModule().isNamed()) {
            return Optional.empty();
        }
        ProtectionDomain domain = type.getProtectionDomain();
        Optional<JarFile> jar = jars.get(domain);
        if (jar == null) {
            jar = open(domain.getCodeSource());
            jars.put(domain, jar);
        }
        return jar;
    }

    private static Optional<JarFile> open(@Nullable CodeSource source) {
        URL location = source == null ? null : source.getLocation();
        if (location == null) {
            return Optional.empty();
        }
        try {
            File file = new File(location.toURI());
            return file.isFile()
                    ? Optional.of(new JarFile(file, false, ZipFile.OPEN_READ, JarFile.runtimeVersion()))
                    : Optional.empty();
        } catch (IOException | URISyntaxException | IllegalArgumentException notALocalJar) {
            return Optional.empty();
        }
    }

    @Override
    public void close() {
        for (Optional<JarFile> jar : jars.values()) {
            try {
                if (jar.isPresent()) {
                    jar.get().close();
                }
            } catch (IOException ignored) {
                // It was only read, so nothing is lost, and the others must still be closed.
            }
        }
    }
}
