package dev.cistern.jdbc.internal.settings;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/** Guesses which name was meant. */
final class Spelling {
    private static final int LONGEST_COMPARED = 80;
    private static final int SHORTEST_PART = 3;

    private Spelling() {}

    /** A sentence to append to a problem, or nothing. */
    static String hint(String name, Collection<String> known) {
        return nearest(name, known).map(meant -> " Did you mean " + meant + "?").orElse("");
    }

    /** Looks past case, hyphens and a prefix such as {@code spring.datasource.}. */
    private static Optional<String> nearest(String name, Collection<String> known) {
        if (name.length() > LONGEST_COMPARED) {
            return Optional.empty();
        }
        String typed = plain(name.substring(name.lastIndexOf('.') + 1));
        return known.stream()
                .filter(other -> isNear(typed, plain(other)))
                .min(Comparator.comparing((String other) -> distance(typed, plain(other)))
                        .thenComparing(Comparator.naturalOrder()));
    }

    private static boolean isNear(String typed, String known) {
        return (typed.length() >= SHORTEST_PART && known.contains(typed))
                || 2 * distance(typed, known) <= Math.max(typed.length(), known.length());
    }

    private static String plain(String name) {
        return name.toLowerCase(Locale.ROOT).replace("-", "").replace("_", "");
    }

    private static int distance(String a, String b) {
        int[] row = IntStream.rangeClosed(0, b.length()).toArray();
        for (int i = 1; i <= a.length(); i++) {
            int diagonal = row[0];
            row[0] = i;
            for (int j = 1; j <= b.length(); j++) {
                int replaced = diagonal + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                diagonal = row[j];
                row[j] = Math.min(replaced, Math.min(row[j], row[j - 1]) + 1);
            }
        }
        return row[b.length()];
    }
}
