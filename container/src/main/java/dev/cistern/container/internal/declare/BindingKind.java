package dev.cistern.container.internal.declare;

/** How many instances a binding has, and who keeps them. */
public enum BindingKind {
    PROVIDED("provided"),
    SINGLE("single"),
    FACTORY("factory"),
    SCOPED("scoped"),
    /** The items of a pool. No key leads to them: users get the pool, which is SINGLE, or a LEASED item. */
    POOLED("pooled"),
    LEASED("leased"),
    /** Handed in as a scope opens. */
    HANDED("scope value"),
    /** A second key. It exists as a declaration only, and links to the node of its target. */
    ALIAS("second key");

    public final String word;

    BindingKind(String word) {
        this.word = word;
    }

    public boolean isContainerWide() {
        return this == SINGLE || this == PROVIDED;
    }

    public boolean needsScope() {
        return this == SCOPED || this == LEASED || this == HANDED;
    }
}
