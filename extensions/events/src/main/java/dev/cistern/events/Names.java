package dev.cistern.events;

import java.nio.charset.StandardCharsets;
import java.util.Map;
import java.util.regex.Pattern;

/** The names and headers that every transport can carry, so that changing the transport breaks nothing. */
final class Names {
    static final int MOST_HEADERS = 64;

    /** Artemis takes a large message only with headers of under 100 KiB, at two bytes a character. */
    static final int ROOM_FOR_HEADERS = 40_000;

    private static final int ROOM_OF_AN_ENTRY = 8;
    private static final int LONGEST_VALUE = 4096;
    private static final Pattern NAME = Pattern.compile("[A-Za-z0-9][A-Za-z0-9._-]{0,199}");
    private static final Pattern OF_PROTOCOLS = Pattern.compile(
            "(?i)ack|content-length|content-type|destination|destination-type|expires|message-id|persistent|priority|receipt"
                    + "|redelivered|reply-to|subscription|timestamp|transaction|type|correlation-id"
                    + "|ingress-timestamp|native_message_id|(amq|jms).*");

    private Names() {}

    static String checked(String role, String name) {
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException(
                    "The name of " + role + " is 1 to 200 ASCII letters, digits, dots, hyphens and"
                            + " underscores, beginning with a letter or digit. \"" + printable(name) + "\" is not.");
        }
        return name;
    }

    static String header(String name) {
        if (OF_PROTOCOLS.matcher(checked("a header", name)).matches()) {
            throw new IllegalArgumentException(
                    "The header \"" + name + "\" means something to brokers. Choose another name.");
        }
        return name;
    }

    /** Whether a header that has arrived is one that a sender could have set. */
    static boolean isUsersHeader(String name) {
        return NAME.matcher(name).matches() && !OF_PROTOCOLS.matcher(name).matches();
    }

    /** What a header takes of {@link #ROOM_FOR_HEADERS}. */
    static int sizeOf(Map.Entry<String, String> header) {
        return header.getKey().length() + header.getValue().length() + ROOM_OF_AN_ENTRY;
    }

    static String headerValue(String name, String value) {
        if (value.length() > LONGEST_VALUE
                || value.indexOf(0) >= 0
                || !StandardCharsets.UTF_8.newEncoder().canEncode(value)) {
            throw new IllegalArgumentException("The value of the header \"" + name + "\" must be text of up to "
                    + LONGEST_VALUE + " characters, without NUL.");
        }
        return value;
    }

    static String printable(String text) {
        return text.substring(0, Math.min(text.length(), 200)).replaceAll("[\\p{Cc}\\p{Cs}\\p{Zl}\\p{Zp}]", "?");
    }
}
