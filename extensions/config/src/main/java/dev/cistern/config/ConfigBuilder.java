package dev.cistern.config;

import dev.cistern.container.Key;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Lists the sources of a {@link Config}, of which later ones win. Nothing is read before {@link #build}. Not thread-safe. */
public final class ConfigBuilder {
    private interface Source {
        List<Layer> read(List<String> profiles);
    }

    private final List<Source> sources = new ArrayList<>();
    private final List<Function<String, String>> ways = new ArrayList<>();
    private final Set<String> prefixes = new LinkedHashSet<>();
    private final Map<Class<?>, Function<String, ?>> converters = new HashMap<>();
    private final List<String> secrets = new ArrayList<>();
    private List<String> profiles = List.of();
    private @Nullable String profilesKey;
    private boolean hasEnvironment;

    ConfigBuilder() {}

    /**
     * A file that must exist, in the format that its name tells.
     *
     * @throws ConfigException if its name tells none
     */
    public ConfigBuilder file(Path file) {
        return file(file, Format.of(file.toString()));
    }

    /** A file that must exist, whatever its name. */
    public ConfigBuilder file(Path file, Format format) {
        return document(Document.file(file, Objects.requireNonNull(format, "format")), true);
    }

    /** As {@link #file(Path)}, if it exists. */
    public ConfigBuilder optionalFile(Path file) {
        return document(Document.file(file, Format.of(file.toString())), false);
    }

    /** A file on the class path that must exist, found by this thread's context class loader. */
    public ConfigBuilder resource(String name) {
        return document(Document.resource(name), true);
    }

    /** As {@link #resource}, if it exists. */
    public ConfigBuilder optionalResource(String name) {
        return document(Document.resource(name), false);
    }

    /** Keys that may be dotted, and values that may be maps and collections, or have placeholders. */
    public ConfigBuilder map(Map<String, ?> values) {
        Objects.requireNonNull(values, "values");
        return add(() -> Layer.ofMap("a map", values, Value.Kind.TEMPLATE, Node.Style.NESTED));
    }

    /**
     * A source of your own, in the form that {@link #map} takes, but with its values taken as they are.
     *
     * @param name says in messages where a value came from
     * @param load is called once by each {@link #build}, on its thread
     */
    public ConfigBuilder source(String name, Callable<? extends Map<String, ?>> load) {
        return source(name, Node.Style.NESTED, load);
    }

    ConfigBuilder source(String name, Node.Style style, Callable<? extends Map<String, ?>> load) {
        Objects.requireNonNull(name, "name");
        Objects.requireNonNull(load, "load");
        return add(() -> Layer.ofMap(name, loaded(name, load), Value.Kind.LITERAL, style));
    }

    private static Map<String, ?> loaded(String name, Callable<? extends Map<String, ?>> load) {
        try {
            return Objects.requireNonNull(load.call());
        } catch (Exception failure) {
            if (failure instanceof InterruptedException) {
                Thread.currentThread().interrupt();
            }
            ConfigException named = new ConfigException(
                    name + " cannot be read: " + failure.getClass().getName() + ".", "");
            named.initCause(failure);
            throw named;
        }
    }

    /** The JVM's system properties. */
    public ConfigBuilder systemProperties() {
        ways.add(key -> "with -D" + key);
        return add(() -> {
            Layer layer = new Layer("the system properties", Node.Style.FLAT);
            layer.ambient = true;
            for (String name : new TreeSet<>(System.getProperties().stringPropertyNames())) {
                // Another program's property is no reason to fail.
                if (name.length() <= Limits.KEY_CHARS && Names.split(name).size() <= Limits.NESTING) {
                    layer.put(
                            name,
                            new Value(System.getProperty(name, ""), "system property " + name, Value.Kind.LITERAL));
                }
            }
            return layer;
        });
    }

    /** All environment variables. One is found as its key is written, in upper case or in lower case. */
    public ConfigBuilder environment() {
        return environment("");
    }

    /** The environment variables with this prefix: under "APP", {@code APP_DB_POOL_SIZE} is {@code db.pool-size}. */
    public ConfigBuilder environment(String prefix) {
        return environment(prefix, System.getenv());
    }

    /** As {@link #environment(String)}, with these in place of the process's variables, also for placeholders. */
    public ConfigBuilder environment(String prefix, Map<String, String> variables) {
        String front = prefix.replaceFirst("_$", "");
        Map<String, String> fixed = Map.copyOf(variables);
        hasEnvironment = true;
        prefixes.add(front);
        ways.add(key -> "as " + Names.asVariable(Names.join(front, key)));
        return add(() -> variables(front, fixed));
    }

    private static Layer variables(String prefix, Map<String, String> variables) {
        List<Value> values = new ArrayList<>();
        new TreeMap<>(variables)
                .forEach((name, text) -> values.add(new Value(text, "variable " + name, Value.Kind.LITERAL, name)));
        Layer layer = Layer.ofVariables("the environment", prefix, values);
        layer.ambient = prefix.isEmpty();
        return layer;
    }

    /**
     * Arguments of the forms {@code --key=value}, {@code --key value} and, for a boolean, {@code --key}. Any other is an
     * error, unless it follows {@code --}.
     */
    public ConfigBuilder arguments(String... arguments) {
        List<String> fixed = List.of(arguments);
        ways.add(key -> "with --" + key);
        return add(() -> Arguments.read(fixed));
    }

    /** After each file or resource, also reads those of these profiles if they exist, such as {@code app-prod.yaml}. */
    public ConfigBuilder profiles(String... names) {
        profiles = List.of(names);
        return this;
    }

    /** As {@link #profiles}, with the names that this key lists. If it is not set, those given there count. */
    public ConfigBuilder profilesFrom(String key) {
        profilesKey = Objects.requireNonNull(key, "key");
        return this;
    }

    /** Masks these keys, and all under them, besides those whose names already say that they are secret. */
    public ConfigBuilder secrets(String... keys) {
        secrets.addAll(List.of(keys));
        return this;
    }

    /**
     * Reads a type of your own from text. An exception from the function means that the text is malformed. It is called at each
     * read, on the reader's thread, so it must be safe for several.
     */
    public <T> ConfigBuilder converter(Class<T> type, Function<String, ? extends T> parse) {
        converters.put(Key.of(type).rawType(), Objects.requireNonNull(parse, "parse"));
        return this;
    }

    /**
     * Reads the sources on this thread, and leaves no file open. Each call reads them anew, and later changes to a source or to
     * this builder do not reach the result.
     *
     * @throws ConfigException with the first problem of each source that cannot be read
     */
    public Config build() {
        Map<Source, List<Layer>> read = new HashMap<>();
        List<String> active = profiles;
        if (profilesKey != null) {
            active = assemble(List.of(), read)
                    .find(profilesKey, new Key<List<String>>() {})
                    .orElse(profiles);
        }
        return assemble(active, read);
    }

    private Config assemble(List<String> active, Map<Source, List<Layer>> read) {
        if (!active.stream().allMatch(profile -> profile.matches("[\\w-]{1,100}"))) {
            throw new ConfigException("A profile's name may have only letters, digits, hyphens and underscores.", "");
        }
        List<Layer> layers = new ArrayList<>();
        List<Problem> problems = new ArrayList<>();
        List<Throwable> causes = new ArrayList<>();
        for (Source source : sources) {
            try {
                layers.addAll(read.computeIfAbsent(source, unread -> unread.read(List.of())));
                layers.addAll(active.isEmpty() ? List.of() : source.read(active));
            } catch (ConfigException failure) {
                problems.addAll(failure.problems);
                Optional.ofNullable(failure.getCause()).ifPresent(causes::add);
            }
        }
        if (!problems.isEmpty()) {
            ConfigException all = new ConfigException(problems);
            causes.forEach(all::addSuppressed);
            throw all;
        }
        Layer environment = variables("", hasEnvironment ? Map.of() : System.getenv());
        Sources all =
                new Sources(layers, environment, new Scalars(converters), new Secrets(secrets), List.copyOf(ways));
        return new Config(all, all.root, active);
    }

    private ConfigBuilder document(Document document, boolean required) {
        ways.add(key -> "in " + document.name());
        sources.add(active -> active.isEmpty()
                ? document.read(required, prefixes)
                : active.stream()
                        .flatMap(profile -> document.of(profile).read(false, prefixes).stream())
                        .toList());
        return this;
    }

    private ConfigBuilder add(Supplier<Layer> layer) {
        sources.add(active -> active.isEmpty() ? List.of(layer.get()) : List.of());
        return this;
    }
}
