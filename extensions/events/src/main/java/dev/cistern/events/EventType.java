package dev.cistern.events;

import java.lang.reflect.Modifier;

/** A class as an event. */
record EventType(Class<?> type, String name, boolean durable) {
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
            return new EventType(type, Names.checked("an event", name), described == null || described.durable());
        }
    };

    static EventType of(Class<?> type) {
        return OF_CLASS.get(type);
    }
}
