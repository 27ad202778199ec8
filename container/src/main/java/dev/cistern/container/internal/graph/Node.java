package dev.cistern.container.internal.graph;

import dev.cistern.container.Factory;
import dev.cistern.container.Key;
import dev.cistern.container.Lifespan;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.pool.internal.support.Closeables;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A binding linked to those it needs. A graph's nodes keep their meaning once it is built, and hold no instances. */
public class Node {
    /** Where its value comes from. For the built-in ones the runtime supplies the code. */
    public enum Source {
        /** Its factory, provided value, lease or scope value. */
        BINDING,
        /** One of the arguments that a {@link Factory} was called with. */
        ARGUMENT,
        /** One of its dependent's own {@linkplain Node#locals locals}. */
        LOCAL,
        /** Its own key, for a post-processor. */
        KEY,
        /** Built in: the instance of its one dependency, or an error if that is {@linkplain UserCode#ABSENT absent}. */
        PRESENCE,
        /** Built in: the pool of its {@linkplain Node#items items}. */
        POOL,
        /** Built in: a provider, lazy value or factory of its one deferred node. */
        PROVIDER,
        /** Built in: the asker's resolver. */
        RESOLVER,
        /** Built in: the asker's container. */
        CONTAINER
    }

    private static final Node[] NONE = {};

    public final Key<?> key;

    /** Whether its dependents run jobs in it, which may use whatever else those dependents were given. */
    public final boolean hasJobs;

    public final BindingKind kind;

    /** Null for a node that the container derives from another, such as that of {@code Optional<T>}. */
    public final @Nullable Declaration declaration;

    /** Null unless its source is a binding that makes instances. */
    public @Nullable UserCode factory;

    public Source source = Source.BINDING;

    public @Nullable UserCode onClose;

    /** How many parents its graph has. Its singleton is kept, and its lambdas resolve, in the container of that level. */
    public int level;

    /** Null for a node that serves one injection. */
    public @Nullable Graph graph;

    /** Its place in a store if instances are shared, or among the arguments if it stands for one. */
    public int slot = -1;

    /** Its place among its graph's nodes, or -1 if it is not one of them. */
    public int index = -1;

    public Node[] dependencies = NONE;

    /** The leases that making it in a scope is declared to take, in the one order that all requests take them in. */
    public Node[] leases = NONE;

    /** What it may ask for once it runs. These are validated, but make no cycle. */
    public List<Node> deferred = List.of();

    /** The keys of its first dependencies, which its factory is not passed, but gets if it asks for these keys. */
    public List<Key<?>> locals = List.of();

    /** How many of its last dependencies its factory is not passed. */
    public int prerequisites;

    /** It may give {@link UserCode#ABSENT}. A key never leads to such a node, but to a {@link Source#PRESENCE} node in front of it. */
    public boolean mayBeAbsent;

    /** For a scoped binding, the name of the scope or the {@link Lifespan} that keeps it. */
    public @Nullable Object per;

    /** Its first dependency is the instance that it decorates, and closing that closes it. */
    public boolean wraps;

    /** Its factory's one argument is whoever asked for it. */
    public boolean forAsker;

    /** It runs an {@code onStart} hook on its dependency. */
    public boolean starts;

    /** The class of an earlier instance, since comparing with it is much faster than asking for an interface in vain. */
    private @Nullable Class<?> notCloseable;

    boolean lazy;

    /** Made at start, which fails if it does. */
    public boolean eager;

    /** For a pool, the node that makes its items. */
    public @Nullable Node items;

    public Node(Key<?> key, BindingKind kind, @Nullable Declaration declaration, @Nullable UserCode factory) {
        this.key = key;
        this.hasJobs = key.rawType().getName().equals("kotlinx.coroutines.CoroutineScope");
        this.kind = kind;
        this.declaration = declaration;
        this.factory = factory;
    }

    /** One whose value is made for whoever asks. */
    static Node forAsker(Key<?> key, @Nullable Declaration declaration, Source source) {
        Node node = new Node(key, BindingKind.FACTORY, declaration, null);
        node.source = source;
        node.forAsker = true;
        return node;
    }

    static Node provider(Key<?> key, @Nullable Declaration declaration, Node target) {
        Node node = forAsker(key, declaration, Source.PROVIDER);
        node.deferred = List.of(target);
        return node;
    }

    /** Stands for a value that the request or the creation already has. */
    static Node placeholder(Key<?> key, Source source, int index) {
        Node node = new Node(key, BindingKind.PROVIDED, null, null);
        node.source = source;
        node.slot = index;
        return node;
    }

    static Node ownKey(Key<?> key) {
        return placeholder(key, Source.KEY, 0);
    }

    public boolean isPlaceholder() {
        return source == Source.ARGUMENT || source == Source.LOCAL || source == Source.KEY;
    }

    /** The node of the graph that this stands for in the order of teardown. */
    public Node origin() {
        return this;
    }

    /** The node behind a check for presence, or this if it is none. */
    public Node unchecked() {
        return source == Source.PRESENCE ? dependencies[0] : this;
    }

    /** The node inside all its decorators and hooks. */
    public Node base() {
        Node node = this;
        while (node.wraps) {
            node = node.dependencies[0];
        }
        return node;
    }

    public boolean isCloseable(Object instance) {
        if (instance.getClass() == notCloseable) {
            return false;
        }
        boolean closeable = Closeables.canBeClosed(instance);
        if (!closeable) {
            notCloseable = instance.getClass();
        }
        return closeable;
    }

    public boolean isCompanion() {
        return declaration != null && declaration.companion;
    }

    public boolean takesArguments() {
        Node base = base();
        return base.dependencies.length > 0 && base.dependencies[0].source == Source.ARGUMENT;
    }

    public boolean overlaps() {
        return (factory != null && factory.overlaps()) || (wraps && dependencies[0].overlaps());
    }

    /** What it is declared to need before its instances can be used. */
    public List<Node> needs() {
        List<Node> needs = new ArrayList<>(List.of(dependencies));
        if (items != null) {
            needs.add(items);
        }
        return needs;
    }

    /** All that it is declared to need or may ask for. */
    public List<Node> mayNeed() {
        List<Node> needs = needs();
        needs.addAll(deferred);
        return needs;
    }

    @Override
    public String toString() {
        if (declaration == null) {
            return key.toString();
        }
        if (declaration.prepares) {
            return declaration.toString();
        }
        return declaration.requirement ? "the bindings at " + declaration.site : key + " (" + declaration.site + ")";
    }
}
