package dev.cistern.json;

import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.Module;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.util.function.Function;

/**
 * The serializers that classes bring with them. The cache, events and services use the one that is bound, and otherwise write
 * an object's fields. Programs get one from {@code cistern-serialization}, and neither call nor implement these methods.
 */
public interface Serialization {
    /** Whether the class has a serializer. */
    boolean covers(Class<?> type);

    /** Whether a covered type is written as a map. */
    boolean isObject(JavaType type);

    /**
     * A text that changes whenever the written form of a covered type does, leaving out its type arguments.
     *
     * @throws IllegalArgumentException if the type lacks a serializer for one of its parts
     */
    String shapeOf(JavaType type);

    /** The form in which events and calls are sent. */
    Form written();

    /**
     * Reads and writes the covered types. A reader has the input's {@link Form} as the attribute of that class.
     *
     * @param byFields gives the mapper that handles a type when no serialization is bound
     */
    Module module(Function<JavaType, ObjectMapper> byFields);
}
