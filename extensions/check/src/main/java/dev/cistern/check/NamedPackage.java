package dev.cistern.check;

import io.github.classgraph.ClassGraph;
import io.github.classgraph.ScanResult;
import java.util.List;
import java.util.regex.Pattern;

/** A package whose call sites are checked, with its subpackages. */
record NamedPackage(String name, ClassLoader loader) {
    private static final String PART = "\\p{javaJavaIdentifierStart}\\p{javaJavaIdentifierPart}*";
    private static final String SUFFIX = ".class";

    NamedPackage {
        if (!Pattern.matches(PART + "(\\." + PART + ")*", name)) {
            throw new IllegalArgumentException("\"" + name + "\" is not the name of a package.");
        }
    }

    /** The internal names of its classes. They are listed as files, so that one which cannot be parsed is not passed over. */
    List<String> classNames() {
        ClassGraph scanner = new ClassGraph().addClassLoader(loader).acceptPaths(name.replace('.', '/'));
        try (ScanResult result = scanner.scan()) {
            return result.getResourcesWithExtension(SUFFIX).getPaths().stream()
                    .map(path -> path.substring(0, path.length() - SUFFIX.length()))
                    .sorted()
                    .toList();
        }
    }
}
