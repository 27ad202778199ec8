package dev.cistern.checks;

import static java.util.stream.Collectors.joining;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import kotlin.metadata.Attributes;
import kotlin.metadata.KmClassifier;
import kotlin.metadata.KmType;
import kotlin.metadata.KmTypeParameter;
import kotlin.metadata.KmTypeProjection;
import kotlin.metadata.KmVariance;
import kotlin.metadata.jvm.JvmExtensionsKt;

/** Spells Kotlin types. Metadata refers to a type parameter by a number, so each is declared before it is used. */
final class KotlinTypes {
    private final Map<Integer, String> names = new HashMap<>();

    String declare(List<KmTypeParameter> parameters) {
        parameters.forEach(parameter -> names.put(parameter.getId(), parameter.getName()));
        return angled(parameters.stream()
                .map(parameter -> (Attributes.isReified(parameter) ? "reified " : "")
                        + variance(parameter.getVariance())
                        + parameter.getName()
                        + parameter.getUpperBounds().stream()
                                .map(bound -> " : " + spell(bound))
                                .collect(joining()))
                .toList());
    }

    String spell(KmType type) {
        String name = name(type.getClassifier());
        boolean nullable = Attributes.isNullable(type);
        if (name.matches("kotlin\\.Function\\d+")) {
            return nullable ? "(" + function(type) + ")?" : function(type);
        }
        return (Attributes.isSuspend(type) ? "suspend " : "")
                + name
                + angled(type.getArguments().stream().map(this::spell).toList())
                + (nullable ? "?" : "")
                + (Attributes.isDefinitelyNonNull(type) ? " & Any" : "");
    }

    private String spell(KmTypeProjection argument) {
        return argument.getType() == null ? "*" : variance(argument.getVariance()) + spell(argument.getType());
    }

    private String function(KmType type) {
        List<KmTypeProjection> parameters = new ArrayList<>(type.getArguments());
        KmTypeProjection result = parameters.remove(parameters.size() - 1);
        String prefix = "";
        if (Attributes.isSuspend(type)) {
            KmType continuation = parameters.remove(parameters.size() - 1).getType();
            result = continuation.getArguments().get(0);
            prefix = "suspend ";
        }
        if (JvmExtensionsKt.getAnnotations(type).stream()
                .anyMatch(annotation -> annotation.getClassName().equals("kotlin/ExtensionFunctionType"))) {
            prefix += spell(parameters.remove(0)) + ".";
        }
        return prefix + parameters.stream().map(this::spell).collect(joining(", ", "(", ") -> ")) + spell(result);
    }

    private String name(KmClassifier classifier) {
        if (classifier instanceof KmClassifier.TypeParameter parameter) {
            return names.getOrDefault(parameter.getId(), "#" + parameter.getId());
        }
        return ((KmClassifier.Class) classifier).getName().replace('/', '.');
    }

    private static String variance(KmVariance variance) {
        return variance == KmVariance.INVARIANT ? "" : variance.name().toLowerCase(Locale.ROOT) + " ";
    }

    private static String angled(List<String> items) {
        return items.isEmpty() ? "" : "<" + String.join(", ", items) + ">";
    }
}
