package dev.cistern.cache;

import com.fasterxml.jackson.annotation.JsonAutoDetect.Visibility;
import com.fasterxml.jackson.annotation.PropertyAccessor;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.StreamWriteConstraints;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.jsontype.BasicPolymorphicTypeValidator;
import com.fasterxml.jackson.databind.module.SimpleModule;
import com.fasterxml.jackson.datatype.jdk8.Jdk8Module;
import com.fasterxml.jackson.datatype.jsr310.JavaTimeModule;
import com.fasterxml.jackson.module.kotlin.KotlinFeature;
import com.fasterxml.jackson.module.kotlin.KotlinModule;
import java.util.LinkedHashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Jackson, set to write an object's fields and not what its getters derive. Kotlin's module is loaded only if it is needed. */
final class Mappers {
    static final int MAX_DEPTH = 200;

    private static final int MAX_DIGITS = 100_000;

    private @Nullable ObjectMapper forJava;
    private @Nullable ObjectMapper forKotlin;

    synchronized ObjectMapper forJava() {
        if (forJava == null) {
            forJava = builder().build();
        }
        return forJava;
    }

    /** @throws LinkageError if the module or what it needs is missing */
    synchronized ObjectMapper forKotlin() {
        if (forKotlin == null) {
            forKotlin = Kotlin.addTo(builder()).build();
        }
        return forKotlin;
    }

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

    private static JsonMapper.Builder builder() {
        JsonFactory json = JsonFactory.builder()
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .maxNumberLength(MAX_DIGITS)
                        .maxNameLength(EntryFormat.MAX_BYTES)
                        .build())
                .streamWriteConstraints(StreamWriteConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .build())
                .enable(StreamReadFeature.USE_FAST_BIG_NUMBER_PARSER)
                // The keys of users' maps are names too, and a table of those would keep them.
                .disable(JsonFactory.Feature.CANONICALIZE_FIELD_NAMES)
                .build();
        return JsonMapper.builder(json)
                .addModules(new JavaTimeModule(), new Jdk8Module())
                .addModule(new SimpleModule().addAbstractTypeMapping(Set.class, LinkedHashSet.class))
                .polymorphicTypeValidator(
                        BasicPolymorphicTypeValidator.builder().build())
                .visibility(PropertyAccessor.GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.IS_GETTER, Visibility.NONE)
                .visibility(PropertyAccessor.SETTER, Visibility.NONE)
                .visibility(PropertyAccessor.FIELD, Visibility.ANY)
                .enable(MapperFeature.SORT_PROPERTIES_ALPHABETICALLY)
                .enable(DeserializationFeature.FAIL_ON_NULL_FOR_PRIMITIVES)
                .disable(DeserializationFeature.ADJUST_DATES_TO_CONTEXT_TIME_ZONE)
                .enable(SerializationFeature.WRITE_DATES_WITH_ZONE_ID)
                .disable(
                        SerializationFeature.FAIL_ON_EMPTY_BEANS,
                        SerializationFeature.WRITE_DATES_AS_TIMESTAMPS,
                        SerializationFeature.WRITE_DURATIONS_AS_TIMESTAMPS);
    }
}
