// Checks what lambdas ask for, by reading their class files.
open module dev.cistern.check {
    requires transitive dev.cistern.container;
    requires io.github.classgraph;
    requires org.objectweb.asm.tree.analysis;
    requires static org.jspecify;

    exports dev.cistern.check;
}
