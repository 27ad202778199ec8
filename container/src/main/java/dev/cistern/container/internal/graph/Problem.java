package dev.cistern.container.internal.graph;

import dev.cistern.container.Current;
import dev.cistern.container.Key;
import dev.cistern.container.Lifespan;
import dev.cistern.container.Provider;
import dev.cistern.container.WiringException;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.Text;
import dev.cistern.container.internal.Types;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** One thing wrong with the graph, worded the same whether validation or a running factory found it. */
public record Problem(String title, List<String> details) {
    /** A longer path is shown by its two ends. */
    private static final int LONGEST_PATH = 40;

    public static Problem missing(Key<?> key, List<List<Node>> neededBy, List<String> places, String hint) {
        List<String> details = new ArrayList<>();
        neededBy.forEach(path -> details.add("needed by  " + path(path, " <- ")));
        details.addAll(places);
        details.add(hint);
        return new Problem("Nothing provides " + key + ".", details);
    }

    /** The path leads from a binding whose factory gave null to whoever needed an instance. */
    public static Problem absent(List<Node> path) {
        return new Problem(
                path.get(0).key + " is absent: its factory gave null.",
                List.of(
                        "path  " + path(path, " <- "),
                        "Take it as a nullable parameter or an Optional, or ask with getOrNull or find."));
    }

    /** The first and last node of the cycle are the same. */
    public static Problem cycle(List<Node> cycle) {
        return new Problem(
                cycle.get(0).key + " depends on itself.",
                List.of(
                        "cycle  " + path(cycle, " -> "),
                        "Move what they share into a binding of its own, or let one take a Provider of the other."));
    }

    /** The path leads from a binding to a shorter-lived one. */
    public static Problem captive(List<Node> path) {
        Node keeper = path.get(0);
        Node kept = path.get(path.size() - 1);
        String fix = kept.kind == BindingKind.LEASED
                ? "Take " + lender(kept) + " and borrow from it, or make "
                : kept.per instanceof Lifespan
                        ? "Take a Provider of it, or make "
                        : kept.kind == BindingKind.HANDED
                                ? "Pass it as an argument, or make "
                                : "Make " + kept.key + " a single or a factory, or make ";
        if (!(kept.per instanceof Lifespan)) {
            for (Node step : path) {
                if (step.source == Node.Source.PROVIDER && step.key.rawType() == Provider.class) {
                    fix = "To reach the object of each caller's scope, take "
                            + step.deferred.get(0).key.wrappedIn(Current.class) + " in place of the Provider. Or make ";
                }
            }
        }
        String who = keeper.per != null
                ? keeper.key + ", which " + lives(keeper) + ","
                : "The " + (keeper.kind == BindingKind.POOLED ? "pooled " : "singleton ") + keeper.key;
        return new Problem(
                who + " would keep " + kept.key + ", which " + lives(kept) + ".",
                List.of(
                        "path  " + path(path, " -> "),
                        fix + keeper.key + (keeper.per == null ? " scoped." : " live no longer.")));
    }

    /** What is wrong with keeping the key's instance for the container's life, if anything. */
    static @Nullable Problem ofKeeping(Graph graph, Key<?> key, String place, String fixIfScoped) {
        Node node = graph.find(key);
        if (node == null) {
            Key<?> absent = Objects.requireNonNullElse(Graph.wrappedBy(key), key);
            return missing(absent, List.of(), List.of(place), Suggestions.forMissing(absent, graph.keys()));
        }
        List<Node> path = GraphValidator.pathToScoped(node);
        if (path.isEmpty()) {
            return null;
        }
        Node kept = path.get(path.size() - 1);
        return new Problem(
                kept.key + " " + lives(kept) + ", but would be kept for as long as the container.",
                List.of(place, "path  " + path(path, " -> "), fixIfScoped));
    }

    private static String lives(Node node) {
        if (node.per == null) {
            return (node.kind == BindingKind.LEASED ? "is leased" : "lives") + " for one scope";
        }
        return "lives for one " + Text.scope(node.per) + (node.per instanceof Lifespan ? "" : " scope");
    }

    /** The path leads to a binding for which none of the scopes around the request will do. */
    public static Problem wrongScope(List<Node> path) {
        Node needed = path.get(path.size() - 1);
        return needed.kind == BindingKind.HANDED
                ? new Problem(
                        needed.key + " was not handed to this scope or one around it.",
                        List.of(
                                "path  " + path(path, " -> "),
                                "Hand it in as the scope opens, with ScopeOptions.with or handing."))
                : new Problem(
                        needed.key + " " + lives(needed) + ", but was asked for outside any.",
                        List.of("path  " + path(path, " -> "), "Ask for it inside a scope opened with that name."));
    }

