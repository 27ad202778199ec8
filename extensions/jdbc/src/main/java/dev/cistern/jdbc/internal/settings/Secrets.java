package dev.cistern.jdbc.internal.settings;

import java.net.URLDecoder;
import java.net.URLEncoder;
import java.nio.charset.StandardCharsets;
import java.util.BitSet;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Hides passwords in text: those it was told of, and whatever stands where a URL keeps one. Immutable. */
public final class Secrets {
    public static final String MASK = "***";
    public static final Secrets NONE = new Secrets(Set.of());

    /** A shorter password is hidden only as a word: masking "sa" inside "message" would give it away. */
    private static final int LEAST_HIDDEN_IN_WORDS = 10;

    private static final String NAME_ENDING =
            "(?:password|passwd|pwd|passphrase|\\bpass|secret|token|(?:secret|access|api|private)[_.-]?key)\\d?";
    private static final Pattern NAME = Pattern.compile("(?i)" + NAME_ENDING + "$");
    private static final String ASSIGNED = "[\\w.-]{0,80}?" + NAME_ENDING + " ?=";

    /** Group 1 is the secret. What ends it depends on the separator before its name. */
    private static final List<Pattern> PLACES = Stream.of(
                    // ?password=x&
                    "[?&]" + ASSIGNED + "([^&\\n]*)",
                    // ;password=x; and ;password={x;y};
                    "(?:^|[;:\\s])" + ASSIGNED + " ?(\\{[^\\n]*?(?<!\\})(?:\\}\\})*\\}(?=;|\\s|$)|[^;\\n]*)",
                    // (password=x) and ,PASSWORD='x,y',
                    "[(,/]" + ASSIGNED + " ?('[^\\n]*?'(?=[,)]|$)|[^,)\\n]*)",
                    // //user:x@host, but not //host:5432/db?user=me@server
                    "//[^/?;:\\[(=\\s]*:(?!\\d+[/?;,:\\s])([^@\\n]*+[^=\\s]*)@",
                    // oracle:thin:user/x@host
                    "oracle:\\w+:[^/@\\s]*/(\"[^\"]*\"|[^@\\n]*+[^/?(\\s]*)@")
            .map(place -> Pattern.compile(place, Pattern.CASE_INSENSITIVE))
            .toList();

    private final Set<String> known;

    private Secrets(Set<String> known) {
        this.known = known;
    }

    static boolean isSecretName(String name) {
        return NAME.matcher(name).find();
    }

    public Secrets and(@Nullable String password) {
        if (password == null || password.isBlank()) {
            return this;
        }
        Set<String> more = new HashSet<>(known);
        more.add(password);
        more.add(password.strip());
        more.add(URLEncoder.encode(password, StandardCharsets.UTF_8));
        return new Secrets(more);
    }

    public Secrets andThoseIn(String url) {
        Secrets more = this;
        for (MatchResult place : places(url)) {
            String written = place.group(1);
            more = more.and(written).and(unquoted(written)).and(decoded(written));
        }
        return more;
    }

    public Secrets andThoseIn(Map<String, Object> properties) {
        Secrets more = this;
        for (Map.Entry<String, Object> property : properties.entrySet()) {
            String value = property.getValue() instanceof char[] letters
                    ? new String(letters)
                    : property.getValue().toString();
            more = isSecretName(property.getKey()) ? more.and(value) : more.andThoseIn(value);
        }
        return more;
    }

    public String mask(String text) {
        // Marked first and replaced last, so that hiding one secret cannot cut an overlapping one in two.
        BitSet hidden = new BitSet();
        places(text).forEach(place -> hidden.set(place.start(1), place.end(1)));
        for (String secret : known) {
            for (int at = text.indexOf(secret); at >= 0; at = text.indexOf(secret, at + 1)) {
                int end = at + secret.length();
                if (secret.length() >= LEAST_HIDDEN_IN_WORDS || !(splitsWord(text, at) || splitsWord(text, end))) {
                    hidden.set(at, end);
                }
            }
        }
        StringBuilder masked = new StringBuilder();
        int shown = 0;
        for (int at = hidden.nextSetBit(0); at >= 0; at = hidden.nextSetBit(shown)) {
            masked.append(text, shown, at).append(MASK);
            shown = hidden.nextClearBit(at);
        }
        return masked.append(text, shown, text.length()).toString();
    }

    private static List<MatchResult> places(String text) {
        return PLACES.stream().flatMap(place -> place.matcher(text).results()).toList();
    }

    private static boolean splitsWord(String text, int at) {
        return at > 0
                && at < text.length()
                && Character.isLetterOrDigit(text.charAt(at - 1))
                && Character.isLetterOrDigit(text.charAt(at));
    }

    private static String unquoted(String written) {
        return written.matches("\\{.*}|'.*'|\".*\"")
                ? written.substring(1, written.length() - 1).replace("}}", "}")
                : written;
    }

    private static String decoded(String written) {
        try {
            return URLDecoder.decode(written, StandardCharsets.UTF_8);
        } catch (IllegalArgumentException notEncoded) {
            return written;
        }
    }
}
