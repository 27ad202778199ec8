package dev.cistern.inject;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import kotlin.Metadata;
import kotlin.metadata.Attributes;
import kotlin.metadata.KmConstructor;
import kotlin.metadata.KmDeclarationContainer;
import kotlin.metadata.KmFunction;
import kotlin.metadata.KmProperty;
import kotlin.metadata.KmType;
import kotlin.metadata.KmValueParameter;
import kotlin.metadata.jvm.JvmExtensionsKt;
import kotlin.metadata.jvm.JvmFieldSignature;
import kotlin.metadata.jvm.JvmMethodSignature;
import kotlin.metadata.jvm.KotlinClassMetadata;
import org.jspecify.annotations.Nullable;

/**
 * The fields, constructors and methods that a class's Kotlin metadata declares. No other class touches
 * kotlin-metadata-jvm, which is slow to load and cannot run in a Java program.
 */
final class KotlinMembers {
    /** A constructor, function or property accessor, with the name and parameters that the JVM sees. */
    record Code(String name, List<Parameter> parameters) {}

    /** @param property the one that it declares in a primary constructor, or that it sets */
    record Parameter(
            String descriptor,
            boolean nullable,
            boolean hasDefault,
            @Nullable Property property) {}

    /** @param methods the names and descriptors of its accessors, and of the method that holds its annotations */
    record Property(@Nullable String field, List<String> methods) {}

    private static final Pattern DESCRIPTOR = Pattern.compile("\\[*(L[^;]+;|.)");

    /** A file of many factory functions is read once, not for each. */
    private static final ClassValue<KotlinMembers> READ = new ClassValue<>() {
        @Override
        protected KotlinMembers computeValue(Class<?> type) {
            return new KotlinMembers(type);
        }
    };

    final Set<String> nullableFields = new HashSet<>();
    final Map<String, Property> propertiesByField = new HashMap<>();
    final List<Code> code = new ArrayList<>();

    private KotlinMembers(Class<?> type) {
        read(type);
    }

    /** A Java class has none. */
    static KotlinMembers of(Class<?> type) {
        return READ.get(type);
    }

    private void read(Class<?> type) {
        Metadata annotation = type.getAnnotation(Metadata.class);
        // The lenient reader also takes the classes of compilers that are newer than itself.
        KotlinClassMetadata metadata = annotation == null ? null : KotlinClassMetadata.readLenient(annotation);
        if (metadata instanceof KotlinClassMetadata.Class declared) {
            Map<String, Property> properties = new HashMap<>();
            for (KmProperty property : declared.getKmClass().getProperties()) {
                if (property.getReceiverParameterType() == null) {
                    properties.put(property.getName(), partsOf(property));
                }
            }
            for (KmConstructor constructor : declared.getKmClass().getConstructors()) {
                add(
                        JvmExtensionsKt.getSignature(constructor),
                        List.of(),
                        null,
                        constructor.getValueParameters(),
                        Attributes.isSecondary(constructor) ? Map.of() : properties);
            }
            addAll(declared.getKmClass());
        } else if (metadata instanceof KotlinClassMetadata.FileFacade file) {
            addAll(file.getKmPackage());
        } else if (metadata instanceof KotlinClassMetadata.MultiFileClassPart file) {
            addAll(file.getKmPackage());
        } else if (metadata instanceof KotlinClassMetadata.MultiFileClassFacade files) {
            for (String part : files.getPartClassNames()) {
                try {
                    read(Class.forName(part.replace('/', '.'), false, type.getClassLoader()));
                } catch (ClassNotFoundException absent) {
                    throw new TypeNotPresentException(part, absent);
                }
            }
        }
    }

    private void addAll(KmDeclarationContainer container) {
        for (KmFunction function : container.getFunctions()) {
            add(
                    JvmExtensionsKt.getSignature(function),
                    function.getContextParameters(),
                    function.getReceiverParameterType(),
                    function.getValueParameters(),
                    Map.of());
        }
        for (KmProperty property : container.getProperties()) {
            JvmFieldSignature field = JvmExtensionsKt.getFieldSignature(property);
            if (field != null && !Attributes.isDelegated(property) && Attributes.isNullable(property.getReturnType())) {
                nullableFields.add(field.getName());
            }
            Property parts = partsOf(property);
            if (field != null) {
                propertiesByField.put(field.getName(), parts);
            }
            // The metadata has no parameter for a setter that the compiler wrote.
            KmValueParameter value = new KmValueParameter("value");
            value.setType(property.getReturnType());
            List<KmValueParameter> context = property.getContextParameters();
            KmType receiver = property.getReceiverParameterType();
            add(
                    JvmExtensionsKt.getSetterSignature(property),
                    context,
                    receiver,
                    List.of(value),
                    Map.of("value", parts));
            add(JvmExtensionsKt.getGetterSignature(property), context, receiver, List.of(), Map.of());
        }
    }

    private static Property partsOf(KmProperty property) {
        JvmFieldSignature field = JvmExtensionsKt.getFieldSignature(property);
        List<String> methods = Stream.of(
                        JvmExtensionsKt.getGetterSignature(property),
                        JvmExtensionsKt.getSetterSignature(property),
                        JvmExtensionsKt.getSyntheticMethodForAnnotations(property))
                .filter(Objects::nonNull)
                .map(JvmMethodSignature::toString)
                .toList();
        return new Property(field == null ? null : field.getName(), methods);
    }

    private void add(
            @Nullable JvmMethodSignature signature,
            List<KmValueParameter> context,
            @Nullable KmType receiver,
            List<KmValueParameter> values,
            Map<String, Property> properties) {
        if (signature == null) {
            return;
        }
        List<KmValueParameter> declared = new ArrayList<>(context);
        if (receiver != null) {
            KmValueParameter self = new KmValueParameter("receiver");
            self.setType(receiver);
            declared.add(self);
        }
        declared.addAll(values);
        String all = signature.getDescriptor();
        List<String> descriptors = DESCRIPTOR
                .matcher(all.substring(1, all.lastIndexOf(')')))
                .results()
                .map(MatchResult::group)
                .toList();
        // The compiler adds parameters only to what is never injected, such as inner classes and suspending functions.
        if (descriptors.size() == declared.size()) {
            List<Parameter> parameters = new ArrayList<>();
            for (KmValueParameter each : declared) {
                parameters.add(new Parameter(
                        descriptors.get(parameters.size()),
                        Attributes.isNullable(each.getType()),
                        Attributes.getDeclaresDefaultValue(each),
                        properties.get(each.getName())));
            }
            code.add(new Code(signature.getName(), parameters));
        }
    }
}
