package dev.cistern.container.internal.graph;

import dev.cistern.container.Container;
import dev.cistern.container.Current;
import dev.cistern.container.Key;
import dev.cistern.container.LazyValue;
import dev.cistern.container.Provider;
import dev.cistern.container.Resolver;
import dev.cistern.container.internal.Keys;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.DeclarationSet;
import dev.cistern.container.internal.declare.UserCode;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/** The linked nodes of a registry and the tables that find them. Only {@link Linker} and its helpers change it. */
public final class Graph {
    private static final List<Class<?>> WRAPPERS =
            List.of(Optional.class, Provider.class, LazyValue.class, Current.class);

    public final @Nullable Graph parent;
    public final int level;

    private final Map<Key<?>, Node> byKey = new HashMap<>();

    /** Lets {@code get(Class)} find a node without making a key. */
    private final IdentityHashMap<Class<?>, Node> byClass = new IdentityHashMap<>();

    private final Map<Key<?>, Node> derived = new ConcurrentHashMap<>();

    public final List<Node> nodes = new ArrayList<>();

    /** Its nodes and all that they need, each alone in a group, since a valid graph has no cycle. */
    public List<List<Node>> dependenciesFirst = List.of();

    /** The singletons to make at start, in the order to begin them. */
    public List<Node> eager = List.of();

    /** The blocking ones among them in the order that they run in, or null if one thread makes them all anyway. */
    public @Nullable List<Node> turns;

    /** The nodes of the {@code onStart} hooks. */
    public final List<Node> starts = new ArrayList<>(0);

    List<DeclarationSet.Nesting> nestings = List.of();

    /** The keys declared as scope values, also where an override has replaced that. */
    public final Set<Key<?>> scopeValues = new HashSet<>();

    /** See {@link Overrides#superseded}. */
    public Set<Key<?>> superseded = Set.of();

    /** Empty unless the registry has its lambdas read. */
    Map<Node, List<LambdaEdge>> lambdaEdges = Map.of();

    public int containerSlots;

    /** A child's scopes also keep the scoped objects of its parents' bindings. */
    public int scopeSlots;

    Graph(@Nullable Graph parent) {
        this.parent = parent;
        this.level = parent == null ? 0 : parent.level + 1;
        this.scopeSlots = parent == null ? 0 : parent.scopeSlots;
        if (parent != null) {
            scopeValues.addAll(parent.scopeValues);
        }
    }

    /** The key of {@code T}, if this is that of an {@code Optional<T>}, or of a provider of {@code T}. */
    public static @Nullable Key<?> wrappedBy(Key<?> key) {
        return WRAPPERS.contains(key.rawType()) ? Keys.unwrapped(key, key.rawType()) : null;
    }

    static boolean isBuiltIn(Key<?> key) {
        return key.name() == null && (key.type() == Resolver.class || key.type() == Container.class);
    }

    Node add(Node node) {
        node.index = nodes.size();
        nodes.add(node);
        node.graph = this;
        node.level = level;
        if (node.kind.isContainerWide()) {
            node.slot = containerSlots++;
        } else if (node.kind.needsScope()) {
            node.slot = scopeSlots++;
        }
        return node;
    }

    void bind(Key<?> key, Node node) {
        byKey.put(key, node);
        if (key.name() == null && key.type() instanceof Class<?> type) {
            byClass.put(type, node);
        }
    }

    /** Those of its parents too. */
    public Set<Key<?>> keys() {
        if (parent == null) {
            return byKey.keySet();
        }
        Set<Key<?>> all = new HashSet<>(parent.keys());
        all.addAll(byKey.keySet());
        return all;
    }

    /** A shortcut, which may miss what {@link #find(Key)} finds. */
    public @Nullable Node find(Class<?> type) {
        return byClass.get(type);
    }

    public @Nullable Node find(Key<?> key) {
        Node node = bound(key);
        if (node == null) {
            node = derived.get(key);
        }
        if (node != null) {
            return node;
        }
        node = derive(key);
        return node == null ? null : Objects.requireNonNullElse(derived.putIfAbsent(key, node), node);
    }

    /** The node that was declared for the key, here or in a parent. */
    public @Nullable Node bound(Key<?> key) {
        Node node = byKey.get(key);
        return node != null || parent == null ? node : parent.bound(key);
    }

    private @Nullable Node derive(Key<?> key) {
        Key<?> wrapped = wrappedBy(key);
        Node target = wrapped == null ? null : find(wrapped);
        Node node;
        if (key.rawType() == Optional.class) {
            node = optional(key, target);
        } else if (target != null) {
            node = Node.provider(key, null, target);
        } else if (isBuiltIn(key)) {
            node = Node.forAsker(
                    key, null, key.type() == Resolver.class ? Node.Source.RESOLVER : Node.Source.CONTAINER);
        } else {
            return null;
        }
        node.graph = this;
        node.level = level;
        return node;
    }

    private static Node optional(Key<?> key, @Nullable Node target) {
        UserCode wrap = new UserCode.Constructor((resolver, found) ->
                found.length == 0 || found[0] == UserCode.ABSENT ? Optional.empty() : Optional.of(found[0]));
        Node optional = new Node(key, BindingKind.FACTORY, null, wrap);
        if (target != null) {
            optional.dependencies = new Node[] {target.unchecked()};
        }
        return optional;
    }
}
