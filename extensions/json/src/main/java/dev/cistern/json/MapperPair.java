package dev.cistern.json;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.databind.JavaType;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.module.kotlin.KotlinFeature;
import com.fasterxml.jackson.module.kotlin.KotlinModule;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;

/** Two mappers of the same settings, one of which knows Kotlin. Each is made on first use. It is safe for any thread. */
public final class MapperPair {
    private final Supplier<JsonMapper.Builder> settings;
    private final UnaryOperator<JsonMapper.Builder> last;
    private final Map<Boolean, ObjectMapper> byKotlin = new ConcurrentHashMap<>();

    /** Takes a source of new builders. */
    public MapperPair(Supplier<JsonMapper.Builder> settings) {
        this(settings, builder -> builder);
    }

    private MapperPair(Supplier<JsonMapper.Builder> settings, UnaryOperator<JsonMapper.Builder> last) {
        this.settings = settings;
        this.last = last;
    }

    /** A pair of the same settings, in which the classes that the serialization covers use their own serializers. */
    public MapperPair with(Serialization serialization) {
        // Only the declared type knows that a sealed class needs a type tag.
        return new MapperPair(
                settings,
                builder -> builder.enable(MapperFeature.USE_STATIC_TYPING)
                        .addModule(serialization.module(
                                type -> KotlinClasses.occurIn(type, null) ? forKotlin() : forJava())));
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
        return byKotlin.computeIfAbsent(false, unused -> finished(settings.get()));
    }

    /**
     * The one with Jackson's Kotlin module.
     *
     * @throws LinkageError if the module or what it needs is missing
     */
    public ObjectMapper forKotlin() {
        return byKotlin.computeIfAbsent(true, unused -> finished(Kotlin.addTo(settings.get())));
    }

    private ObjectMapper finished(JsonMapper.Builder builder) {
        return last.apply(builder.addModule(new LeftOut())).build();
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
            SimpleModule keys = new SimpleModule();
            keys.setKeyDeserializers(new KotlinKeys());
            return builder.addModules(module, keys)
                    .visibility(PropertyAccessor.GETTER, Visibility.PUBLIC_ONLY)
                    .enable(MapperFeature.REQUIRE_SETTERS_FOR_GETTERS);
        }
    }
}
