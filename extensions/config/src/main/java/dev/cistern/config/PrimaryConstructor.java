package dev.cistern.config;

import java.util.List;
import java.util.Objects;
import kotlin.Metadata;
import kotlin.metadata.Attributes;
import kotlin.metadata.KmClassifier;
import kotlin.metadata.KmConstructor;
import kotlin.metadata.KmValueParameter;
import kotlin.metadata.jvm.JvmExtensionsKt;
import kotlin.metadata.jvm.JvmMetadataUtil;
import kotlin.metadata.jvm.KotlinClassMetadata;
import org.jspecify.annotations.Nullable;

/**
 * What a Kotlin class's metadata says of its primary constructor. No other class touches kotlin-metadata-jvm, which is
 * slow to load and cannot run in a Java program.
 */
record PrimaryConstructor(String descriptor, List<Parameter> parameters) {
    /** @param className its class as Kotlin sees it, where the JVM may see another. Null for a type parameter. */
    record Parameter(String name, @Nullable String className, boolean hasDefault, boolean nullable) {}

    /** Null if it has none. */
    static @Nullable PrimaryConstructor of(Class<?> type) {
        // The lenient reader also takes the classes of compilers that are newer than itself.
        KotlinClassMetadata metadata =
                KotlinClassMetadata.readLenient(Objects.requireNonNull(type.getAnnotation(Metadata.class)));
        if (metadata instanceof KotlinClassMetadata.Class declared) {
            for (KmConstructor constructor : declared.getKmClass().getConstructors()) {
                if (!Attributes.isSecondary(constructor)) {
                    return new PrimaryConstructor(
                            Objects.requireNonNull(JvmExtensionsKt.getSignature(constructor))
                                    .getDescriptor(),
                            constructor.getValueParameters().stream()
                                    .map(PrimaryConstructor::parameterOf)
                                    .toList());
                }
            }
        }
        return null;
    }

    private static Parameter parameterOf(KmValueParameter declared) {
        String className = declared.getType().getClassifier() instanceof KmClassifier.Class named
                ? JvmMetadataUtil.toJvmInternalName(named.getName()).replace('/', '.')
                : null;
        return new Parameter(
                declared.getName(),
                className,
                Attributes.getDeclaresDefaultValue(declared),
                Attributes.isNullable(declared.getType()));
    }
}
