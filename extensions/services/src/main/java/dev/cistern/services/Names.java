package dev.cistern.services;

import java.util.Locale;
import java.util.regex.Pattern;

/** Names on the wire, and others' text in messages. */
final class Names {
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9._-]{0,199}");
    private static final Pattern WORD_START = Pattern.compile("(?<=[a-z0-9])(?=[A-Z])|(?<=[A-Z])(?=[A-Z][a-z])");
    private static final Pattern UNPRINTABLE = Pattern.compile("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]");
    private static final int LONGEST_QUOTE = 1000;

    private Names() {}

    static String of(Class<?> type) {
        WireName given = type.getAnnotation(WireName.class);
        return checked(
                given != null
                        ? given.value()
                        : WORD_START
                                .matcher(type.getSimpleName())
                                .replaceAll("-")
                                .toLowerCase(Locale.ROOT));
    }

    static String checked(String name) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "\"" + printable(name)
                            + "\" cannot be a name on the wire, which is 1 to 200 ASCII letters, digits, dots, hyphens and underscores.");
        }
        return name;
    }

    static String printable(String text) {
        return UNPRINTABLE
                .matcher(text.substring(0, Math.min(text.length(), LONGEST_QUOTE)))
                .replaceAll("?");
    }
}
