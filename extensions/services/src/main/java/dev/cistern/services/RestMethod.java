package dev.cistern.services;

import dev.cistern.aop.Operation;
import jakarta.ws.rs.HttpMethod;
import java.lang.reflect.AnnotatedElement;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A method as its {@code jakarta.ws.rs} annotations describe it. Client and server read the same description. */
record RestMethod(
        ServiceMethod method,
        String verb,
        PathTemplate path,
        List<RestParameter> parameters,
        Encoding.@Nullable Value result) {
    /** Empty for a method with no verb. */
    static Optional<RestMethod> of(ServiceMethod method, Encoding json) {
        Operation operation = method.operation();
        List<String> verbs = Stream.of(operation.method().getAnnotations())
                .map(annotation -> annotation.annotationType().getAnnotation(HttpMethod.class))
                .filter(Objects::nonNull)
                .map(HttpMethod::value)
                .toList();
        if (verbs.isEmpty()) {
            return Optional.empty();
        }
        try {
            List<RestParameter> parameters = IntStream.range(0, method.parameterTypes.size())
                    .mapToObj(i -> RestParameter.of(operation.parameters().get(i), method.parameterTypes.get(i), json))
                    .toList();
            PathTemplate path = new PathTemplate(pathOf(operation.type()), pathOf(operation.method()));
            RestMethod rest = new RestMethod(
                    method, verbs.get(0), path, parameters, method.givesNothing() ? null : json.of(method.resultType));
            rest.check(verbs.size());
            return Optional.of(rest);
        } catch (IllegalArgumentException e) {
            throw new IllegalArgumentException(operation + " cannot be a REST method. " + e.getMessage(), e);
        }
    }

    private static String pathOf(AnnotatedElement element) {
        jakarta.ws.rs.Path path = element.getAnnotation(jakarta.ws.rs.Path.class);
        return path == null ? "" : path.value();
    }

    private void check(int verbs) {
        List<String> inPath = namesIn(RestParameter.Place.PATH);
        int bodies = namesIn(RestParameter.Place.BODY).size();
        if (verbs > 1) {
            throw new IllegalArgumentException("It has several verbs.");
        } else if (!Set.copyOf(inPath).equals(Set.copyOf(path.variables))) {
            throw new IllegalArgumentException(
                    "Its path has the variables " + path.variables + ", but its @PathParam are " + inPath + ".");
        } else if (bodies > (verb.equals("GET") ? 0 : 1)) {
            throw new IllegalArgumentException(
                    "A parameter with no annotation is the body, and a " + verb + " cannot have " + bodies + ".");
        }
    }

    private List<String> namesIn(RestParameter.Place place) {
        return parameters.stream()
                .filter(parameter -> parameter.place() == place)
                .map(RestParameter::name)
                .toList();
    }
}
