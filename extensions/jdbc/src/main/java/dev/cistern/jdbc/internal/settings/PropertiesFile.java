package dev.cistern.jdbc.internal.settings;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import dev.cistern.jdbc.internal.Log;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import java.util.Optional;
import java.util.Properties;
import java.util.regex.Pattern;

/** Reads a properties file in the encodings that editors save. No message quotes it, as any line may be a secret. */
public final class PropertiesFile {
    private static final int MOST_BYTES = 1 << 20;

    /** NUL is in no text, and the others are letters in a Windows code page but controls in ISO 8859-1. */
    private static final Pattern UNREADABLE = Pattern.compile("[\\x00\\x80-\\x9F]");

    private PropertiesFile() {}

    public static Properties read(Path file) {
        Properties properties = new Properties();
        try (InputStream in = Files.newInputStream(file)) {
            byte[] bytes = in.readNBytes(MOST_BYTES + 1);
            if (bytes.length > MOST_BYTES) {
                throw new IllegalArgumentException(file + " is larger than 1 MiB, the limit for a properties file.");
            }
            load(properties, decode(bytes, file), file);
        } catch (NoSuchFileException missing) {
            throw new UncheckedIOException("There is no file " + file.toAbsolutePath() + ".", missing);
        } catch (IOException failure) {
            throw new UncheckedIOException(file + " could not be read: " + failure, failure);
        }
        return properties;
    }

    private static void load(Properties properties, String text, Path file) throws IOException {
        try {
            properties.load(new StringReader(text));
        } catch (IllegalArgumentException malformed) {
            throw new IllegalArgumentException(
                    file + " has a \\u without four hex digits. Write a backslash as two, as in C:\\\\users.");
        }
    }

    private static String decode(byte[] bytes, Path file) {
        String start = HexFormat.of().formatHex(bytes, 0, Math.min(bytes.length, 4));
        Charset charset = charset(start);
        Optional<String> text = strictly(charset, bytes);
        if (text.isEmpty() && (!charset.equals(UTF_8) || start.startsWith("efbbbf"))) {
            throw new IllegalArgumentException(file + " starts as " + charset + " but is not. Save it as UTF-8.");
        }
        // Joined files have a byte-order mark in the middle, and DOS tools end a file with Ctrl-Z.
        List<String> lines = text.orElseGet(() -> decodeLegacy(bytes, file))
                .replaceAll("(?m)^\uFEFF+|\\x1A\\z", "")
                .lines()
                .toList();
        for (int i = 0; i < lines.size(); i++) {
            if (!isComment(lines.get(i)) && UNREADABLE.matcher(lines.get(i)).find()) {
                throw new IllegalArgumentException("Line " + (i + 1) + " of " + file
                        + " is not text in UTF-8, UTF-16 or ISO 8859-1. Save the file as UTF-8.");
            }
        }
        return String.join("\n", lines);
    }

    /**
     * Falls back on ISO 8859-1, the format's own encoding and HikariCP's. It goes line by line, so that one stray byte
     * cannot spoil the rest, and warns, because any other code page looks the same.
     */
    private static String decodeLegacy(byte[] bytes, Path file) {
        List<String> lines = new ArrayList<>();
        boolean warned = false;
        for (String line : new String(bytes, ISO_8859_1).lines().toList()) {
            Optional<String> unicode = strictly(UTF_8, line.getBytes(ISO_8859_1));
            lines.add(unicode.orElse(line));
            if (unicode.isEmpty() && !isComment(line) && !warned) {
                warned = true;
                int number = lines.size();
                Log.warn("Line " + number + " of " + file
                        + " is not UTF-8, so it is read as ISO 8859-1. Save the file as UTF-8 to be sure.");
            }
        }
        return String.join("\n", lines);
    }

    private static Optional<String> strictly(Charset charset, byte[] bytes) {
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean malformed =
                charset.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        return malformed ? Optional.empty() : Optional.of(text.flip().toString());
    }

    private static boolean isComment(String line) {
        return line.stripLeading().startsWith("#") || line.stripLeading().startsWith("!");
    }

    /** Goes by the byte-order mark, or by the zeros around a first character that is ASCII. */
    private static Charset charset(String start) {
        if (start.matches("fffe0000|(?!00)..000000")) {
            return Charset.forName("UTF-32LE");
        } else if (start.matches("0000feff|000000(?!00)..")) {
            return Charset.forName("UTF-32BE");
        } else if (start.matches("fffe....|(?!00)..00....")) {
            return StandardCharsets.UTF_16LE;
        } else if (start.matches("feff....|00(?!00)......")) {
            return StandardCharsets.UTF_16BE;
        }
        return UTF_8;
    }
}
