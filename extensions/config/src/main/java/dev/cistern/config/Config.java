package dev.cistern.config;

import dev.cistern.container.Bindings;
import dev.cistern.container.Condition;
import dev.cistern.container.Key;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;

/**
 * Settings from several sources, of which later ones win. It is immutable and safe for any thread.
 *
 * <p>A key is dotted, and its case, hyphens and underscores do not matter. A value stays text until it is asked for as a
 * type. Reading throws {@link ConfigException} with everything that is missing or malformed, and {@link
 * IllegalArgumentException} for a type that cannot be read. Each read makes its result anew. The bindings that it gives are
 * immutable too. They read as a registry is built, and a container never closes what they provide.
 */
public final class Config {
    final Sources sources;
    private final View view;
    private final List<String> profiles;

    Config(Sources sources, View view, List<String> profiles) {
        this.sources = sources;
        this.view = view;
        this.profiles = profiles;
    }

    /** Begins a configuration with no sources. */
    public static ConfigBuilder builder() {
        return new ConfigBuilder();
    }

    /** A value, or a section as a record or Kotlin class. The key "" is the whole configuration. */
    public <T> T get(String key, Class<T> type) {
        return get(key, Key.of(type));
    }

    /** As {@link #get(String, Class)}, for a generic type such as {@code new Key<List<URI>>() {}}. */
    @SuppressWarnings("unchecked")
    public <T> T get(String key, Key<T> type) {
        return (T) Objects.requireNonNull(Conversion.read(sources, at(key), type.type(), false));
    }

    /** As {@link #get(String, Class)}, with a default for a key that is not set. A malformed value is still an error. */
    public <T> T get(String key, Class<T> type, T fallback) {
        return find(key, type).orElse(fallback);
    }

    /** As {@link #get(String, Class)}, but empty if the key is not set. */
    public <T> Optional<T> find(String key, Class<T> type) {
        return find(key, Key.of(type));
    }

    /** As {@link #get(String, Key)}, but empty if the key is not set. */
    @SuppressWarnings("unchecked")
    public <T> Optional<T> find(String key, Key<T> type) {
        return Optional.ofNullable((T) Conversion.read(sources, at(key), type.type(), true));
    }

    /** The keys under this one as a configuration, which is empty if there are none. */
    public Config section(String key) {
        return new Config(sources, at(key), profiles);
    }

    /** The profiles whose files were read. */
    public List<String> profiles() {
        return profiles;
    }

    /** Where the key's effective value stands, such as {@code app.yaml:3}, or empty if it has none. */
    public Optional<String> origin(String key) {
        return Optional.ofNullable(at(key).value()).map(Value::origin);
    }

    /**
     * One line for each key: its effective value, with secrets masked, and where that stands. System properties and
     * variables without a prefix appear only where they override another source. The form is for people, and may change.
     */
    public String explain() {
        StringBuilder lines = new StringBuilder();
        List<View> entries = sources.listed.at(view.key()).keys(true).stream()
                .map(view::at)
                .sorted(Comparator.comparing(View::key))
                .toList();
        for (View entry : entries) {
            Value value = entry.value();
            if (value != null) {
                lines.append(Problem.oneLine(entry.key() + " = " + shown(entry) + "  (" + value.origin() + ")"))
                        .append('\n');
            }
        }
        return lines.toString();
    }

    private String shown(View entry) {
        try {
            return sources.interpolation.text(entry).toString();
        } catch (ConfigException failure) {
            return "<" + failure.problems.get(0).what() + ">";
        }
    }

    /** As {@link #bind(String, Key)}. */
    public Bindings bind(String key, Class<?> type) {
        return bind(key, Key.of(type));
    }

    /** Bindings that provide a value or section as {@code target}. Its problems are reported with the registry's. */
    public Bindings bind(String key, Key<?> target) {
        return ConfigBindings.value(this, Objects.requireNonNull(key, "key"), Objects.requireNonNull(target, "target"));
    }

    /** The bindings that the key's value names. Any other value is reported with the registry's problems. */
    public Bindings choose(String key, Map<String, Bindings> choices) {
        return ConfigBindings.choice(this, at(key), null, new TreeMap<>(choices));
    }

    /** As {@link #choose(String, Key, Map)}. */
    public Bindings choose(String key, Class<?> provided, Map<String, Bindings> choices) {
        return choose(key, Key.of(provided), choices);
    }

    /** As {@link #choose(String, Map)}, but after a bad value, what each choice provides is not also reported as missing. */
    public Bindings choose(String key, Key<?> provided, Map<String, Bindings> choices) {
        return ConfigBindings.choice(
                this, at(key), Objects.requireNonNull(provided, "provided"), new TreeMap<>(choices));
    }

    /** Holds if the key has this value, read as the value's type. A malformed one is reported with the registry's problems. */
    public Condition has(String key, Object value) {
        Class<?> type = value instanceof Enum<?> constant ? constant.getDeclaringClass() : value.getClass();
        return active -> find(key, type).filter(value::equals).isPresent();
    }

    /**
     * Bindings that provide this configuration and activate its profiles. They also meet each need for a plain value with a
     * name, such as {@code String named "db.url"}, from the key or else the environment variable of that name.
     */
    public Bindings toBindings() {
        return new ConfigBindings(this);
    }

    View at(String key) {
        return view.at(Objects.requireNonNull(key, "key"));
    }
}
