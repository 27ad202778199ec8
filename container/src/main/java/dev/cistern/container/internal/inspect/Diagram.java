package dev.cistern.container.internal.inspect;

import dev.cistern.container.Key;
import dev.cistern.container.internal.Text;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.graph.GraphSearch;
import dev.cistern.container.internal.graph.LambdaEdge;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.runtime.DefaultContainer;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.BinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A container's bindings as boxes and arrows, in an order that declaration order does not affect. */
public final class Diagram {
    private enum Arrow {
        DECLARED("-->", ""),
        ASKS("-->|asks|", " [label=\"asks\"]"),
        DEFERRED("-.->|later|", " [style=dashed, label=\"later\"]"),
        MAY_ASK("-.->|may ask|", " [style=dashed, label=\"may ask\"]"),
        SEEN("==>|seen|", " [style=bold, label=\"seen\"]");

        final String mermaid;
        final String dot;

        Arrow(String mermaid, String dot) {
            this.mermaid = mermaid;
            this.dot = dot;
        }

        static Arrow of(LambdaEdge edge) {
            return switch (edge.ask().timing()) {
                case ALWAYS -> ASKS;
                case SOMETIMES -> MAY_ASK;
                case LATER -> DEFERRED;
            };
        }
    }

    /** A binding's hooks share its box. */
    private record Box(Key<?> key, Declaration declaration) {
        static Box of(Node node) {
            return new Box(node.key, Objects.requireNonNull(node.declaration));
        }

        String kind() {
            if (declaration.order != null) {
                return declaration.prepares ? "preparation" : "decorator " + declaration.order;
            }
            if (!key.equals(declaration.key)) {
                return declaration.kind == BindingKind.POOLED ? "pool" : "factory with arguments";
            }
            String kind = declaration.contributions != null
                    ? "collection"
                    : declaration.selector ? "selector" : declaration.kind.word;
            return (declaration.lazy ? "lazy " : "")
                    + kind
                    + (declaration.per == null ? "" : " per " + Text.scope(declaration.per));
        }
    }

    private final Map<Box, Map<Box, Arrow>> arrows = new HashMap<>();
    private final Map<Box, Integer> numbers = new LinkedHashMap<>();

    public Diagram(DefaultContainer container) {
        // What the DSL binds by itself is shown only where it is used.
        List<Node> roots = container.graph.nodes.stream()
                .filter(node -> !Objects.requireNonNull(node.declaration).forAsker && !node.declaration.requirement)
                .toList();
        Function<Node, List<Node>> all = node -> Stream.of(
                        node.deferred.stream(),
                        container.observed.needs(node).stream(),
                        LambdaEdge.from(node).stream().map(LambdaEdge::target))
                .flatMap(Function.identity())
                .toList();
        for (List<Node> group : GraphSearch.groups(roots, all)) {
            for (Node node : group) {
                if (node.declaration != null) {
                    Box box = Box.of(node);
                    arrows.putIfAbsent(box, new HashMap<>());
                    connect(box, node.needs(), Arrow.DECLARED);
                    connect(box, node.deferred, Arrow.DEFERRED);
                    connect(box, container.observed.needs(node), Arrow.SEEN);
                    LambdaEdge.from(node).forEach(edge -> connect(box, List.of(edge.target()), Arrow.of(edge)));
                }
            }
        }
        arrows.keySet().stream()
                .sorted(Comparator.comparing((Box box) -> box.key().toString()).thenComparing(Box::kind))
                .forEach(box -> numbers.put(box, numbers.size()));
    }

    private void connect(Box from, List<Node> targets, Arrow arrow) {
        for (Node target : targets) {
            if (target.declaration == null) {
                connect(from, target.needs(), arrow);
                connect(from, target.deferred, Arrow.DEFERRED);
            } else if (!from.equals(Box.of(target))) {
                Objects.requireNonNull(arrows.get(from))
                        .merge(Box.of(target), arrow, BinaryOperator.minBy(Comparator.naturalOrder()));
            }
        }
    }

    public String mermaid() {
        return render(
                "flowchart LR\n",
                box -> "[\"" + entities(box.key().toString()) + "<br/><i>" + entities(box.kind()) + "</i>\"]",
                (arrow, to) -> " " + arrow.mermaid + " " + to,
                "");
    }

    public String dot() {
        return render(
                "digraph cistern {\n  rankdir=LR\n  node [shape=box]\n",
                box -> " [label=\"" + escaped(box.key().toString()) + "\\n" + escaped(box.kind()) + "\"]",
                (arrow, to) -> " -> " + to + arrow.dot,
                "}\n");
    }

    private String render(
            String head, Function<Box, String> label, BiFunction<Arrow, String, String> link, String tail) {
        StringBuilder text = new StringBuilder(head);
        numbers.forEach((box, number) ->
                text.append("  n").append(number).append(label.apply(box)).append('\n'));
        numbers.forEach((box, number) -> {
            Map<Integer, Arrow> sorted = new TreeMap<>();
            arrows.getOrDefault(box, Map.of()).forEach((to, arrow) -> sorted.put(numbers.get(to), arrow));
            sorted.forEach((to, arrow) -> text.append("  n")
                    .append(number)
                    .append(link.apply(arrow, "n" + to))
                    .append('\n'));
        });
        return text + tail;
    }

    /** Mermaid reads HTML, Markdown and its own directives in a label, so all but letters and digits are spelled out. */
    private static String entities(String text) {
        return text.codePoints()
                .mapToObj(c -> c == ' ' || Character.isLetterOrDigit(c) ? Character.toString(c) : "#" + c + ";")
                .collect(Collectors.joining())
                // Mermaid takes even a spelled-out backslash and an n for a line break.
                .replace("#92;n", "#92;<span></span>n");
    }

    private static String escaped(String text) {
        return text.replace("\\", "\\\\").replace("\"", "\\\"").replace("&", "&amp;");
    }
}
