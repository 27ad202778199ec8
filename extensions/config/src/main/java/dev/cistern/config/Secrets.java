package dev.cistern.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.HashSet;
import java.util.Locale;
import java.util.Objects;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Decides what must not be shown. */
final class Secrets {
    static final String MASK = "***";

    /** A longer one is left out. Searching it would be slow, and a cut could split a secret. */
    private static final int LONGEST_COMPLAINT = 1000;

    private static final String WORDS = "passw(or)?d|passphrase|pwd|secret|token|credential|authorization|dsn";
    private static final Pattern NAME = Pattern.compile(WORDS
            + "|(pass|(^|_)(pw|pin|keys?|salt|auth|cookie))[_\\d]*+$"
            + "|(api|access|private|signing|encryption|license)_?key");

    /**
     * A parameter of a URL or connection string, a field of embedded JSON, a header's value or a PEM block. The whole value
     * is masked, since the secret's end depends on the quoting.
     */
    private static final Pattern INSIDE = Pattern.compile("(?:" + WORDS + "|key|sig)\\w{0,20}+[\"']?\\s{0,5}+=" + "|(?:"
            + WORDS + "|key)s?[\"']?\\s{0,5}+:|bearer |private key");

    private static final Pattern WORD = Pattern.compile("[\\p{L}\\p{N}]{3,}+");

    // A complaint must still be able to name a variable, and the kind of URL that it wants.
    private static final Pattern VARIABLE_OR_WORD = Pattern.compile("[A-Z]++_[A-Z_]++|" + WORD.pattern());
    private static final Pattern SCHEME = Pattern.compile("^[a-z][a-z0-9:+]{0,40}://");

    private final Set<String> marked = new HashSet<>();

    Secrets(Collection<String> markedKeys) {
        markedKeys.forEach(key -> marked.add(Names.flat(String.join(".", Names.split(key)))));
    }

    boolean isSecret(String key) {
        String flat = Names.flat(key);
        // The end is for a variable, whose name has a prefix.
        return NAME.matcher(Names.asVariable(key).toLowerCase(Locale.ROOT)).find()
                || marked.stream().anyMatch(one -> flat.startsWith(one) || flat.endsWith(one));
    }

    static boolean holdsSecret(String text) {
        // As in scheme://user:password@host and user/password@host.
        int at = text.lastIndexOf('@');
        return INSIDE.matcher(text.toLowerCase(Locale.ROOT)).find()
                || (at > 0 && text.lastIndexOf(':', at) + text.lastIndexOf('/', at) > -2);
    }

    /** A parser's complaint up to where it would quote the file. */
    static String withoutQuotes(@Nullable String complaint) {
        String first = Objects.toString(complaint, "").lines().findFirst().orElse("");
        return first.replaceFirst("(?s)\\s*([('\":].*|\\.)$", "");
    }

    /** A constructor's complaint without these secrets, or any word of them, since it may quote only a part. */
    static String without(Collection<String> secrets, String complaint) {
        if (!secrets.isEmpty() && complaint.length() > LONGEST_COMPLAINT) {
            return "";
        }
        String masked = complaint;
        Set<String> words = new HashSet<>();
        // The longest first, since one may be a part of another.
        for (String secret : secrets.stream()
                .distinct()
                .sorted(Comparator.comparingInt(one -> -one.length()))
                .toList()) {
            masked = masked.replace(secret, MASK);
            WORD.matcher(SCHEME.matcher(secret).replaceFirst(""))
                    .results()
                    .forEach(word -> words.add(word.group().toLowerCase(Locale.ROOT)));
        }
        return VARIABLE_OR_WORD
                .matcher(masked)
                .replaceAll(word -> words.contains(word.group().toLowerCase(Locale.ROOT)) ? MASK : "$0");
    }
}
