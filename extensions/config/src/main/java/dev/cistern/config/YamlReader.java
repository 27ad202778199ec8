package dev.cistern.config;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.common.Anchor;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.CollectionEndEvent;
import org.snakeyaml.engine.v2.events.CollectionStartEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.MappingStartEvent;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;
import org.snakeyaml.engine.v2.parser.ParserImpl;
import org.snakeyaml.engine.v2.scanner.StreamReader;

/** Reads YAML from the parser's events, so that no scalar is given a type and no object is ever constructed. */
final class YamlReader {
    private static final Pattern NULL = Pattern.compile("|~|null|Null|NULL");
    private static final Pattern HARMLESS_TAG =
            Pattern.compile("!|tag:yaml\\.org,2002:(str|int|float|bool|null|map|seq|timestamp)");

    private final String source;
    private final Iterator<Event> events;
    private final Map<Anchor, Object> anchored = new HashMap<>();
    private int entries;

    private YamlReader(String text, String source) {
        this.source = source;
        // The parser copies all of a long scalar each time that it fills its buffer.
        LoadSettings settings = LoadSettings.builder()
                .setCodePointLimit(Limits.FILE_BYTES)
                .setBufferSize(text.length() + 2)
                .build();
        // The package of the shorter Parse is not exported, so it fails on the module path.
        this.events = new ParserImpl(settings, new StreamReader(settings, text));
    }

    static Layer read(String text, String source) {
        try {
            return new YamlReader(text, source).documents();
        } catch (MarkedYamlEngineException malformed) {
            String problem = String.valueOf(malformed.getProblem());
            String reason =
                    problem.startsWith("found character") ? "a key or value begins with a reserved character" : problem;
            // An open quote is noticed only at the end of the file.
            boolean unclosed = String.valueOf(malformed.getContext()).contains("quoted scalar");
            throw new ConfigException(
                    at(source, unclosed ? malformed.getContextMark() : malformed.getProblemMark())
                            + " is not valid YAML: "
                            + Secrets.withoutQuotes(
                                    reason.replaceFirst("(,| but| alias| handle|(?<=escape character)) .*", ""))
                            + ".",
                    problem.contains("TAB") ? "Indent with spaces, not tabs." : Decoding.hint(text));
        } catch (YamlEngineException | IllegalArgumentException malformed) {
            throw new ConfigException(
                    source + " is not valid YAML: it has a character or escape that YAML does not allow.", "");
        }
    }

    private Layer documents() {
        Layer layer = new Layer(source, Node.Style.NESTED);
        boolean read = false;
        while (events.hasNext()) {
            if (!(events.next() instanceof NodeEvent start)) {
                continue;
            }
            Object document = node(start, 0);
            if (document instanceof Value value && value.kind() == Value.Kind.NOTHING) {
                continue;
            }
            if (read) {
                throw new ConfigException(
                        at(start) + " begins a second document.", "Give each profile a file of its own.");
            }
            if (!(document instanceof Map<?, ?> section)) {
                throw new ConfigException(
                        at(start) + " must begin with a key.", "Write key: value, with a space after the colon.");
            }
            layer.putAll(section);
            read = true;
        }
        return layer;
    }

    private Object node(NodeEvent start, int depth) {
        Limits.checkNesting(depth, at(start));
        Limits.checkKeys(++entries, source);
        if (start instanceof AliasEvent alias) {
            Object earlier = anchored.get(alias.getAlias());
            if (earlier == null) {
                throw new ConfigException(
                        at(start) + " has an alias with no finished anchor before it.",
                        "Quote a value that begins with *.");
            }
            return earlier;
        }
        Optional<String> tag =
                start instanceof ScalarEvent scalar ? scalar.getTag() : ((CollectionStartEvent) start).getTag();
        if (tag.isPresent() && !HARMLESS_TAG.matcher(tag.get()).matches()) {
            throw new ConfigException(
                    at(start) + " has a tag, and a file cannot choose types.", "Quote a value that begins with !.");
        }
        Object node = start instanceof ScalarEvent scalar
                ? value(scalar)
                : start instanceof MappingStartEvent ? section(depth) : list(depth);
        start.getAnchor().ifPresent(anchor -> anchored.put(anchor, node));
        return node;
    }

    private Value value(ScalarEvent scalar) {
        boolean nothing = scalar.isPlain()
                && scalar.getTag().filter(tag -> !tag.endsWith(":null")).isEmpty()
                && NULL.matcher(scalar.getValue()).matches();
        return new Value(scalar.getValue(), at(scalar), nothing ? Value.Kind.NOTHING : Value.Kind.TEMPLATE);
    }

    private List<Object> list(int depth) {
        List<Object> items = new ArrayList<>();
        for (Event next = events.next(); !(next instanceof CollectionEndEvent); next = events.next()) {
            items.add(new Layer.Placed(node((NodeEvent) next, depth + 1), at(next)));
        }
        return items;
    }

    private Map<Object, Object> section(int depth) {
        Map<Object, Object> own = new LinkedHashMap<>();
        Map<Object, Object> merged = new LinkedHashMap<>();
        for (Event next = events.next(); !(next instanceof CollectionEndEvent); next = events.next()) {
            if (!(node((NodeEvent) next, depth + 1) instanceof Value key)) {
                throw new ConfigException(
                        at(next) + " has a key that is not text.", "Quote a value that begins with {.");
            }
            Limits.checkKeyLength(key.text().length(), key.origin());
            Object content = node((NodeEvent) events.next(), depth + 1);
            if (next instanceof ScalarEvent scalar
                    && scalar.isPlain()
                    && key.text().equals("<<")) {
                merge(content instanceof List<?> several ? several : List.of(content), merged, key);
            } else if (own.put(key.text(), new Layer.Placed(content, key.origin())) != null) {
                throw new ConfigException(
                        key.text() + " (" + key.origin() + ") is given twice in its section.", "Keep one.");
            }
        }
        merged.putAll(own);
        return merged;
    }

    private void merge(List<?> sections, Map<Object, Object> into, Value key) {
        for (Object one : sections) {
            Object content = one instanceof Layer.Placed placed ? placed.content() : one;
            if (!(content instanceof Map<?, ?> section)) {
                throw new ConfigException(key.origin() + " merges something that is not a section.", "");
            }
            entries += section.size();
            Limits.checkKeys(entries, source);
            section.forEach(into::putIfAbsent);
        }
    }

    private String at(Event event) {
        return at(source, event.getStartMark());
    }

    private static String at(String source, Optional<Mark> mark) {
        return source + mark.map(known -> ":" + (known.getLine() + 1)).orElse("");
    }
}
