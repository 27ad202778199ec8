package dev.cistern.checks;

import io.github.classgraph.ClassInfo;
import io.github.classgraph.ClassMemberInfo;
import io.github.classgraph.FieldInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Describes a Java type: its declaration, and then a line for each member. */
final class JavaApi {
    /** Only newer compilers record that a parameter is implicit. */
    private static final Pattern NOT_API = Pattern.compile("synchronized |mandated | _unnamed_param");

    private JavaApi() {}

    static List<String> lines(ClassInfo type) {
        List<String> lines = new ArrayList<>();
        lines.add((Api.load(type).isSealed() ? "sealed " : "") + type);
        // Constants keep their order, which ordinal() reveals.
        type.getDeclaredFieldInfo().filter(FieldInfo::isEnum).forEach(constant -> lines.add(constant.getName()));
        Stream.of(
                        type.getFieldInfo().filter(field -> !field.isEnum()),
                        type.getDeclaredConstructorInfo(),
                        type.getMethodInfo())
                .<ClassMemberInfo>flatMap(List::stream)
                .filter(member -> (member.isPublic() || member.isProtected()) && !member.isSynthetic())
                .filter(member -> member.getClassInfo().equals(type) || isHidden(member.getClassInfo()))
                .sorted(Comparator.comparing(ClassMemberInfo::getName).thenComparing(ClassMemberInfo::toString))
                .map(member -> NOT_API.matcher(member.toString()).replaceAll(""))
                .distinct()
                .forEach(lines::add);
        if (type.isAnnotation()) {
            type.getAnnotationDefaultParameterValues().forEach(value -> lines.add("default " + value));
        }
        return lines;
    }

    /** What a type inherits from a hidden supertype is listed nowhere else. */
    private static boolean isHidden(ClassInfo supertype) {
        return !supertype.isExternalClass() && !Api.includes(supertype);
    }
}
