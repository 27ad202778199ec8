package dev.cistern.container.internal.graph;

import dev.cistern.container.Key;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolBuilder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;

/**
 * Turns a declaration into nodes. Each hook after creation and each decorator is a node that depends on the one before.
 * Only the last has the declared lifetime and the others are its parts, so the resolver needs no rules for them: nobody
 * sees a half-finished instance, and a failure closes what it was made from.
 */
final class NodeBuilder {
    private final Graph graph;
    private final ProblemReport report;
    private final Set<Key<?>> superseded;
    private final Map<Key<?>, List<Declaration>> decorators = new HashMap<>();
    private final List<Declaration> postProcessors = new ArrayList<>();

    /** The nodes whose declarations' dependencies remain to be looked up. */
    final List<Node> unlinked = new ArrayList<>();

    NodeBuilder(Graph graph, ProblemReport report, Set<Key<?>> superseded) {
        this.graph = graph;
        this.report = report;
        this.superseded = superseded;
    }

    /** Must come before any node is built. A preparation goes to the key at the end of its key's aliases. */
    void takeDecorators(List<Declaration> allDecorators, Map<Key<?>, Declaration> declared) {
        for (Declaration decorator : allDecorators) {
            if (decorator.factory == null) {
                report.mistake(decorator, "Say how to decorate, with from(…) or using(…).");
            } else if (decorator.appliesTo != null) {
                postProcessors.add(decorator);
            } else {
                decorators
                        .computeIfAbsent(
                                decorator.prepares ? endOfAliases(decorator.key, declared) : decorator.key,
                                unused -> new ArrayList<>())
                        .add(decorator);
            }
        }
    }

    private static Key<?> endOfAliases(Key<?> start, Map<Key<?>, Declaration> declared) {
        Key<?> key = start;
        // Counted, since aliases may form a ring, which is reported elsewhere.
        for (int left = declared.size(); left > 0; left--) {
            Declaration next = declared.get(key);
            if (next == null || next.kind != BindingKind.ALIAS) {
                break;
            }
            key = Objects.requireNonNull(next.target);
        }
        return key;
    }

    /** The keys that decorators still wait for, each with its first decorator. */
    Map<Key<?>, Declaration> unused() {
        Map<Key<?>, Declaration> firsts = new HashMap<>();
        for (Map.Entry<Key<?>, List<Declaration>> ofKey : decorators.entrySet()) {
            firsts.put(ofKey.getKey(), ofKey.getValue().get(0));
        }
        return firsts;
    }

    /** @param lendsItsItems for a pool, whether the key of its items still leads to it */
    Node nodeOf(Declaration declaration, boolean lendsItsItems) {
        Key<?> key = declaration.boundKey();
        if (declaration.kind == BindingKind.POOLED) {
            checkPoolOptions(declaration);
            Node pool = graph.add(new Node(key, BindingKind.SINGLE, declaration, null));
            pool.source = Node.Source.POOL;
            pool.lazy = superseded.contains(key);
            pool.items = made(declaration, lendsItsItems ? take(declaration.key) : List.of());
            return decorated(key, pool);
        }
        if (!declaration.taken.isEmpty()) {
            return decorated(key, graph.add(Node.provider(key, declaration, made(declaration, List.of()))));
        }
        if (declaration.factory == null
                || declaration.forAsker
                || declaration.selector
                || declaration.contributions != null) {
            return decorated(key, base(declaration, declaration.kind));
        }
        Node node = made(declaration, take(key));
        for (UserCode hook : declaration.onStart) {
            Node start = graph.add(new Node(key, BindingKind.SINGLE, declaration, hook));
            start.dependencies = new Node[] {node};
            start.starts = true;
            start.mayBeAbsent = node.mayBeAbsent;
            start.lazy = true;
        }
        return checked(node);
    }

    /** Puts a check in front of a node that may be absent. */
    private Node checked(Node node) {
        if (!node.mayBeAbsent) {
            return node;
        }
        Node check = graph.add(new Node(node.key, BindingKind.FACTORY, node.declaration, null));
        check.source = Node.Source.PRESENCE;
        check.dependencies = new Node[] {node};
        return check;
    }

