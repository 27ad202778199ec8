import japicmp.cmp.JApiCmpArchive;
import japicmp.cmp.JarArchiveComparator;
import japicmp.cmp.JarArchiveComparatorOptions;
import japicmp.filter.BehaviorFilter;
import japicmp.filter.FieldFilter;
import japicmp.model.JApiClass;
import japicmp.model.JApiCompatibility;
import japicmp.model.JApiCompatibilityChange;
import japicmp.model.JApiMethod;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javassist.CtBehavior;
import javassist.CtClass;
import javassist.CtMember;
import javassist.Modifier;
import javassist.NotFoundException;
import kotlin.Metadata;
import kotlin.metadata.Attributes;
import kotlin.metadata.KmDeclarationContainer;
import kotlin.metadata.KmProperty;
import kotlin.metadata.Visibility;
import kotlin.metadata.jvm.JvmExtensionsKt;
import kotlin.metadata.jvm.JvmMemberSignature;
import kotlin.metadata.jvm.KotlinClassMetadata;

/**
 * Compares a release's API with today's: ACCEPTED_FINDINGS OLD_CLASS_PATH NEW_CLASS_PATH (OLD_JAR NEW_JAR)...
 *
 * <p>japicmp reads the bytecode. The api.txt beside each jar's target folder has what that does not show: reified
 * functions, and Kotlin's parameter names, defaults and nullability.
 */
final class CompareApis {
    private static final Pattern TYPE_NAME =
            Pattern.compile("(?:class|interface|enum|record|object|file) ([A-Z][\\w.$]*)");
    /** A deprecation that only warns. */
    private static final Pattern WARNING = Pattern.compile(
            "@Deprecated(\\((\"(\\\\.|[^\"\\\\])*+\"|\\((\"(\\\\.|[^\"\\\\])*+\"|[^\")])*+\\)|(?!ERROR|HIDDEN)[^\"()])*+\\))? ");

    private static final Pattern ONLY_CISTERN = Pattern.compile("Only Cistern implements|Cistern alone implements");

    private final Set<String> findings = new LinkedHashSet<>();
    private final Map<CtClass, Set<String>> internalMembers = new HashMap<>();
    private final List<Path> releasedModules = new ArrayList<>();

    public static void main(String[] args) throws Exception {
        List<String> accepted = Files.readAllLines(Path.of(args[0]));
        CompareApis check = new CompareApis();
        for (int i = 3; i < args.length; i += 2) check.releasedModules.add(moduleOf(args[i]));
        for (int i = 3; i < args.length; i += 2) check.compare(args[i], args[1], args[i + 1], args[2]);

        List<String> problems = new ArrayList<>(check.findings);
        problems.removeAll(accepted);
        for (String finding : accepted) {
            if (!check.findings.contains(finding)) problems.add("Accepted, but not found: " + finding);
        }
        System.out.printf("  %-7s the API of %d jars%n", problems.isEmpty() ? "ok" : "FAILED", args.length / 2 - 1);
        problems.forEach(problem -> System.out.println("          " + problem));
        System.exit(problems.isEmpty() ? 0 : 1);
    }

    private static Path moduleOf(String jar) {
        return Path.of(jar).getParent().getParent();
    }

    private void compare(String oldJar, String oldClassPath, String newJar, String newClassPath) throws Exception {
        JarArchiveComparatorOptions options = new JarArchiveComparatorOptions();
        options.setClassPathMode(JarArchiveComparatorOptions.ClassPathMode.TWO_SEPARATE_CLASSPATHS);
        options.setOldClassPath(List.of((oldJar + ":" + oldClassPath).split(":")));
        options.setNewClassPath(List.of((newJar + ":" + newClassPath).split(":")));
        options.getFilters().getExcludes().add((BehaviorFilter) this::isHidden);
        options.getFilters().getExcludes().add((FieldFilter) this::isHidden);

        // The release's api.txt says which types are API, which leaves out Kotlin's internal ones.
        Map<String, List<String>> before = record(moduleOf(oldJar));
        Map<String, List<String>> after = record(moduleOf(newJar));
        for (JApiClass type : new JarArchiveComparator(options).compare(archive(oldJar), archive(newJar))) {
            CtClass released = type.getOldClass().orElse(null);
            if (released == null || released.getName().contains(".internal.")) continue;
            String name = released.getSimpleName().replace('$', '.');
            if (before.containsKey(name)) {
                compareBytecode(type, released);
                compareLines(released.getName(), before.get(name), after.getOrDefault(name, List.of()));
            }
        }
    }

