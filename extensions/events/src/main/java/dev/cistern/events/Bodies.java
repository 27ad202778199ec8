package dev.cistern.events;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import com.fasterxml.jackson.module.kotlin.KotlinModule;
import java.io.IOException;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Collectors;

/** Turns an event's fields into JSON and back. Only the listener's declared type decides what is made. */
final class Bodies {
    /** Says what is wrong with a body, without quoting it. */
    static final class Undecodable extends Exception {
        private static final long serialVersionUID = 1L;

        Undecodable(String reason) {
            super(reason, null, false, false);
        }
    }

    private static final int DEEPEST = 200;

    private final int maxBytes;
    private final Map<Boolean, ObjectMapper> mappers = new ConcurrentHashMap<>();

    Bodies(int maxBytes) {
        this.maxBytes = maxBytes;
    }

    /** Refuses at once a type whose events could never be decoded. */
    void prepare(EventType type) {
        ObjectMapper mapper = mapperOf(type);
        try {
            mapper.readValue("null", type.type());
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    type.type().getSimpleName() + " cannot be an event: " + e.getMessage(), e);
        }
    }

    byte[] encode(EventType type, Object event) {
        byte[] body;
        try {
            body = mapperOf(type).writeValueAsBytes(event);
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "The event " + type.name() + " cannot be written as JSON" + place(e) + ".", e);
        }
        if (body.length > maxBytes) {
            throw new IllegalArgumentException("The event " + type.name() + " has " + tooMany(body));
        }
        return body;
    }

    Object decode(EventType type, byte[] body) throws Undecodable {
        if (body.length > maxBytes) {
            throw new Undecodable("The body has " + tooMany(body));
        }
        Object event;
        try {
            event = mapperOf(type).readValue(body, type.type());
        } catch (IOException | RuntimeException e) {
            throw new Undecodable(describe(e, type));
        }
        if (event == null) {
            throw new Undecodable("The body is null.");
        }
        return event;
    }

    private String tooMany(byte[] body) {
        return body.length + " bytes, and maxBodyBytes is " + maxBytes + ".";
    }

    private static String describe(Exception failure, EventType type) {
        if (failure instanceof StreamConstraintsException || failure.getCause() instanceof StreamConstraintsException) {
            return "The body nests deeper than " + DEEPEST + ", or has a number or name of absurd length.";
        }
        return failure instanceof JsonMappingException
                ? "The body does not fit " + type.type().getSimpleName() + place(failure) + " ("
                        + failure.getClass().getSimpleName() + ")."
                : "The body is not JSON.";
    }

    private static String place(Exception failure) {
        if (!(failure instanceof JsonMappingException mapping)
                || mapping.getPath().isEmpty()) {
            return "";
        }
        return " at "
                + Names.printable(mapping.getPath().stream()
                        .map(step -> Objects.requireNonNullElse(step.getFieldName(), Integer.toString(step.getIndex())))
                        .collect(Collectors.joining(".")));
    }

    private ObjectMapper mapperOf(EventType type) {
        try {
            return mappers.computeIfAbsent(
                    type.kotlin(), kotlin -> (kotlin ? Kotlin.addTo(builder()) : builder()).build());
        } catch (NoClassDefFoundError missing) {
            throw new IllegalArgumentException(
                    type.type().getSimpleName()
                            + " is a Kotlin class. Add com.fasterxml.jackson.module:jackson-module-kotlin.",
                    missing);
        }
    }

    private static JsonMapper.Builder builder() {
        JsonFactory json = JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(DEEPEST)
                        .maxStringLength(Integer.MAX_VALUE)
                        .build())
                .streamWriteConstraints(StreamWriteConstraints.builder()
                        .maxNestingDepth(DEEPEST)
                        .build())
                .build();
        return JsonMapper.builder(json)
                .addModules(new JavaTimeModule(), new Jdk8Module())
                .annotationIntrospector(new NoClassNames())
                .visibility(PropertyAccessor.GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.FIELD, Visibility.ANY)
                .enable(
                        DeserializationFeature.FAIL_ON_TRAILING_TOKENS,
                        DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .disable(
                        DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES,
                        DeserializationFeature.ACCEPT_FLOAT_AS_INT,
                        DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .disable(
                        SerializationFeature.FAIL_ON_EMPTY_BEANS,
                        SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
                        SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS);
    }

    /** A class of its own, so that Java programs never load the module. */
    private static final class Kotlin {
        static JsonMapper.Builder addTo(JsonMapper.Builder builder) {
            return builder.addModule(new KotlinModule.Builder().build());
        }
    }
}
