package dev.cistern.services;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.exc.InputCoercionException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.cfg.CoercionAction;
import com.fasterxml.jackson.databind.cfg.CoercionInputShape;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.BeanSerializerBase;
import com.fasterxml.jackson.databind.type.LogicalType;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import com.fasterxml.jackson.module.kotlin.KotlinModule;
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
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.msgpack.jackson.dataformat.MessagePackFactory;

/** JSON or MessagePack, in which objects are maps of their fields, and only a declared type decides what is made. */
final class Encoding {
    static final int DEEPEST = 200;
    static final String TOO_DEEP = "The body nests deeper than " + DEEPEST + ".";

    /** Reads and writes the values of one declared type. */
    record Value(JavaType type, ObjectReader reader, ObjectWriter writer) {
        /** Reads at the parser's token. */
        @Nullable
        Object read(JsonParser parser, String role) throws IOException {
            try {
                return reader.readValue(parser);
            } catch (JsonMappingException e) {
                if (e.getCause() instanceof StreamConstraintsException limit) {
                    throw limit;
                }
                throw new Malformed(role + " does not fit " + type.getRawClass().getSimpleName() + place(e) + ".");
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
    private final Map<Boolean, ObjectMapper> mappers = new ConcurrentHashMap<>();

    private Encoding(String mediaType, boolean binary) {
        this.mediaType = mediaType;
        this.binary = binary;
        headers = Headers.with(Headers.NONE, Headers.CONTENT_TYPE, mediaType);
    }

    static Encoding json() {
        return new Encoding("application/json", false);
    }

    static Encoding messagePack() {
        return new Encoding("application/msgpack", true);
    }

    /** @throws IllegalArgumentException if values of the type could never be decoded */
    Value of(JavaType declared) {
        ObjectMapper mapper;
        try {
            mapper = mapper(KotlinTypes.occurIn(declared));
        } catch (NoClassDefFoundError missing) {
            throw new IllegalArgumentException(
                    declared.toCanonical()
                            + " has a Kotlin class. Add com.fasterxml.jackson.module:jackson-module-kotlin.",
                    missing);
        }
        JavaType type = remade(mapper, declared);
        try {
            ((DefaultDeserializationContext) mapper.getDeserializationContext())
                    .createDummyInstance(mapper.getDeserializationConfig())
                    .findRootValueDeserializer(type);
        } catch (JsonMappingException e) {
            throw new IllegalArgumentException(declared.toCanonical() + " cannot travel: " + e.getOriginalMessage(), e);
        }
        return new Value(type, mapper.readerFor(type), mapper.writerFor(type));
    }

    /** Whether its values are written as maps. */
    boolean isObject(JavaType type) {
        try {
            return mapper(KotlinTypes.occurIn(type))
                                    .getSerializerProviderInstance()
                                    .findValueSerializer(type)
                            instanceof BeanSerializerBase
                    || type.isMapLikeType();
        } catch (JsonMappingException e) {
            return true;
        }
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
    Object readWhole(byte[] body, Value type, String role) {
        return readNullable(body, in -> {
            Object value = type.read(in, role);
            expectEnd(in);
            return value;
        });
    }

    /** Gives the parser at its first token. */
    <T> T read(byte[] body, Reading<T> reading) {
        if (binary) {
            MessagePackCheck.check(body);
        }
        try (JsonParser plain = mapper(false).createParser(body)) {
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
        try (JsonGenerator generator = mapper(false).createGenerator(bytes)) {
            writing.to(generator);
        } catch (IOException e) {
            throw new IllegalArgumentException("A value cannot be written as " + mediaType + place(e) + ".", e);
        }
        return bytes.toByteArray();
    }

    Response response(int status, Object plain) {
        return new Response(status, headers, write(generator -> mapper(false).writeValue(generator, plain)));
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
        if (!(failure instanceof JsonMappingException mapping)
                || mapping.getPath().isEmpty()) {
            return "";
        }
        return " at "
                + Names.printable(mapping.getPath().stream()
                        .limit(10)
                        .map(step -> Objects.requireNonNullElse(step.getFieldName(), Integer.toString(step.getIndex())))
                        .collect(Collectors.joining(".")));
    }

    /** By the mapper's own factory, without which its modules do not know an {@code Optional}. */
    private static JavaType remade(ObjectMapper mapper, JavaType type) {
        if (type.isArrayType()) {
            return mapper.getTypeFactory().constructArrayType(remade(mapper, type.getContentType()));
        }
        JavaType[] arguments = type.getBindings().getTypeParameters().stream()
                .map(each -> remade(mapper, each))
                .toArray(JavaType[]::new);
        return arguments.length == 0
                ? mapper.constructType(type.getRawClass())
                : mapper.getTypeFactory().constructParametricType(type.getRawClass(), arguments);
    }

    private ObjectMapper mapper(boolean kotlin) {
        ObjectMapper known = mappers.get(kotlin);
        return known != null
                ? known
                : mappers.computeIfAbsent(kotlin, unused -> kotlin ? Kotlin.addTo(newMapper()) : newMapper());
    }

    @SuppressWarnings("deprecation") // MessagePack's mapper has no builder for these.
    private ObjectMapper newMapper() {
        JsonFactory factory = binary
                ? new MessagePackFactory().setReuseResourceInParser(false).setReuseResourceInGenerator(false)
                : JsonFactory.builder()
                        .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                        .build();
        factory.setStreamReadConstraints(StreamReadConstraints.builder()
                .maxNestingDepth(DEEPEST)
                .maxStringLength(Integer.MAX_VALUE)
                .build());
        factory.setStreamWriteConstraints(
                StreamWriteConstraints.builder().maxNestingDepth(DEEPEST).build());
        ObjectMapper mapper = new ObjectMapper(factory)
                .setAnnotationIntrospector(new NoClassNames())
                .registerModules(
                        new JavaTimeModule(),
                        new Jdk8Module(),
                        new SimpleModule().setDeserializerModifier(new OnlyMakeable()))
                .setVisibility(PropertyAccessor.GETTER, Visibility.NONE)
                .setVisibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
                .setVisibility(PropertyAccessor.FIELD, Visibility.ANY)
                .enable(
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                // Or the fields of a subclass would travel too.
                .enable(MapperFeature.USE_STATIC_TYPING)
                .disable(MapperFeature.ALLOW_COERCION_OF_SCALARS)
                .disable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT,
                        DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .disable(
                        SerializationFeature.FAIL_ON_EMPTY_BEANS,
                        SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
                        SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS,
                        SerializationFeature.FLUSH_AFTER_WRITE_VALUE);
        for (CoercionInputShape shape :
                List.of(CoercionInputShape.Integer, CoercionInputShape.Float, CoercionInputShape.Boolean)) {
            mapper.coercionConfigFor(LogicalType.Textual).setCoercion(shape, CoercionAction.Fail);
        }
        mapper.coercionConfigFor(LogicalType.Float).setCoercion(CoercionInputShape.Integer, CoercionAction.TryConvert);
        for (Class<?> exact : List.of(BigDecimal.class, BigInteger.class)) {
            mapper.coercionConfigFor(exact).setCoercion(CoercionInputShape.String, CoercionAction.TryConvert);
        }
        if (binary) {
            // MessagePack has no exact number of any size, and the library would write a UUID as bytes.
            for (Class<?> text : List.of(BigDecimal.class, BigInteger.class, UUID.class)) {
                mapper.configOverride(text).setFormat(JsonFormat.Value.forShape(JsonFormat.Shape.STRING));
            }
        }
        return mapper;
    }

    /** A class of its own, so that Java programs never load the module. */
    private static final class Kotlin {
        static ObjectMapper addTo(ObjectMapper mapper) {
            return mapper.registerModule(new KotlinModule.Builder().build());
        }
    }
}
