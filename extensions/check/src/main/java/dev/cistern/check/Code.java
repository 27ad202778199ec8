package dev.cistern.check;

import org.objectweb.asm.tree.MethodNode;

/** A method, and the class file that it is in. */
record Code(ClassFile file, MethodNode method) {
    boolean has(int anyOfTheseFlags) {
        return (method.access & anyOfTheseFlags) != 0;
    }

    String id() {
        return file.node.name + "." + method.name + method.desc + "@";
    }
}
