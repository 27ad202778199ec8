package dev.cistern.checks;

import static java.util.stream.Collectors.joining;

import io.github.classgraph.AnnotationInfo;
import io.github.classgraph.ClassInfo;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import kotlin.Metadata;
import kotlin.metadata.Attributes;
import kotlin.metadata.KmClass;
import kotlin.metadata.KmConstructor;
import kotlin.metadata.KmDeclarationContainer;
import kotlin.metadata.KmFunction;
import kotlin.metadata.KmProperty;
import kotlin.metadata.KmType;
import kotlin.metadata.KmTypeAlias;
import kotlin.metadata.KmValueParameter;
import kotlin.metadata.Modality;
import kotlin.metadata.Visibility;
import kotlin.metadata.jvm.JvmExtensionsKt;
import kotlin.metadata.jvm.JvmMethodSignature;
import kotlin.metadata.jvm.KotlinClassMetadata;

/**
 * Describes a Kotlin class or file from its metadata. Bytecode would mislead: there an internal function is public,
 * and a reified one is synthetic.
 */
final class KotlinApi {
    private record Declaration(String name, Visibility visibility, String annotations, String text) {
        boolean isApi() {
            return visibility == Visibility.PUBLIC
                    || visibility == Visibility.PROTECTED
                    || annotations.contains("@kotlin.PublishedApi");
        }

        String line() {
            return annotations + word(visibility) + text;
        }
    }

    private final KotlinTypes types = new KotlinTypes();
    private final ClassInfo type;

    private KotlinApi(ClassInfo type) {
        this.type = type;
    }

    /** The declaration and then a line for each member, or nothing if users cannot reach it. */
    static List<String> lines(ClassInfo type) {
        KotlinClassMetadata metadata =
                KotlinClassMetadata.readStrict(Api.load(type).getAnnotation(Metadata.class));
        if (metadata instanceof KotlinClassMetadata.Class declared) {
            return new KotlinApi(type).ofClass(declared.getKmClass());
        }
        if (metadata instanceof KotlinClassMetadata.FileFacade file) {
            List<String> lines = new KotlinApi(type).members(file.getKmPackage(), List.of());
            if (!lines.isEmpty()) lines.add(0, "file " + type.getName());
            return lines;
        }
        if (metadata instanceof KotlinClassMetadata.SyntheticClass) return List.of();
        throw new AssertionError("The API of " + type.getName() + " cannot be described: " + metadata.getClass());
    }

    private List<String> ofClass(KmClass declared) {
        String text = modality(Attributes.getModality(declared))
                + when(Attributes.isData(declared), "data ")
                + when(Attributes.isValue(declared), "value ")
                + when(Attributes.isInner(declared), "inner ")
                + when(Attributes.isFunInterface(declared), "fun ")
                + word(Attributes.getKind(declared))
                + declared.getName().replace('/', '.')
                + types.declare(declared.getTypeParameters())
                + declared.getSupertypes().stream().map(types::spell).collect(joining(", ", " : ", ""));
        Declaration header = new Declaration(
                declared.getName(),
                Attributes.getVisibility(declared),
                annotations(type.getAnnotationInfo().directOnly()),
                text.replaceAll(" : kotlin.Any$", ""));
        if (!header.isApi()) return List.of();
        List<String> lines = new ArrayList<>(List.of(header.line()));
        declared.getKmEnumEntries().forEach(entry -> lines.add(entry.getName()));
        lines.addAll(members(declared, declared.getConstructors()));
        return lines;
    }

    private List<String> members(KmDeclarationContainer container, List<KmConstructor> constructors) {
        List<Declaration> members = new ArrayList<>();
        constructors.forEach(constructor -> members.add(constructor(constructor)));
        container.getTypeAliases().forEach(alias -> members.add(alias(alias)));
        container.getProperties().forEach(property -> members.add(property(property)));
        container.getFunctions().forEach(function -> members.add(function(function)));
        return new ArrayList<>(members.stream()
                .filter(Declaration::isApi)
                .sorted(Comparator.comparing(Declaration::name).thenComparing(Declaration::text))
                .map(Declaration::line)
                .toList());
    }