    /** Wraps the key's decorators around a node that others may share, and that keeps its own lifetime. */
    Node decorated(Key<?> key, Node bound) {
        List<Declaration> stages = ordered(key, take(key));
        if (stages.isEmpty()) {
            return bound;
        }
        Node shared = bound.unchecked();
        if (stages.get(0).prepares) {
            refuseIfHandedOn(stages.get(0), shared);
        }
        boolean isUnused = stages.get(stages.size() - 1).prepares && superseded.contains(key);
        BindingKind kind = shared.kind.isContainerWide()
                ? BindingKind.SINGLE
                : shared.kind.needsScope() ? BindingKind.SCOPED : BindingKind.FACTORY;
        Node node = shared;
        for (int i = 0; i < stages.size(); i++) {
            node = decorator(key, stages.get(i), node, i == stages.size() - 1 ? kind : BindingKind.FACTORY);
            node.lazy = shared.lazy || isUnused;
            node.per = shared.per;
        }
        return checked(node);
    }

    /** An instance that is reached in other ways too could be had unprepared, or be prepared twice. */
    private void refuseIfHandedOn(Declaration preparation, Node target) {
        if (target.graph != graph) {
            report.mistake(preparation, "A parent container binds " + target.key + ". Prepare it there.");
        } else if (target.declaration != null && target.declaration.selector) {
            report.mistake(preparation, "A selector only hands on other bindings. Prepare its choices.");
        } else if (target.kind == BindingKind.HANDED) {
            report.mistake(preparation, "A scope value must be ready when it is handed in.");
        }
    }

    private Node made(Declaration declaration, List<Declaration> own) {
        Key<?> key = declaration.key;
        List<Declaration> stages = new ArrayList<>(own);
        for (Declaration processor : postProcessors) {
            if (Objects.requireNonNull(processor.appliesTo).test(key)) {
                stages.add(processor);
            }
        }
        int left = declaration.onCreate.size() + stages.size();
        Node node = base(declaration, left == 0 ? declaration.kind : BindingKind.FACTORY);
        for (UserCode hook : declaration.onCreate) {
            node = wrapper(
                    new Node(key, --left == 0 ? declaration.kind : BindingKind.FACTORY, declaration, hook), node);
        }
        for (Declaration stage : ordered(key, stages)) {
            node = decorator(key, stage, node, --left == 0 ? declaration.kind : BindingKind.FACTORY);
        }
        node.lazy = declaration.lazy || superseded.contains(key);
        node.per = declaration.per;
        return node;
    }

    Node base(Declaration declaration, BindingKind kind) {
        Node node = graph.add(new Node(declaration.key, kind, declaration, declaration.factory));
        node.onClose = declaration.onClose;
        node.forAsker = declaration.forAsker;
        node.mayBeAbsent = declaration.mayBeAbsent;
        node.per = kind.needsScope() ? declaration.per : null;
        node.locals = declaration.taken;
        if (!node.locals.isEmpty()) {
            node.dependencies = new Node[node.locals.size()];
            Arrays.setAll(node.dependencies, i -> Node.placeholder(node.locals.get(i), Node.Source.ARGUMENT, i));
        }
        unlinked.add(node);
        return node;
    }

    private Node decorator(Key<?> key, Declaration stage, Node inner, BindingKind kind) {
        Node node = wrapper(new Node(key, kind, stage, stage.factory), inner);
        node.onClose = stage.onClose;
        node.locals = stage.locals();
        if (stage.appliesTo != null) {
            node.dependencies = new Node[] {inner, Node.ownKey(key)};
        }
        unlinked.add(node);
        return node;
    }

    private Node wrapper(Node node, Node inner) {
        node.wraps = true;
        node.mayBeAbsent = inner.mayBeAbsent;
        node.dependencies = new Node[] {inner};
        return graph.add(node);
    }

    private List<Declaration> take(Key<?> key) {
        return decorators.isEmpty() ? List.of() : Objects.requireNonNullElse(decorators.remove(key), List.of());
    }

    private List<Declaration> ordered(Key<?> key, List<Declaration> stages) {
        if (stages.size() < 2) {
            return stages;
        }
        List<Declaration> sorted = new ArrayList<>(stages);
        sorted.sort(Comparator.comparing((Declaration stage) -> !stage.prepares)
                .thenComparing(stage -> Objects.requireNonNull(stage.order)));
        for (int i = 1; i < sorted.size(); i++) {
            if (!sorted.get(i - 1).prepares && Objects.equals(sorted.get(i - 1).order, sorted.get(i).order)) {
                report.add(Problem.sameOrder(key, sorted.get(i - 1), sorted.get(i)));
            }
        }
        return sorted;
    }

    /** Tries the options on a builder that is never built. */
    private void checkPoolOptions(Declaration declaration) {
        PoolBuilder<Object> trial = Pool.builder(Object::new);
        for (var option : declaration.poolOptions) {
            try {
                option.accept(trial);
            } catch (IllegalArgumentException refused) {
                report.mistake(declaration, String.valueOf(refused.getMessage()));
            }
        }
    }
}
