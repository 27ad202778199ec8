package dev.cistern.json;

import com.fasterxml.jackson.annotation.JsonTypeInfo;
import com.fasterxml.jackson.databind.annotation.JsonSerialize;
import com.fasterxml.jackson.databind.cfg.MapperConfig;
import com.fasterxml.jackson.databind.introspect.Annotated;
import com.fasterxml.jackson.databind.introspect.AnnotatedClass;
import com.fasterxml.jackson.databind.introspect.JacksonAnnotationIntrospector;
import org.jspecify.annotations.Nullable;

/** Keeps a message from choosing a class, whether by a type tag or by a field of type {@code Class}. */
final class NoClassNames extends JacksonAnnotationIntrospector {
    private static final long serialVersionUID = 1L;

    @Override
    public JsonTypeInfo.@Nullable Value findPolymorphicTypeInfo(MapperConfig<?> config, Annotated annotated) {
        if (annotated.hasAnnotation(JsonTypeInfo.class)) {
            throw new IllegalArgumentException("It has @JsonTypeInfo, but a message carries no type tag.");
        }
        return null;
    }

    @Override
    public @Nullable Object findDeserializer(Annotated annotated) {
        return super.findDeserializer(refuseClass(annotated));
    }

    @Override
    public @Nullable Object findKeyDeserializer(Annotated annotated) {
        return super.findKeyDeserializer(refuseClass(annotated));
    }

    /** A declared {@code Object} says nothing of what to write. */
    @Override
    public JsonSerialize.@Nullable Typing findSerializationTyping(Annotated annotated) {
        return annotated.getRawType() == Object.class
                ? JsonSerialize.Typing.DYNAMIC
                : super.findSerializationTyping(annotated);
    }

    private static Annotated refuseClass(Annotated annotated) {
        if (annotated instanceof AnnotatedClass && annotated.getRawType() == Class.class) {
            throw new IllegalArgumentException("A message cannot hold a Class.");
        }
        return annotated;
    }
}
