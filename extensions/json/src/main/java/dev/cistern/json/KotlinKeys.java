package dev.cistern.json;

import com.fasterxml.jackson.databind.BeanDescription;
import com.fasterxml.jackson.databind.DeserializationConfig;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.KeyDeserializer;
import com.fasterxml.jackson.databind.module.SimpleKeyDeserializers;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Reads Kotlin's {@code Uuid} and {@code Instant} as the keys of a map, which Jackson writes by {@code toString}. */
final class KotlinKeys extends SimpleKeyDeserializers {
    private static final long serialVersionUID = 1L;

    @Override
    public @Nullable KeyDeserializer findKeyDeserializer(
            JavaType type, DeserializationConfig config, BeanDescription description) {
        return switch (type.getRawClass().getName()) {
            case "kotlin.uuid.Uuid" -> new Parsing(type.getRawClass(), String.class);
            case "kotlin.time.Instant" -> new Parsing(type.getRawClass(), CharSequence.class);
            default -> null;
        };
    }

    private static final class Parsing extends KeyDeserializer {
        private final Class<?> type;
        private final Class<?> text;

        Parsing(Class<?> type, Class<?> text) {
            this.type = type;
            this.text = text;
        }

        @Override
        public Object deserializeKey(String key, DeserializationContext context) throws IOException {
            try {
                Object companion = type.getField("Companion").get(null);
                return companion.getClass().getMethod("parse", text).invoke(companion, key);
            } catch (ReflectiveOperationException e) {
                throw new Unfit("A map's key is no " + type.getSimpleName() + ".");
            }
        }
    }
}
