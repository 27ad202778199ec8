package dev.cistern.check;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.AnnotationVisitor;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.tree.AbstractInsnNode;
import org.objectweb.asm.tree.ClassNode;
import org.objectweb.asm.tree.LineNumberNode;
import org.objectweb.asm.tree.MethodNode;

/** The parsed file of a loaded class. */
final class ClassFile {
    final Class<?> type;
    boolean isKotlin;

    final ClassNode node = new ClassNode(Opcodes.ASM9) {
        /** Kotlin's metadata is much of a lambda's class, and only its presence matters. */
        @Override
        public @Nullable AnnotationVisitor visitAnnotation(String descriptor, boolean visible) {
            isKotlin |= descriptor.equals("Lkotlin/Metadata;");
            return null;
        }
    };

    private final Map<String, Code> methods = new LinkedHashMap<>();
    private final SourceMap inlinedLines;

    /** @throws Unreadable if the class has no file, or one that ASM does not understand */
    ClassFile(Class<?> type, OpenJars jars) {
        this.type = type;
        try {
            new ClassReader(jars.bytesOf(type)).accept(node, ClassReader.SKIP_FRAMES);
        } catch (IOException | RuntimeException failure) {
            throw new Unreadable("runs " + type.getName() + ", whose class file cannot be read");
        }
        for (MethodNode method : node.methods) {
            methods.put(method.name + method.desc, new Code(this, method));
        }
        inlinedLines = new SourceMap(node.sourceDebug);
    }

    /** False only if its file is sound and names no class of Cistern's. This does not load the class. */
    static boolean mayMentionCistern(String internalName, ClassLoader loader) {
        try (InputStream file = Objects.requireNonNull(loader.getResourceAsStream(internalName + ".class"))) {
            byte[] bytes = file.readAllBytes();
            String text = new String(bytes, StandardCharsets.ISO_8859_1);
            return !new ClassReader(bytes).getClassName().equals(internalName)
                    || text.contains("dev/cistern/container/")
                    || text.contains("dev/cistern/dsl/");
        } catch (IOException | RuntimeException failure) {
            throw new Unreadable("has a class file that cannot be read");
        }
    }

    Iterable<Code> methods() {
        return methods.values();
    }

    @Nullable
    Code method(String name, String descriptor) {
        return methods.get(name + descriptor);
    }

    /** As a stack trace has it, or 0 if the class has no lines. */
    static int lineOf(AbstractInsnNode insn) {
        for (AbstractInsnNode before = insn; before != null; before = before.getPrevious()) {
            if (before instanceof LineNumberNode number) {
                return number.line;
            }
        }
        return 0;
    }

    String describe(AbstractInsnNode insn) {
        int line = lineOf(insn);
        String written = inlinedLines.sourceOf(line);
        if (written != null) {
            return written;
        }
        return Objects.requireNonNullElse(node.sourceFile, type.getName()) + (line == 0 ? "" : ":" + line);
    }
}
