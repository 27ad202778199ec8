package dev.cistern.config;

import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads {@code NAME=value} lines, with {@code export}, comments, and quotes that may span lines. */
final class EnvReader {
    private static final Pattern SKIPPED = Pattern.compile("\\h*+(#[^\\n]*+)?+(\\n|\\z)");
    private static final Pattern NAME = Pattern.compile("\\h*+(?:export\\h++(?!=))?+([A-Za-z_][\\w.-]*+)\\h*+=");
    private static final Pattern QUOTE = Pattern.compile("\\h*+([\"'])");
    private static final Pattern REST = Pattern.compile("([^\\n]*+)\\n?");
    private static final Pattern COMMENT = Pattern.compile("\\h#");

    private final String text;
    private final String source;
    private int position;
    private int line = 1;

    private EnvReader(String text, String source) {
        this.text = text;
        this.source = source;
    }

    static Collection<Value> read(String text, String source) {
        EnvReader reader = new EnvReader(text, source);
        Map<String, Value> byName = new LinkedHashMap<>();
        while (reader.position < text.length()) {
            if (reader.take(SKIPPED) == null) {
                Value value = reader.entry();
                byName.put(value.name(), value);
            }
        }
        return byName.values();
    }

    private Value entry() {
        String origin = source + ":" + line;
        Matcher name = take(NAME);
        if (name == null) {
            throw new ConfigException(origin + " is neither NAME=value nor a comment.", "");
        }
        Limits.checkKeyLength(name.group(1).length(), origin);
        Matcher quote = take(QUOTE);
        if (quote == null) {
            String rest = Objects.requireNonNull(take(REST)).group(1);
            return new Value(
                    Decoding.trim(COMMENT.split(rest, 2)[0]), origin, Value.Kind.SHELL_TEMPLATE, name.group(1));
        }
        boolean literal = quote.group(1).equals("'");
        String value = quoted(literal ? '\'' : '"', origin);
        if (take(SKIPPED) == null) {
            throw new ConfigException(
                    source + ":" + line + " goes on after the closing quote of the value from " + origin + ".", "");
        }
        return new Value(value, origin, literal ? Value.Kind.LITERAL : Value.Kind.SHELL_TEMPLATE, name.group(1));
    }

    private String quoted(char quote, String origin) {
        StringBuilder value = new StringBuilder();
        for (int i = position; i < text.length(); i++) {
            char next = text.charAt(i);
            if (next == quote) {
                advanceTo(i + 1);
                return value.toString();
            }
            // In "C:\new" the backslashes are meant.
            boolean path = value.length() >= 2
                    && value.charAt(1) == ':'
                    && text.startsWith(":\\", position + 1)
                    && !text.startsWith(":\\\\", position + 1);
            int escape = quote == '"' && next == '\\' && !path && i + 1 < text.length()
                    ? "nrt\"\\$".indexOf(text.charAt(i + 1))
                    : -1;
            if (escape < 0) {
                value.append(next);
            } else {
                i++;
                // A dollar must neither open a placeholder nor escape the next one.
                value.append(
                        text.charAt(i) == '$'
                                ? "${:$}".repeat(cutDollars(value) + 1)
                                : String.valueOf("\n\r\t\"\\$".charAt(escape)));
            }
        }
        throw new ConfigException(origin + " opens a quote that is never closed.", "");
    }

    /** Takes the dollars off the end and counts them, since they would escape a placeholder that follows. */
    private static int cutDollars(StringBuilder value) {
        int before = value.length();
        while (!value.isEmpty() && value.charAt(value.length() - 1) == '$') {
            value.setLength(value.length() - 1);
        }
        return before - value.length();
    }

    private @Nullable Matcher take(Pattern pattern) {
        Matcher matcher = pattern.matcher(text).region(position, text.length());
        if (!matcher.lookingAt()) {
            return null;
        }
        advanceTo(matcher.end());
        return matcher;
    }

    private void advanceTo(int end) {
        for (; position < end; position++) {
            line += text.charAt(position) == '\n' ? 1 : 0;
        }
    }
}
