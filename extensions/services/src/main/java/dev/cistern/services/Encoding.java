package dev.cistern.services;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.type.LogicalType;
import dev.cistern.json.Form;
import dev.cistern.json.Mappers;
import dev.cistern.json.Serialization;
import dev.cistern.json.Unfit;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.math.BigDecimal;
import java.math.BigInteger;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;
import org.msgpack.jackson.dataformat.MessagePackFactory;

/** JSON or MessagePack, in which objects are maps of their fields, and only a declared type decides what is made. */
final class Encoding {
    static final String TOO_DEEP = "The body nests deeper than " + Mappers.DEEPEST + ".";

    /** The header in which a sender that has a {@link Serialization} names the {@link Form} of its values. */
    private static final String FORM = "Cistern-Form";

    static {
        // MessagePack's jars have no module names, so Gradle leaves them on the class path even for a modular program.
        ClassLoader loader = Encoding.class.getClassLoader();
        if (loader != null) {
            Encoding.class.getModule().addReads(loader.getUnnamedModule());
        }
    }

    /** Reads and writes the values of one declared type. */
    record Value(JavaType type, ObjectReader reader, ObjectWriter writer, boolean isObject) {
        /** Reads at the parser's token. */
        @Nullable
        Object read(JsonParser parser, String role, Form form) throws IOException {
            try {
                return Mappers.reading(reader, form).readValue(parser);
            } catch (JsonMappingException e) {
                if (e.getCause() instanceof StreamConstraintsException limit) {
                    throw limit;
                }
                throw new Malformed(role + " does not fit " + type.getRawClass().getSimpleName() + place(e) + "."
                        + Unfit.reasonOf(e));
            } catch (InputCoercionException e) {
                throw new Malformed(
                        role + " is out of the range of " + type.getRawClass().getSimpleName() + ".");
            }
        }
    }

    interface Reading<T> {
        T from(JsonParser parser) throws IOException;
    }

    interface Writing {
        void to(JsonGenerator generator) throws IOException;
    }

    final String mediaType;
    final Map<String, String> headers;

    private final boolean binary;
    private final Mappers mappers;
    private final @Nullable Serialization serialization;
    private volatile @Nullable Encoding lastDerived;

    private Encoding(String mediaType, boolean binary, @Nullable Serialization serialization) {
        this.serialization = serialization;
        this.mediaType = mediaType;
        this.binary = binary;
        mappers = new Mappers(this::newFactory, this::configure, serialization);
        headers = labelled(Headers.with(Headers.NONE, Headers.CONTENT_TYPE, mediaType));
    }

    static Encoding json() {
        return new Encoding("application/json", false, null);
    }

    static Encoding messagePack() {
        return new Encoding("application/msgpack", true, null);
    }

    /** This encoding with the serializers that classes bring, if there are any. */
    Encoding with(@Nullable Serialization wanted) {
        if (Objects.equals(wanted, serialization)) {
            return this;
        }
        // A client asks once for each method, and mappers are slow to make.
        Encoding derived = lastDerived;
        if (derived == null || !Objects.equals(wanted, derived.serialization)) {
            derived = new Encoding(mediaType, binary, wanted);
            lastDerived = derived;
        }
        return derived;
    }

    /** With the header that names the form of the values written here, if they have a choice of forms. */
    Map<String, String> labelled(Map<String, String> others) {
        return serialization == null
                ? others
                : Headers.with(others, FORM, serialization.written().label());
    }

    /** The form of the values that came with these headers. */
    Form formIn(Map<String, String> received) {
        boolean writesFields = serialization == null || serialization.written() == Form.FIELDS;
        return Form.labelled(received.get(FORM), writesFields ? Form.LIKELY_FIELDS : Form.UNKNOWN);
    }

    /** @throws IllegalArgumentException if values of the type could never be decoded */
    Value of(JavaType declared) {
        Mappers.Typed typed = mappers.of(declared);
        return new Value(typed.type(), typed.reader(), typed.writer(), typed.isObject());
    }

