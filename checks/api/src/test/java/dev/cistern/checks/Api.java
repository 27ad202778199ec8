package dev.cistern.checks;

import io.github.classgraph.ClassInfo;
import io.github.classgraph.ScanResult;
import java.util.List;
import java.util.regex.Pattern;
import kotlin.Metadata;

/** What users can reach in a library, as text in the language that each type is written in. */
final class Api {
    private static final Pattern FAMILIAR_PACKAGE = Pattern.compile("(?<![\\w.\"])(dev\\.cistern(\\.[a-z]+)+"
            + "|java\\.(lang(\\.annotation)?|util(\\.concurrent|\\.function)?)"
            + "|kotlin(\\.collections|\\.jvm|\\.reflect)?|org\\.jspecify\\.annotations)\\.(?=[A-Z])");

    private Api() {}

    static String of(Library library) {
        StringBuilder text = new StringBuilder("# The public API of " + library.packageName() + ". Generated.\n");
        try (ScanResult scan = library.scan()) {
            for (ClassInfo type : scan.getAllClasses()) {
                if (!type.isExternalClass() && includes(type)) {
                    List<String> lines = isKotlin(type) ? KotlinApi.lines(type) : JavaApi.lines(type);
                    text.append('\n').append(String.join("\n    ", lines)).append('\n');
                }
            }
        }
        return FAMILIAR_PACKAGE.matcher(text).replaceAll("");
    }

    static boolean includes(ClassInfo type) {
        return (type.isPublic() || type.isProtected())
                && !isInternal(type.getName())
                && !type.isSynthetic()
                && !type.isAnonymousInnerClass()
                && (!isKotlin(type) || !KotlinApi.lines(type).isEmpty())
                && type.getOuterClasses().stream().allMatch(Api::includes);
    }

    /** Whether the class is public only so that Cistern's other packages can reach it. */
    static boolean isInternal(String className) {
        return className.contains(".internal.");
    }

    static Class<?> load(ClassInfo type) {
        try {
            return Class.forName(type.getName(), false, Api.class.getClassLoader());
        } catch (ClassNotFoundException e) {
            throw new AssertionError("Add the library of " + type.getName() + " to checks/java-only/pom.xml.", e);
        }
    }

    private static boolean isKotlin(ClassInfo type) {
        return type.hasAnnotation(Metadata.class);
    }
}
