package dev.cistern.container;

import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReferenceArray;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A binding linked to those it needs. Nodes keep their meaning once their graph is built, and hold no instances unless they
 * have a {@link #cell}.
 */
final class Node {
    private static final Node[] NONE = {};

    final Key<?> key;
    final Lifetime lifetime;

    /** Null for a node that the container derives from another, such as that of {@code Optional<T>}. */
    final @Nullable Declaration declaration;

    final @Nullable Code factory;

    @Nullable
    Code onClose;

    /** How many parents its graph has. Its singleton is kept, and its lambdas resolve, in the container of that level. */
    int level;

    /** Null for a node that serves one injection. */
    @Nullable
    Graph graph;

    /** Its place in a {@link Store} if instances are shared, or among the arguments if it stands for one. */
    int slot = -1;

    /** Its place among its graph's nodes, or -1 if it is not one of them. */
    int index = -1;

    /** Takes the place of the store's slots, for a node that serves one injection. */
    @Nullable
    AtomicReferenceArray<@Nullable Object> cell;

    /** The lasting node that one with a cell stands for in the order of teardown. */
    Node origin = this;

    Node[] dependencies = NONE;

    /** What it may ask for once it runs. These are validated, but make no cycle. */
    List<Node> deferred = List.of();

    /** The keys of its first dependencies, which its factory is not passed, but gets if it asks for these keys. */
    List<Key<?>> locals = List.of();

    /** For a scoped binding, the name of the scope or the {@link Lifespan} that keeps it. */
    @Nullable
    Object per;

    /** Its first dependency is the instance that it decorates, and closing that closes it. */
    boolean wraps;

    /** Its factory's one argument is whoever asked for it. */
    boolean forAsker;

    /** For a lazy value outside a scope, the singleton that holds it. Without one, nobody could close what it makes. */
    @Nullable
    Node keeper;

    /** It runs an {@code onStart} hook on its dependency. */
    boolean starts;

    @Nullable
    Plan plan;

    /** The class of an earlier instance, since comparing with it is much faster than asking for an interface in vain. */
    private @Nullable Class<?> notCloseable;

    boolean lazy;

    /** Made at start, which fails if it does. */
    boolean eager;

    /** For a pool, the node that makes its items. */
    @Nullable
    Node items;

    Node(Key<?> key, Lifetime lifetime, @Nullable Declaration declaration, @Nullable Code factory) {
        this.key = key;
        this.lifetime = lifetime;
        this.declaration = declaration;
        this.factory = factory;
    }

    static Node forAsker(Key<?> key, @Nullable Declaration declaration, Function<Requester, Object> make) {
        Node node = new Node(key, Lifetime.FACTORY, declaration, Code.forAsker(make));
        node.forAsker = true;
        return node;
    }

    /** Stands for a value that the request or the creation already has. */
    static Node placeholder(Key<?> key, Lifetime source, int index) {
        Node node = new Node(key, source, null, null);
        node.slot = index;
        return node;
    }

    static Node constant(Key<?> key, Object value) {
        Node node = placeholder(key, Lifetime.PROVIDED, 0);
        node.cell = new AtomicReferenceArray<>(new Object[] {value});
        return node;
    }

    /** Shares one instance of a factory binding, as a singleton or scoped object that only the asker knows. */
    static Node memo(Node target, Requester asker) {
        Code handOn = Code.of(Code.Style.CONSTRUCTOR, (resolver, made) -> made[0]);
        Node node = new Node(target.key, asker.scope() == null ? Lifetime.SINGLE : Lifetime.SCOPED, null, handOn);
        node.dependencies = new Node[] {target};
        node.origin = target;
        node.level = asker.engine().graph.level;
        node.slot = 0;
        node.cell = new AtomicReferenceArray<>(1);
        node.keeper = asker.singleton();
        return node;
    }

    /** The node inside all its decorators and hooks. */
    Node base() {
        Node node = this;
        while (node.wraps) {
            node = node.dependencies[0];
        }
        return node;
    }

    boolean isCloseable(Object instance) {
        if (instance.getClass() == notCloseable) {
            return false;
        }
        boolean closeable = instance instanceof AutoCloseable;
        if (!closeable) {
            notCloseable = instance.getClass();
        }
        return closeable;
    }

    boolean isCompanion() {
        return declaration != null && declaration.companion;
    }

    boolean takesArguments() {
        Node base = base();
        return base.dependencies.length > 0 && base.dependencies[0].lifetime == Lifetime.ARGUMENT;
    }

    boolean overlaps() {
        return (factory != null && factory.overlaps()) || (wraps && dependencies[0].overlaps());
    }

    /** What it is declared to need before its instances can be used. */
    List<Node> needs() {
        List<Node> needs = new ArrayList<>(List.of(dependencies));
        if (items != null) {
            needs.add(items);
        }
        return needs;
    }

    /** All that it is declared to need or may ask for. */
    List<Node> mayNeed() {
        List<Node> needs = needs();
        needs.addAll(deferred);
        return needs;
    }

    @Override
    public String toString() {
        if (declaration == null) {
            return key.toString();
        }
        return declaration.requirement ? "the bindings at " + declaration.site : key + " (" + declaration.site + ")";
    }
}