    interface ValueReading {
        @Nullable
        Object from(JsonParser parser) throws IOException;
    }

    /** As {@link #read}, for a result that may be null. */
    @Nullable
    Object readNullable(byte[] body, ValueReading reading) {
        return read(body, in -> Optional.ofNullable(reading.from(in))).orElse(null);
    }

    /** Reads a body that is one value. */
    @Nullable
    Object readWhole(byte[] body, Value type, String role, Form form) {
        return readNullable(body, in -> {
            Object value = type.read(in, role, form);
            expectEnd(in);
            return value;
        });
    }

    /** Gives the parser at its first token. */
    <T> T read(byte[] body, Reading<T> reading) {
        if (binary) {
            MessagePackCheck.check(body);
        }
        try (JsonParser plain = mappers.plain().createParser(body)) {
            JsonParser parser = binary ? new WholeNumbers(plain) : plain;
            if (parser.nextToken() == null) {
                throw new Malformed("The body is empty.");
            }
            return reading.from(parser);
        } catch (Malformed e) {
            throw e;
        } catch (StreamConstraintsException e) {
            throw new Malformed(
                    String.valueOf(e.getMessage()).contains("nesting")
                            ? TOO_DEEP
                            : "The body has a number or name of absurd length.");
        } catch (IOException | RuntimeException e) {
            throw new Malformed("The body is not well-formed " + (binary ? "MessagePack." : "JSON."));
        }
    }

    /** For a parser that has read the body's one value. */
    void expectEnd(JsonParser parser) throws IOException {
        if (!binary && parser.nextToken() != null) {
            throw new Malformed("The body goes on after its value.");
        }
    }

    byte[] write(Writing writing) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream(128);
        try (JsonGenerator generator = mappers.plain().createGenerator(bytes)) {
            writing.to(generator);
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "A value cannot be written as " + mediaType + place(e) + "." + Unfit.reasonOf(e), e);
        }
        return bytes.toByteArray();
    }

    Response response(int status, Object plain) {
        return new Response(status, headers, write(generator -> mappers.plain().writeValue(generator, plain)));
    }

    /** Names and values in turn, in their order. */
    static Map<Object, @Nullable Object> fields(@Nullable Object... pairs) {
        Map<Object, @Nullable Object> fields = new LinkedHashMap<>();
        for (int i = 0; i < pairs.length; i += 2) {
            fields.put(Objects.requireNonNull(pairs[i]), pairs[i + 1]);
        }
        return fields;
    }

    private static String place(IOException failure) {
        return Names.printable(Mappers.place(failure));
    }

    private JsonFactory newFactory() {
        return binary
                ? new MessagePackFactory().setReuseResourceInParser(false).setReuseResourceInGenerator(false)
                : JsonFactory.builder()
                        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                        .build();
    }

    /** Text is no number, and a number no text. */
    private void configure(JsonMapper.Builder builder) {
        builder.disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .disable(SerializationFeature.FLUSH_AFTER_WRITE_VALUE)
                .withCoercionConfig(
                        LogicalType.Textual,
                        text -> text.setCoercion(CoercionInputShape.Integer, CoercionAction.Fail)
                                .setCoercion(CoercionInputShape.Float, CoercionAction.Fail)
                                .setCoercion(CoercionInputShape.Boolean, CoercionAction.Fail))
                .withCoercionConfig(
                        LogicalType.Float,
                        real -> real.setCoercion(CoercionInputShape.Integer, CoercionAction.TryConvert));
        for (Class<?> exact : List.of(BigDecimal.class, BigInteger.class)) {
            builder.withCoercionConfig(
                    exact, number -> number.setCoercion(CoercionInputShape.String, CoercionAction.TryConvert));
        }
        if (binary) {
            // MessagePack has no exact number of any size, and the library would write a UUID as bytes.
            for (Class<?> text : List.of(BigDecimal.class, BigInteger.class, UUID.class)) {
                builder.withConfigOverride(
                        text, type -> type.setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.STRING)));
            }
        }
    }
}
