import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Handle;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.FieldInsnNode;
import org.objectweb.asm.tree.InvokeDynamicInsnNode;
import org.objectweb.asm.tree.LdcInsnNode;
import org.objectweb.asm.tree.MethodInsnNode;
import org.objectweb.asm.tree.MethodNode;
import org.objectweb.asm.tree.TypeInsnNode;

/**
 * Lists the classes and members that some jars use and that a version of a library lacks, and fails if there are any.
 * The arguments are a pattern, the class path of the users and that of the library. Only those uses are checked whose
 * names begin with the pattern. A name is like {@code java/lang/Object} or {@code java/lang/Object.hashCode()I}.
 */
public final class Links {
    private final Pattern checked;
    private final Map<String, ClassNode> library;
    private final Set<String> missing = new TreeSet<>();
    private final Set<String> used = new TreeSet<>();

    private Links(Pattern checked, Map<String, ClassNode> library) {
        this.checked = checked;
        this.library = library;
    }

    public static void main(String[] args) throws IOException {
        Links links = new Links(Pattern.compile(args[0]), read(args[2], ClassReader.SKIP_CODE));
        read(args[1], ClassReader.SKIP_DEBUG).values().forEach(links::check);
        if (links.used.isEmpty()) throw new IllegalArgumentException("Nothing uses " + args[0]);
        links.missing.forEach(System.out::println);
        if (!links.missing.isEmpty()) System.exit(1);
    }

    private static Map<String, ClassNode> read(String classPath, int flags) throws IOException {
        Map<String, ClassNode> classes = new HashMap<>();
        for (String jar : classPath.split(File.pathSeparator)) {
            try (ZipFile zip = new ZipFile(jar)) {
                for (ZipEntry entry : zip.stream().toList()) {
                    if (!entry.getName().endsWith(".class") || entry.getName().startsWith("META-INF/")) continue;
                    ClassNode type = new ClassNode();
                    new ClassReader(zip.getInputStream(entry)).accept(type, flags);
                    classes.putIfAbsent(type.name, type);
                }
            }
        }
        return classes;
    }

    private void check(ClassNode user) {
        parents(user).forEach(parent -> use(user, parent, null));
        for (MethodNode method : user.methods) {
            for (AbstractInsnNode step : method.instructions) {
                if (step instanceof MethodInsnNode call) {
                    use(user, call.owner, call.name + call.desc);
                } else if (step instanceof FieldInsnNode field) {
                    use(user, field.owner, field.name + field.desc);
                } else if (step instanceof TypeInsnNode type) {
                    use(user, type.desc, null);
                } else if (step instanceof LdcInsnNode constant) {
                    useConstant(user, constant.cst);
                } else if (step instanceof InvokeDynamicInsnNode lambda) {
                    useConstant(user, Type.getReturnType(lambda.desc));
                    for (Object argument : lambda.bsmArgs) useConstant(user, argument);
                }
            }
        }
    }

    private void useConstant(ClassNode user, Object constant) {
        if (constant instanceof Type type && type.getSort() == Type.OBJECT) {
            use(user, type.getInternalName(), null);
        } else if (constant instanceof Handle handle) {
            use(user, handle.getOwner(), handle.getName() + handle.getDesc());
        }
    }

    private void use(ClassNode user, String owner, String member) {
        if (!checked.matcher(member == null ? owner : owner + "." + member).lookingAt()) return;
        used.add(owner);
        if (!library.containsKey(owner)) {
            missing.add(user.name + " uses " + owner);
        } else if (member != null && !has(owner, member)) {
            missing.add(user.name + " uses " + owner + "." + member);
        }
    }

    private boolean has(String owner, String member) {
        ClassNode type = library.computeIfAbsent(owner, Links::ofTheJdk);
        if (type == null) return false;
        boolean declared = Stream.concat(
                        type.methods.stream().filter(it -> usable(it.access)).map(it -> it.name + it.desc),
                        type.fields.stream().filter(it -> usable(it.access)).map(it -> it.name + it.desc))
                .anyMatch(member::equals);
        return declared || (!member.startsWith("<init>") && parents(type).stream().anyMatch(it -> has(it, member)));
    }

    private static boolean usable(int access) {
        return (access & Opcodes.ACC_PRIVATE) == 0;
    }

    private static List<String> parents(ClassNode type) {
        List<String> parents = new ArrayList<>(type.interfaces);
        if (type.superName != null) parents.add(type.superName);
        return parents;
    }

    private static ClassNode ofTheJdk(String name) {
        try {
            ClassNode type = new ClassNode();
            new ClassReader(name).accept(type, ClassReader.SKIP_CODE);
            return type;
        } catch (IOException absent) {
            return null;
        }
    }
}
