package dev.cistern.cache;

import java.nio.charset.StandardCharsets;
import java.util.HexFormat;
import java.util.Objects;

/** The rules for names that a store is given. */
final class Names {
    private static final int MAX_LENGTH = 200;

    private Names() {}

    static String check(String what, String name) {
        if (Objects.requireNonNull(name, what).isBlank() || name.length() > MAX_LENGTH) {
            throw new IllegalArgumentException(
                    "A " + what + " must not be blank or longer than " + MAX_LENGTH + " characters.");
        }
        // Databases refuse or replace these, which could make two names one.
        if (name.codePoints().anyMatch(c -> Character.isISOControl(c) || Character.getType(c) == Character.SURROGATE)) {
            throw new IllegalArgumentException("A " + what + " must hold no control character and no lone surrogate.");
        }
        return name;
    }

    /** The name itself if it fits, and otherwise its beginning and its hash. */
    static String shortened(String name) {
        if (name.length() <= MAX_LENGTH) {
            return name;
        }
        String hash = HexFormat.of().formatHex(KeyEncoder.sha256().digest(name.getBytes(StandardCharsets.UTF_8)));
        int end = MAX_LENGTH - hash.length() - 1;
        return name.substring(0, Character.isLowSurrogate(name.charAt(end)) ? end - 1 : end) + "#" + hash;
    }
}