    private static JApiCmpArchive archive(String jar) {
        return new JApiCmpArchive(Path.of(jar).toFile(), "1");
    }

    private void compareBytecode(JApiClass type, CtClass released) throws Exception {
        boolean closed = isClosed(released);
        String name = released.getName();
        report(name, type, closed);
        report(name + " extends " + type.getSuperclass().getSuperclassOld(), type.getSuperclass(), closed);
        type.getInterfaces().forEach(it -> report(name + " implements " + it.getFullyQualifiedName(), it, closed));
        if (type.getNewClass().isEmpty()) return;
        type.getFields().forEach(field -> report(name + "." + field.getName(), field, closed));
        type.getConstructors()
                .forEach(it -> report(
                        it.getOldConstructor().or(it::getNewConstructor).get().getLongName(), it, closed));
        for (JApiMethod method : type.getMethods()) {
            CtBehavior either = method.getOldMethod().or(method::getNewMethod).get();
            boolean hasDefault = either.getMethodInfo2().getAttribute("AnnotationDefault") != null;
            report(either.getLongName(), method, closed || hasDefault);
        }
    }

    private void report(String what, JApiCompatibility element, boolean mayBeAdded) {
        for (JApiCompatibilityChange change : element.getCompatibilityChanges()) {
            boolean addition = change.getType().name().matches("METHOD_(ADDED_TO_INTERFACE|ABSTRACT_ADDED_.*)");
            if (!(change.isBinaryCompatible() && change.isSourceCompatible()) && !(addition && mayBeAdded)) {
                findings.add(what + ": " + change.getType());
            }
        }
    }

    /** Whether users cannot implement the type, or the release told them not to implement it or a supertype. */
    private boolean isClosed(CtClass type) throws Exception {
        if (Modifier.isFinal(type.getModifiers())
                || type.getClassFile2().getAttribute("PermittedSubclasses") != null
                || !type.isInterface()
                        && Stream.of(type.getDeclaredConstructors()).allMatch(this::isHidden)) {
            return true;
        }
        return isReserved(type);
    }

    private boolean isReserved(CtClass type) throws Exception {
        Pattern declaration = Pattern.compile("/\\*\\*((?:[^*]++|\\*(?!/))*+)\\*/[\\w\\s@]*interface "
                + type.getName().replaceAll(".*[.$]", "") + "\\b");
        String file = type.getPackageName().replace('.', '/') + "/"
                + type.getClassFile2().getSourceFile();
        for (Path module : releasedModules) {
            Path source = module.resolve(file.endsWith(".kt") ? "src/main/kotlin" : "src/main/java")
                    .resolve(file);
            Matcher comment = declaration.matcher(Files.exists(source) ? Files.readString(source) : "");
            if (comment.find()
                    && ONLY_CISTERN
                            .matcher(comment.group(1).replaceAll("[\\s*]+", " "))
                            .find()) return true;
        }
        for (CtClass supertype : type.getInterfaces()) {
            if (isReserved(supertype)) return true;
        }
        return false;
    }

    private boolean isHidden(CtMember member) {
        String name = member instanceof CtBehavior behavior
                ? behavior.getMethodInfo2().getName()
                : member.getName();
        return (member.getModifiers() & (Modifier.PUBLIC | Modifier.PROTECTED)) == 0
                || internalMembers
                                .computeIfAbsent(member.getDeclaringClass(), CompareApis::internalMembers)
                                .contains(name + member.getSignature())
                        && !member.hasAnnotation("kotlin.PublishedApi");
    }

