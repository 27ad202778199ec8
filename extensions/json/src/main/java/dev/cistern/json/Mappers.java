package dev.cistern.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.deser.DefaultDeserializationContext;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.databind.ser.std.BeanSerializerBase;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Jackson, set so that an object is a map of its fields, and only a declared type decides what is written and made. It is for
 * Cistern's own artifacts, and safe for any thread.
 */
public final class Mappers {
    /** How deeply a body may nest. */
    public static final int DEEPEST = 200;

    /**
     * Reads and writes the values of one declared type.
     *
     * @param isObject whether they are written as maps
     */
    public record Typed(JavaType type, ObjectReader reader, ObjectWriter writer, boolean isObject) {}

    /** The attribute in which a reader has the name of a class whose annotations it ignores. */
    private static final Object MISREAD = new Object();

    private final MapperPair byFields;
    private final MapperPair bySerializers;
    private final @Nullable Serialization serialization;

    /** Takes a source of new factories, for JSON or another format, and the caller's own settings. */
    public Mappers(Supplier<JsonFactory> format, Consumer<JsonMapper.Builder> more) {
        this(format, more, null);
    }

    /** As the other constructor, with the serializers that classes bring, if they are to be used. */
    public Mappers(
            Supplier<JsonFactory> format, Consumer<JsonMapper.Builder> more, @Nullable Serialization serialization) {
        this.serialization = serialization;
        byFields = new MapperPair(() -> builder(format.get(), more));
        bySerializers = serialization == null ? byFields : byFields.with(serialization);
    }

    /** The path to where a value failed, as in {@code " at items.0.sku"}, or nothing. A map's key is data, and shows as {@code *}. */
    public static String place(Exception failure) {
        if (!(failure instanceof JsonMappingException mapping)
                || mapping.getPath().isEmpty()) {
            return "";
        }
        return mapping.getPath().stream()
                .limit(10)
                .map(step -> step.getFrom() instanceof Map
                        ? "*"
                        : Objects.requireNonNullElse(step.getFieldName(), Integer.toString(step.getIndex())))
                .collect(Collectors.joining(".", " at ", ""));
    }

    /** For parsers, generators and Java's own types. */
    public ObjectMapper plain() {
        return byFields.forJava();
    }

    /**
     * Prepares for a type.
     *
     * @throws IllegalArgumentException if its values could never be decoded
     */
    public Typed of(JavaType declared) {
        if (serialization == null) {
            return typed(declared, byFields, null);
        }
        Typed own = typed(declared, bySerializers, serialization);
        if (serialization.written() == Form.SERIALIZER) {
            return own;
        }
        Typed fields = typed(declared, byFields, null);
        return new Typed(own.type(), own.reader(), fields.writer(), fields.isObject());
    }

    private Typed typed(JavaType declared, MapperPair pair, @Nullable Serialization used) {
        Contents contents = new Contents(declared, used);
        String advice = serialization != null || contents.advice().isEmpty() ? "" : contents.advice() + ".";
        try {
            ObjectMapper mapper = KotlinClasses.occurIn(declared, used) ? pair.forKotlin() : pair.forJava();
            JavaType type = MapperPair.remade(mapper, declared);
            ((DefaultDeserializationContext) mapper.getDeserializationContext())
                    .createDummyInstance(mapper.getDeserializationConfig())
                    .findRootValueDeserializer(type);
            boolean isObject = isObject(type, mapper, used);
            if (used != null || serialization == null) {
                contents.warnOfIgnoredAnnotations();
            }
            ObjectReader reader = mapper.readerFor(type);
            List<Class<?>> misread = serialization == null ? contents.withIgnoredAnnotations() : List.of();
            return new Typed(
                    type,
                    misread.isEmpty()
                            ? reader
                            : reader.withAttribute(MISREAD, misread.get(0).getSimpleName()),
                    mapper.writerFor(type),
                    isObject);
        } catch (JsonMappingException e) {
            throw new IllegalArgumentException(
                    declared.toCanonical() + " cannot travel: " + e.getOriginalMessage() + advice, e);
        } catch (NoClassDefFoundError missing) {
            throw new IllegalArgumentException(
                    declared.toCanonical()
                            + " has a Kotlin class. Add com.fasterxml.jackson.module:jackson-module-kotlin." + advice,
                    missing);
        }
    }

    private static boolean isObject(JavaType type, ObjectMapper mapper, @Nullable Serialization used)
            throws JsonMappingException {
        if (used != null && used.covers(type.getRawClass())) {
            return used.isObject(type);
        }
        return type.isMapLikeType()
                || mapper.getSerializerProviderInstance().findValueSerializer(type) instanceof BeanSerializerBase;
    }

    /**
     * A {@linkplain Typed#reader reader} for a body of this form.
     *
     * @throws Unfit if serializers wrote the body, and this reader would miss what they renamed
     */
    public static ObjectReader reading(ObjectReader reader, Form form) throws Unfit {
        Object misread = reader.getAttributes().getAttribute(MISREAD);
        if (misread != null && form == Form.SERIALIZER) {
            throw new Unfit("The sender wrote " + misread + " with its own serializer. To read that, "
                    + Contents.BINDING + ".");
        }
        return reader.withAttribute(Form.class, form);
    }

    private static JsonMapper.Builder builder(JsonFactory format, Consumer<JsonMapper.Builder> more) {
        JsonFactory factory = format.setStreamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(DEEPEST)
                        .maxStringLength(Integer.MAX_VALUE)
                        .build())
                .setStreamWriteConstraints(StreamWriteConstraints.builder()
                        .maxNestingDepth(DEEPEST)
                        .build());
        JsonMapper.Builder builder = JsonMapper.builder(factory)
                .annotationIntrospector(new NoClassNames())
                .addModules(
                        new JavaTimeModule(),
                        new Jdk8Module(),
                        new SimpleModule().setDeserializerModifier(new OnlyMakeable()))
                .visibility(PropertyAccessor.GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.FIELD, Visibility.ANY)
                // Or the fields of a subclass would travel too.
                .enable(MapperFeature.USE_STATIC_TYPING)
                .enable(
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES,
                        DeserializationFeature.FAIL_ON_NUMBERS_FOR_ENUMS)
                .disable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT,
                        DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .disable(
                        SerializationFeature.FAIL_ON_EMPTY_BEANS,
                        SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
                        SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS);
        more.accept(builder);
        return builder;
    }
}
