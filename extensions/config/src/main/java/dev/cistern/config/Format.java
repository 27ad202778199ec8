package dev.cistern.config;

import java.util.Locale;

/** The formats of files. Later releases may add some. */
public enum Format {
    /** YAML 1.2: one document, with aliases and no tags but the standard ones. */
    YAML,
    /** TOML, whose values have no line in messages. */
    TOML,
    /** JSON, with comments and trailing commas allowed. */
    JSON,
    /** Sections in brackets, and lines of {@code key = value} or {@code key: value}. */
    INI,
    /** As {@link java.util.Properties} reads it, except that a backslash which escapes nothing is an error. */
    PROPERTIES,
    /** Lines of {@code NAME=value}, which count as environment variables. */
    ENV;

    static Format of(String path) {
        String name = path.substring(Math.max(path.lastIndexOf('/'), path.lastIndexOf('\\')) + 1)
                .toLowerCase(Locale.ROOT);
        String extension = name.substring(name.lastIndexOf('.') + 1);
        for (Format format : values()) {
            if (format.name().equalsIgnoreCase(extension.equals("yml") ? "yaml" : extension)) {
                return format;
            }
        }
        if (name.startsWith(".env.")) {
            return ENV;
        }
        throw new ConfigException(
                "The name of " + path + " does not tell its format.",
                "End it in .yaml, .yml, .toml, .json, .ini, .properties or .env.");
    }
}