    /** The signatures that Kotlin declares internal, which are public in bytecode. */
    private static Set<String> internalMembers(CtClass type) {
        Set<String> internal = new HashSet<>();
        try {
            if (!(type.getAnnotation(Metadata.class) instanceof Metadata annotation)) return internal;
            KotlinClassMetadata metadata = KotlinClassMetadata.readLenient(annotation);
            KmDeclarationContainer members;
            if (metadata instanceof KotlinClassMetadata.Class declared) {
                members = declared.getKmClass();
                declared.getKmClass()
                        .getConstructors()
                        .forEach(it -> add(internal, Attributes.getVisibility(it), JvmExtensionsKt.getSignature(it)));
                // A companion's constants and @JvmStatic functions are compiled into this class.
                String companion = declared.getKmClass().getCompanionObject();
                if (companion != null) {
                    internal.addAll(internalMembers(type.getClassPool().get(type.getName() + "$" + companion)));
                }
            } else if (metadata instanceof KotlinClassMetadata.FileFacade file) {
                members = file.getKmPackage();
            } else {
                return internal;
            }
            members.getFunctions()
                    .forEach(it -> add(internal, Attributes.getVisibility(it), JvmExtensionsKt.getSignature(it)));
            for (KmProperty property : members.getProperties()) {
                // A property's annotations are on a method of their own.
                JvmMemberSignature holder = JvmExtensionsKt.getSyntheticMethodForAnnotations(property);
                if (holder != null
                        && Stream.of(type.getDeclaredMethods())
                                .anyMatch(it -> it.getName().equals(holder.getName())
                                        && it.hasAnnotation("kotlin.PublishedApi"))) {
                    continue;
                }
                add(internal, Attributes.getVisibility(property), JvmExtensionsKt.getGetterSignature(property));
                add(internal, Attributes.getVisibility(property), JvmExtensionsKt.getFieldSignature(property));
                if (property.getSetter() != null) {
                    add(
                            internal,
                            Attributes.getVisibility(property.getSetter()),
                            JvmExtensionsKt.getSetterSignature(property));
                }
            }
        } catch (ClassNotFoundException | NotFoundException e) {
            throw new IllegalStateException("Cannot read " + type.getName(), e);
        }
        return internal;
    }

    private static void add(Set<String> internal, Visibility visibility, JvmMemberSignature signature) {
        if (visibility == Visibility.INTERNAL && signature != null) {
            internal.add(signature.getName() + signature.getDescriptor());
        }
    }

    /** The lines of a module's api.txt by type. Those of members are indented. */
    private static Map<String, List<String>> record(Path module) throws Exception {
        Map<String, List<String>> types = new HashMap<>();
        List<String> lines = null;
        for (String line : Files.readAllLines(module.resolve("api.txt"))) {
            if (line.isEmpty() || line.startsWith("#")) continue;
            if (!line.startsWith(" ")) {
                String name = typeName(line).group(1).replace('$', '.');
                lines = types.computeIfAbsent(name, any -> new ArrayList<>());
            }
            lines.add(WARNING.matcher(line).replaceAll(""));
        }
        return types;
    }

    private static Matcher typeName(String header) {
        Matcher name = TYPE_NAME.matcher(header);
        if (!name.find()) throw new IllegalStateException("No type is declared by: " + header);
        return name;
    }

    private void compareLines(String type, List<String> before, List<String> after) {
        for (String line : before) {
            if (after.stream().noneMatch(now -> now.equals(line) || gainsSupertypes(line, now))) {
                findings.add(type + " lost from api.txt: " + line.strip());
                if (after.isEmpty()) return;
            }
        }
    }

    private static boolean gainsSupertypes(String before, String after) {
        if (before.startsWith(" ") || after.startsWith(" ")) return false;
        List<String> old = parts(before);
        List<String> now = parts(after);
        return now.get(0).equals(old.get(0)) && now.containsAll(old);
    }

    /** Splits a header into the declaration and its supertypes. */
    private static List<String> parts(String header) {
        List<String> parts = new ArrayList<>();
        Matcher token =
                Pattern.compile("->|[<(]|[>)]|, | : | extends | implements ").matcher(header);
        int start = 0;
        int depth = 0;
        for (token.region(typeName(header).end(), header.length()); token.find(); ) {
            switch (token.group()) {
                case "<", "(" -> depth++;
                case ">", ")" -> depth--;
                case "->" -> {}
                default -> {
                    if (depth > 0) continue;
                    parts.add(header.substring(start, token.start()));
                    start = token.end();
                }
            }
        }
        parts.add(header.substring(start));
        return parts;
    }
}
