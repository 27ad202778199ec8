package dev.cistern.config;

import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * One key in all sources at once. Sources are merged as they are read and not beforehand, because only the wanted type
 * can tell where a variable's name divides into sections.
 *
 * @param key as the program spells it
 * @param nodes the strongest first
 */
record View(String key, List<Node> nodes) {
    private static final Pattern INDEX = Pattern.compile("0|[1-9]\\d{0,8}");

    static View of(List<Layer> weakestFirst) {
        List<Node> roots = new ArrayList<>();
        weakestFirst.forEach(layer -> roots.add(0, layer.root));
        return new View("", roots);
    }

    static View of(String key, Value value) {
        Node node = new Node(key, Node.Style.FLAT, value.origin());
        node.values.add(value);
        return new View(key, List.of(node));
    }

    View at(String dotted) {
        return at(dotted.isEmpty() ? List.of() : Names.split(dotted));
    }

    View at(List<String> path) {
        View view = this;
        for (String part : path) {
            view = view.child(part);
        }
        return view;
    }

    View child(String name) {
        List<Node> found = new ArrayList<>();
        for (Node node : merged()) {
            node.find(Names.plain(name), found);
        }
        return new View(Names.join(key, name), found);
    }

    /** Sections merge, but a list or a nested format's value replaces all that is weaker. A null hides a list. */
    private List<Node> merged() {
        boolean unset = false;
        for (int i = 0; i < nodes.size(); i++) {
            Node node = nodes.get(i);
            if (unset && node.list) {
                return nodes.subList(0, i);
            }
            unset |= !node.values.isEmpty() && !hasText(node);
            if (node.list || (node.style == Node.Style.NESTED && hasText(node))) {
                return nodes.subList(0, i + 1);
            }
        }
        return nodes;
    }

    private static boolean hasText(Node node) {
        return !node.values.isEmpty() && node.values.get(0).kind() != Value.Kind.NOTHING;
    }

    /** The strongest node that says what this key is, rather than only having keys under it. Null after a null. */
    @Nullable
    Node deciding() {
        for (Node node : nodes) {
            if (!node.values.isEmpty()) {
                return hasText(node) ? node : null;
            }
            if (node.whole) {
                return node;
            }
        }
        return null;
    }

    @Nullable
    Value value() {
        Node node = deciding();
        if (node == null || node.values.isEmpty()) {
            return null;
        }
        // As written, else in upper case, which sorts first.
        return Collections.min(
                node.values,
                Comparator.comparing((Value value) -> !value.name().equals(key)).thenComparing(Value::name));
    }

    /** Whether any source has keys under this one. */
    boolean hasChildren() {
        return merged().stream().anyMatch(node -> !node.children.isEmpty());
    }

    /** The length of the list that the nodes stronger than any text make of this, or -1 if they make none. */
    int length() {
        int length = -1;
        for (Node node : merged()) {
            for (String name : node.children.keySet()) {
                if (INDEX.matcher(name).matches()) {
                    length = Math.max(length, Integer.parseInt(name) + 1);
                }
            }
            if (node.list) {
                return Math.max(length, 0);
            }
            if (!node.values.isEmpty() || (node.whole && length < 0)) {
                break;
            }
        }
        return length;
    }

    /**
     * The paths of the keys under this, relative to it and in the order of the weakest source.
     *
     * @param toValues whether to go down to the values, as in {@code com.example.Level}, or to stop at sections
     */
    List<List<String>> keys(boolean toValues) {
        Map<String, List<String>> byPlain = new LinkedHashMap<>();
        List<Node> weakestFirst = new ArrayList<>(merged());
        Collections.reverse(weakestFirst);
        weakestFirst.stream()
                .filter(node -> node.style != Node.Style.VARIABLES)
                .forEach(node -> collect(node, List.of(), toValues, byPlain));
        // Variables come last, since they should take the spelling of a key that they override.
        Set<String> known =
                byPlain.keySet().stream().map(key -> key.replace(".", "")).collect(Collectors.toSet());
        weakestFirst.stream()
                .filter(node -> node.style == Node.Style.VARIABLES)
                .forEach(node -> collectVariables(node, "", toValues, known, byPlain));
        return List.copyOf(byPlain.values());
    }

    private static void collect(Node node, List<String> front, boolean toValues, Map<String, List<String>> found) {
        for (Node child : node.children.values()) {
            List<String> path = new ArrayList<>(front);
            path.add(child.name);
            boolean ends = toValues ? !child.values.isEmpty() : child.whole || child.style == Node.Style.FLAT;
            if (ends) {
                found.putIfAbsent(path.stream().map(Names::plain).collect(Collectors.joining(".")), path);
            }
            if (toValues || !ends) {
                collect(child, path, toValues, found);
            }
        }
    }

    private static void collectVariables(
            Node node, String front, boolean toValues, Set<String> known, Map<String, List<String>> found) {
        for (Node word : node.children.values()) {
            String name = front + word.name;
            String plain = Names.plain(name);
            boolean ends =
                    toValues ? !word.values.isEmpty() : known.contains(plain) || !leadsToKnown(word, plain, known);
            if (ends && !known.contains(plain)) {
                found.putIfAbsent(plain, List.of(name));
            }
            if (toValues || !ends) {
                collectVariables(word, name + "_", toValues, known, found);
            }
        }
    }

    private static boolean leadsToKnown(Node word, String plain, Set<String> known) {
        return word.children.entrySet().stream()
                .anyMatch(next -> known.contains(plain + next.getKey())
                        || leadsToKnown(next.getValue(), plain + next.getKey(), known));
    }

    /** The key, and where it stands if it does. */
    @Override
    public String toString() {
        Value value = value();
        String name = key.isEmpty() ? "The configuration" : key;
        if (value != null) {
            return name + " (" + value.origin() + ")";
        }
        return nodes.isEmpty() || key.isEmpty() ? name : name + " (" + nodes.get(0).origin + ")";
    }
}
