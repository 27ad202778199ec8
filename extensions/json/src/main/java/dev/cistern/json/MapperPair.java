package dev.cistern.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.module.kotlin.KotlinFeature;
import com.fasterxml.jackson.module.kotlin.KotlinModule;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;

/** Two mappers of the same settings, one of which knows Kotlin. Each is made on first use. It is safe for any thread. */
public final class MapperPair {
    private final Supplier<JsonMapper.Builder> settings;
    private final Map<Boolean, ObjectMapper> byKotlin = new ConcurrentHashMap<>();

    /** Takes a source of new builders. */
    public MapperPair(Supplier<JsonMapper.Builder> settings) {
        this.settings = settings;
    }

    /** The type as the mapper's own factory makes it, without which its modules do not know an {@code Optional}. */
    public static JavaType remade(ObjectMapper mapper, JavaType type) {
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

    /** The one that loads nothing of Kotlin's. */
    public ObjectMapper forJava() {
        return byKotlin.computeIfAbsent(false, unused -> settings.get().build());
    }

    /**
     * The one with Jackson's Kotlin module.
     *
     * @throws LinkageError if the module or what it needs is missing
     */
    public ObjectMapper forKotlin() {
        return byKotlin.computeIfAbsent(
                true, unused -> Kotlin.addTo(settings.get()).build());
    }

    /** A class of its own, so that Java programs never load the module. Stored cache entries depend on these settings. */
    private static final class Kotlin {
        static JsonMapper.Builder addTo(JsonMapper.Builder builder) {
            KotlinModule module = new KotlinModule.Builder()
                    .enable(KotlinFeature.SingletonSupport)
                    .enable(KotlinFeature.UseJavaDurationConversion)
                    .enable(KotlinFeature.KotlinPropertyNameAsImplicitName)
                    .build();
            // Only a getter shows the module that a field holds a value class. Those with no field stay out.
            return builder.addModule(module)
                    .visibility(PropertyAccessor.GETTER, Visibility.PUBLIC_ONLY)
                    .enable(MapperFeature.REQUIRE_SETTERS_FOR_GETTERS);
        }
    }
}
