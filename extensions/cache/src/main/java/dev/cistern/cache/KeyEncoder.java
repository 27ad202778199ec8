package dev.cistern.cache;

import java.lang.reflect.Array;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Hashes a call. The encoding is a stored format, which docs/cache.md specifies: a change orphans every entry. */
final class KeyEncoder {
    static final int MAX_DEPTH = 64;

    private static final int MAX_VALUES = 1_000_000;
    private static final String FORMAT = "cistern-key-1";

    /** Its message is the end of a sentence that begins with the argument's name. */
    private static final class Unstable extends RuntimeException {
        private static final long serialVersionUID = 1;

        final boolean hasPlace;

        Unstable(String message, boolean hasPlace) {
            super(message, null, false, false);
            this.hasPlace = hasPlace;
        }
    }

    private MessageDigest digest = sha256();
    private final ByteBuffer buffer = ByteBuffer.allocate(256);
    private int values;

    private KeyEncoder() {}

    static String hash(String function, String version, @Nullable Object[] arguments, List<String> labels) {
        KeyEncoder encoder = new KeyEncoder();
        encoder.text(FORMAT);
        encoder.text(function);
        encoder.text(version);
        encoder.room().putInt(arguments.length);
        List<String> problems = new ArrayList<>();
        for (int i = 0; i < arguments.length; i++) {
            try {
                encoder.values = 0;
                encoder.value(arguments[i], 0);
            } catch (Unstable unstable) {
                problems.add((i < labels.size() ? labels.get(i) : label(i)) + unstable.getMessage());
            }
        }
        if (!problems.isEmpty()) {
            throw new IllegalArgumentException(refusal(function, problems));
        }
        return HexFormat.of().formatHex(encoder.flushed().digest());
    }

    static String label(int index) {
        return "argument " + (index + 1);
    }

    static String refusal(String function, List<String> problems) {
        return function + " has arguments with no stable encoding: " + String.join("; ", problems)
                + ". Pass plain values, collections, records or data classes.";
    }

    static MessageDigest sha256() {
        try {
            return MessageDigest.getInstance("SHA-256");
        } catch (NoSuchAlgorithmException e) {
            throw new LinkageError("Every JVM has SHA-256.", e);
        }
    }

    private void value(@Nullable Object value, int depth) {
        if (depth > MAX_DEPTH) {
            throw new Unstable(" contains itself or is nested deeper than " + MAX_DEPTH, false);
        }
        if (++values > MAX_VALUES) {
            throw new Unstable(" holds more than " + MAX_VALUES + " values", false);
        }
        if (value == null) {
            tag('N');
        } else if (!scalar(value)) {
            composite(value, depth + 1);
        }
    }

    private boolean scalar(Object value) {
        if (value instanceof String text) {
            tag('T');
            text(text);
        } else if (value instanceof Integer number) {
            tag('I').putInt(number);
        } else if (value instanceof Long number) {
            tag('J').putLong(number);
        } else if (value instanceof Boolean truth) {
            tag('Z').put((byte) (truth ? 1 : 0));
        } else if (value instanceof Double number) {
            tag('D').putLong(Double.doubleToLongBits(number));
        } else if (value instanceof Float number) {
            tag('F').putInt(Float.floatToIntBits(number));
        } else if (value instanceof Short number) {
            tag('S').putShort(number);
        } else if (value instanceof Byte number) {
            tag('B').put(number);
        } else if (value instanceof Character character) {
            tag('C').putChar(character);
        } else if (value instanceof byte[] bytes) {
            tag('Y').putInt(bytes.length);
            flushed().update(bytes);
        } else if (value instanceof Enum<?> constant) {
            tag('E');
            text(constant.getDeclaringClass().getName());
            text(constant.name());
        } else {
            return false;
        }
        return true;
    }

