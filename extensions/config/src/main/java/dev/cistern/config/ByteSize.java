package dev.cistern.config;

import java.math.BigDecimal;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** An amount of data, written as {@code 512}, {@code 10 MB} (powers of 1000), or {@code 10MiB} or {@code 10m} (of 1024). */
public record ByteSize(long bytes) {
    private static final Pattern FORM = Pattern.compile("(\\d+(?:\\.\\d+)?) *(?:b|bytes?|([kmgtp])(b|ib?)?)?");

    /**
     * That many bytes.
     *
     * @throws IllegalArgumentException if it is negative
     */
    public ByteSize {
        if (bytes < 0) {
            throw new IllegalArgumentException("A size must not be negative, but is " + bytes + ".");
        }
    }

    static ByteSize parse(String text) {
        Matcher size = FORM.matcher(text.toLowerCase(Locale.ROOT));
        if (!size.matches()) {
            throw new IllegalArgumentException();
        }
        int power = size.group(2) == null ? 0 : "kmgtp".indexOf(size.group(2)) + 1;
        BigDecimal unit =
                BigDecimal.valueOf("b".equals(size.group(3)) ? 1000 : 1024).pow(power);
        return new ByteSize(new BigDecimal(size.group(1)).multiply(unit).longValueExact());
    }
}
