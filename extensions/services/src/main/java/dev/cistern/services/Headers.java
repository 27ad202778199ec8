package dev.cistern.services;

import java.util.Collections;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;

/** HTTP headers as a map that cannot be changed, and ignores the case of names. */
final class Headers {
    static final Map<String, String> NONE = copyOf(Map.of());
    static final String CONTENT_TYPE = "Content-Type";

    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9!#$%&'*+.^_`|~-]{1,200}");
    private static final Pattern OF_FRAMING = Pattern.compile("(?i)content-length|transfer-encoding|upgrade");

    private Headers() {}

    static Map<String, String> copyOf(Map<String, String> headers) {
        Map<String, String> copy = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        copy.putAll(headers);
        return Collections.unmodifiableMap(copy);
    }

    static Map<String, String> with(Map<String, String> headers, String name, String value) {
        if (!NAME.matcher(name).matches() || isOfFraming(name)) {
            throw new IllegalArgumentException("\"" + Names.printable(name) + "\" cannot be set as a header.");
        }
        if (!value.chars().allMatch(character -> character >= ' ' && character <= '~')) {
            throw new IllegalArgumentException("The value of the header " + name + " must be printable ASCII.");
        }
        Map<String, String> more = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        more.putAll(headers);
        more.put(name, value);
        return Collections.unmodifiableMap(more);
    }

    static boolean isOfFraming(String name) {
        return OF_FRAMING.matcher(name).matches();
    }

    /** Without its parameters, in lower case, and empty if there is none. */
    static String mediaType(Map<String, String> headers) {
        String type = headers.getOrDefault(CONTENT_TYPE, "");
        int end = type.indexOf(';');
        return (end < 0 ? type : type.substring(0, end)).strip().toLowerCase(Locale.ROOT);
    }
}
