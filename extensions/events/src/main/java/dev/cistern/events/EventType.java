package dev.cistern.events;

import java.lang.reflect.Modifier;
import java.util.stream.Stream;

/** A class as an event. */
record EventType(Class<?> type, String name, boolean durable, boolean kotlin) {
    private static final ClassValue<EventType> OF_CLASS = new ClassValue<>() {
        @Override
        protected EventType computeValue(Class<?> type) {
            if (type.getClassLoader() == null
                    || type.isArray()
                    || type.isEnum()
                    || Modifier.isAbstract(type.getModifiers())) {
                throw new IllegalArgumentException(
                        type.getTypeName() + " cannot be an event. Use a record or a data class.");
            }
            Event described = type.getAnnotation(Event.class);
            String name = described == null || described.name().isEmpty() ? type.getSimpleName() : described.name();
            boolean kotlin = Stream.of(type.getAnnotations())
                    .anyMatch(
                            annotation -> annotation.annotationType().getName().equals("kotlin.Metadata"));
            return new EventType(
                    type, Names.checked("an event", name), described == null || described.durable(), kotlin);
        }
    };

    static EventType of(Class<?> type) {
        return OF_CLASS.get(type);
    }
}