    public static Problem noCurrentScope(Node wanted) {
        return new Problem(
                wanted.key.wrappedIn(Current.class) + " was asked outside any scope.",
                List.of(
                        "Ask it inside inScope or withScope. A scope from openScope is no thread's current one, and a singleton is made outside all."));
    }

    public static Problem noSpan(Node node) {
        return new Problem(
                node + " " + lives(node) + ", but none is current.",
                List.of("Ask for it where Lifespan.current() gives a value."));
    }

    public static Problem notHandedHere(Key<?> key, @Nullable Object scopeName) {
        return new Problem(
                key + " cannot be handed to this scope.",
                List.of(
                        scopeName == null
                                ? "Declare it with scopeValue, or hand it in under the key that is declared."
                                : "It belongs to scopes named " + Text.name(scopeName) + "."));
    }

    static Problem nestedInItself(Object scopeName) {
        return new Problem(
                "The scope " + Text.name(scopeName) + " is declared to lie inside itself.",
                List.of("Remove one of the calls of nest."));
    }

    static Problem sameOrder(Key<?> key, Declaration one, Declaration other) {
        List<String> sites =
                Stream.of(one, other).map(each -> each.site.toString()).sorted().toList();
        return new Problem(
                key + " has two decorators of order " + one.order + ".",
                List.of(
                        "declared at  " + String.join(", ", sites),
                        "Give them different orders: the lower lies inside."));
    }

    /** The path leads from what was asked of the container to a scoped or leased binding. */
    public static Problem noScope(List<Node> path) {
        Node needed = path.get(path.size() - 1);
        boolean leased = needed.kind == BindingKind.LEASED;
        return new Problem(
                needed.key + " " + lives(needed) + ", but was asked for outside any.",
                List.of(
                        "path  " + path(path, " -> "),
                        "Ask for it in a scope (inScope or withScope)"
                                + (leased ? ", or borrow from " + lender(needed) + "." : ".")));
    }

    /** The path leads from a factory binding that nobody retains to what would need closing. */
    public static Problem unowned(List<Node> path) {
        return new Problem(
                path.get(path.size() - 1).key + " needs closing, but outside a scope nobody would keep it.",
                List.of(
                        "path  " + path(path, " -> "),
                        "Ask for " + path.get(0).key + " in a scope (inScope or withScope), which closes it."));
    }

    public static Problem tooDeep(List<Node> path, int limit) {
        return new Problem(
                "Factories ask for each other more than " + limit + " deep.",
                List.of(
                        "path  " + path(path, " -> "),
                        "Declare the dependencies, with from(…) or a reference: those have no limit."));
    }

    public static String lender(Node lease) {
        Key<?> declared = Objects.requireNonNull(Objects.requireNonNull(lease.declaration).target);
        // The lender's own key says more than a second key that leads to it.
        return Types.shortName((lease.dependencies.length == 1 ? lease.dependencies[0].key : declared).type());
    }

    public static String path(List<Node> nodes, String arrow) {
        List<Node> declared = new ArrayList<>();
        for (Node node : nodes) {
            if (node.declaration != null
                    && (declared.isEmpty() || !isSameBinding(declared.get(declared.size() - 1), node))) {
                declared.add(node);
            }
        }
        List<String> steps = new ArrayList<>();
        int hidden = declared.size() - LONGEST_PATH;
        for (int i = 0; i < declared.size(); i++) {
            if (hidden > 0 && i == LONGEST_PATH / 2) {
                steps.add("… " + hidden + " more …");
                i += hidden;
            }
            steps.add(declared.get(i).toString());
        }
        return String.join(arrow, steps);
    }

    /** A binding's hooks have nodes of their own, but are not steps of a path. */
    private static boolean isSameBinding(Node one, Node other) {
        return one != other && one.declaration == other.declaration && one.key.equals(other.key);
    }

    public WiringException toException() {
        return Access.get().wiringException(render("  "));
    }

    String render(String indent) {
        StringBuilder text = new StringBuilder(title);
        details.forEach(detail -> text.append('\n').append(indent).append(detail));
        return text.toString();
    }
}