    private void composite(Object value, int depth) {
        Class<?> type = value.getClass();
        JdkValues.Form<?> form = JdkValues.formOf(type);
        if (form != null) {
            tag('V');
            text(form.type().getName());
            sequence(form.partsOf(value).toArray(), depth);
        } else if (KotlinClasses.isText(type)) {
            tag('V');
            text(type.getName());
            sequence(new String[] {value.toString()}, depth);
        } else if (type.isArray()) {
            tag('A');
            text(type.getComponentType().getTypeName());
            sequence(value, depth);
        } else if (hasUnseenState(value)) {
            throw new Unstable(
                    " is a " + type.getTypeName() + " with a comparator, defaults or fields that a key would miss",
                    true);
        } else if (KeyTypes.isEncodedByFields(type)) {
            fields(value, Fields.of(type), depth);
        } else if (value instanceof List<?> list) {
            tag('L');
            sequence(list.toArray(), depth);
        } else if (value instanceof Set<?> set) {
            tag('U');
            unordered(set, element -> part("[]", element, depth));
        } else if (value instanceof Map<?, ?> map) {
            tag('M');
            unordered(map.entrySet(), entry -> {
                part("[key]", entry.getKey(), depth);
                part("[]", entry.getValue(), depth);
            });
        } else if (KotlinClasses.isObject(type)) {
            fields(value, List.of(), depth);
        } else {
            throw new Unstable(" is a " + (type.isSynthetic() ? "lambda" : type.getTypeName()), true);
        }
    }

    private static boolean hasUnseenState(Object value) {
        if (value instanceof SortedSet<?> set && isOwn(set.comparator())) {
            return true;
        }
        if (value instanceof SortedMap<?, ?> map && isOwn(map.comparator())) {
            return true;
        }
        if (value instanceof Properties properties
                && !properties.keySet().containsAll(properties.stringPropertyNames())) {
            return true;
        }
        return KeyTypes.isEncodedByFields(value.getClass())
                ? Fields.anyOutsideJdk(value.getClass(), field -> Modifier.isTransient(field.getModifiers()))
                : Fields.addsToACollection(value.getClass());
    }

    /** Such a comparator may also decide which members are equal. */
    private static boolean isOwn(@Nullable Comparator<?> order) {
        return order != null && !order.equals(Comparator.naturalOrder()) && !order.equals(Comparator.reverseOrder());
    }

    private void fields(Object owner, List<Field> fields, int depth) {
        tag('R');
        text(owner.getClass().getName());
        room().putInt(fields.size());
        for (Field field : fields) {
            text(field.getName());
            part("." + field.getName(), Fields.read(field, owner), depth);
        }
    }

    private void sequence(Object array, int depth) {
        int length = Array.getLength(array);
        room().putInt(length);
        for (int i = 0; i < length; i++) {
            part("[]", Array.get(array, i), depth);
        }
    }

    /** Hashes each member on its own, and takes the hashes in their order. */
    private <T> void unordered(Collection<T> members, Consumer<T> encode) {
        MessageDigest outer = flushed();
        List<byte[]> hashes = new ArrayList<>();
        digest = sha256();
        for (T member : members) {
            encode.accept(member);
            hashes.add(flushed().digest());
        }
        digest = outer;
        hashes.sort(Arrays::compareUnsigned);
        room().putInt(hashes.size());
        hashes.forEach(flushed()::update);
    }

    private void part(String place, @Nullable Object value, int depth) {
        try {
            value(value, depth);
        } catch (Unstable unstable) {
            throw unstable.hasPlace ? new Unstable(place + unstable.getMessage(), true) : unstable;
        }
    }

    /** As UTF-16 units, since UTF-8 has no form for a lone surrogate. */
    private void text(String text) {
        room().putInt(text.length());
        for (int i = 0; i < text.length(); i++) {
            room().putChar(text.charAt(i));
        }
    }

    private ByteBuffer tag(char tag) {
        return room().put((byte) tag);
    }

    /** The buffer, with room for a tag and a number. */
    private ByteBuffer room() {
        if (buffer.remaining() <= Long.BYTES) {
            flushed();
        }
        return buffer;
    }

    private MessageDigest flushed() {
        digest.update(buffer.flip());
        buffer.clear();
        return digest;
    }
}