    private Declaration constructor(KmConstructor constructor) {
        return new Declaration(
                "",
                Attributes.getVisibility(constructor),
                annotations(JvmExtensionsKt.getSignature(constructor)),
                "constructor" + parameters(constructor.getValueParameters()));
    }

    private Declaration alias(KmTypeAlias alias) {
        String text = "typealias " + alias.getName() + types.declare(alias.getTypeParameters()) + " = "
                + types.spell(alias.getExpandedType());
        return new Declaration(alias.getName(), Attributes.getVisibility(alias), "", text);
    }

    private Declaration property(KmProperty property) {
        boolean settable = property.getSetter() != null
                && Attributes.getVisibility(property.getSetter()) == Attributes.getVisibility(property);
        String text = modality(Attributes.getModality(property))
                + when(Attributes.isConst(property), "const ")
                + (settable ? "var " : "val ")
                + (types.declare(property.getTypeParameters()) + " ").stripLeading()
                + receiver(property.getReceiverParameterType())
                + property.getName() + ": " + types.spell(property.getReturnType());
        String annotations = annotations(JvmExtensionsKt.getSyntheticMethodForAnnotations(property))
                + annotations(JvmExtensionsKt.getGetterSignature(property));
        return new Declaration(property.getName(), Attributes.getVisibility(property), annotations, text);
    }

    private Declaration function(KmFunction function) {
        String text = modality(Attributes.getModality(function))
                + when(Attributes.isSuspend(function), "suspend ")
                + when(Attributes.isInline(function), "inline ")
                + when(Attributes.isInfix(function), "infix ")
                + when(Attributes.isOperator(function), "operator ")
                + "fun "
                + (types.declare(function.getTypeParameters()) + " ").stripLeading()
                + receiver(function.getReceiverParameterType())
                + function.getName()
                + parameters(function.getValueParameters())
                + ": " + types.spell(function.getReturnType());
        String annotations = annotations(JvmExtensionsKt.getSignature(function));
        return new Declaration(function.getName(), Attributes.getVisibility(function), annotations, text);
    }

    private String parameters(List<KmValueParameter> parameters) {
        return parameters.stream().map(this::parameter).collect(joining(", ", "(", ")"));
    }

    private String parameter(KmValueParameter parameter) {
        KmType element = parameter.getVarargElementType();
        return when(element != null, "vararg ")
                + when(Attributes.isCrossinline(parameter), "crossinline ")
                + parameter.getName() + ": " + types.spell(element == null ? parameter.getType() : element)
                + when(Attributes.getDeclaresDefaultValue(parameter), " = ...");
    }

    private String receiver(KmType receiver) {
        return receiver == null ? "" : types.spell(receiver) + ".";
    }

    private String annotations(JvmMethodSignature signature) {
        if (signature == null) return "";
        return annotations(type.getDeclaredMethodAndConstructorInfo().stream()
                .filter(method -> signature.toString().equals(method.getName() + method.getTypeDescriptorStr()))
                .flatMap(method -> method.getAnnotationInfo().directOnly().stream())
                .toList());
    }

    private static String annotations(List<AnnotationInfo> annotations) {
        return annotations.stream()
                .filter(annotation -> Stream.of("kotlin.Metadata", "kotlin.jvm.internal.", "org.jetbrains.annotations.")
                        .noneMatch(annotation.getName()::startsWith))
                .map(annotation -> annotation + " ")
                .collect(joining());
    }

    private static String modality(Modality modality) {
        return when(modality != Modality.FINAL, word(modality));
    }

    private static String word(Enum<?> constant) {
        return constant.name().toLowerCase(Locale.ROOT).replace('_', ' ') + " ";
    }

    private static String when(boolean condition, String text) {
        return condition ? text : "";
    }
}
