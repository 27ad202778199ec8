package dev.cistern.check;

import dev.cistern.container.internal.declare.SourceLocation;
import org.objectweb.asm.tree.AbstractInsnNode;

/** Where something happens. Its text is a file and a line. */
sealed interface Place {
    /** The class whose loader gives meaning to the names used here. */
    Class<?> owner();

    /** Tells it from other places on its line, also after its class file has been read anew. */
    String id();

    record Instruction(Code code, AbstractInsnNode insn) implements Place {
        @Override
        public Class<?> owner() {
            return code.file().type;
        }

        @Override
        public String id() {
            return code.id() + code.method().instructions.indexOf(insn);
        }

        @Override
        public String toString() {
            return code.file().describe(insn);
        }
    }

    /** The declaration of a binding, which stands for the container's call of its lambda. */
    record Declared(Class<?> owner, SourceLocation site) implements Place {
        @Override
        public String id() {
            return toString();
        }

        @Override
        public String toString() {
            return site.toString();
        }
    }

    /** A call of a lambda whose class has another loader than its caller. */
    record Elsewhere(Class<?> owner, Place caller) implements Place {
        @Override
        public String id() {
            return caller.id();
        }

        @Override
        public String toString() {
            return caller.toString();
        }
    }
}
