package dev.cistern.services;

import dev.cistern.json.Form;
import java.lang.reflect.Parameter;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The server's side of REST. */
final class RestEndpoint {
    private final Encoding json;

    /** The more literal first, so that {@code /items/new} wins over {@code /items/{sku}}. */
    private final List<RestMethod> routes;

    RestEndpoint(Encoding json, List<ServiceMethod> methods) {
        this.json = json;
        routes = methods.stream()
                .flatMap(method -> RestMethod.of(method, json).stream())
                .sorted(Comparator.comparingInt(route -> -route.path().literalLength()))
                .toList();
        Map<String, Object> taken = new HashMap<>();
        for (RestMethod route : routes) {
            String shape = route.path().shape();
            Object other = shape.equals(DispatchEndpoint.PATH) || shape.equals(Services.HEALTH_PATH)
                    ? "the server itself"
                    : taken.put(route.verb() + " " + shape, route.method().operation());
            if (other != null) {
                throw new IllegalArgumentException(route.method().operation() + " and " + other + " both take "
                        + route.verb() + " " + shape + ".");
            }
        }
    }

    boolean hasPath(String path) {
        return routes.stream().anyMatch(route -> route.path().matches(path));
    }

    Invocation understand(Request request) {
        String path = request.path();
        RestMethod route = routes.stream()
                .filter(each ->
                        each.verb().equals(request.verb()) && each.path().matches(path))
                .findFirst()
                .orElseThrow(() ->
                        new RejectionException(hasPath(path) ? 405 : 404, "Nothing is served at " + request + "."));
        @Nullable Object[] arguments = argumentsOf(route, request);
        return new Invocation() {
            @Override
            public ServiceMethod method() {
                return route.method();
            }

            @Override
            public @Nullable Object[] arguments() {
                return arguments;
            }

            @Override
            public Response returned(@Nullable Object result) {
                Encoding.Value type = route.result();
                return type == null
                        ? Response.of(204, new byte[0])
                        : new Response(
                                200,
                                json.headers,
                                json.write(out -> type.writer().writeValue(out, result)));
            }

            @Override
            public Response threw(Throwable failure) {
                return Failures.ofRest(
                        json, failure instanceof RejectionException rejection ? rejection.status() : 500, failure);
            }
        };
    }

    private @Nullable Object[] argumentsOf(RestMethod route, Request request) {
        Map<String, String> inPath = route.path().valuesIn(request.path());
        Map<String, List<String>> query = queryOf(request);
        Form form = json.formIn(request.headers());
        @Nullable Object[] arguments = new Object[route.parameters().size()];
        for (int i = 0; i < arguments.length; i++) {
            RestParameter parameter = route.parameters().get(i);
            String name = parameter.name();
            arguments[i] = switch (parameter.place()) {
                case PATH ->
                    parameter.fromTexts(Stream.ofNullable(inPath.get(name)).toList(), json, form);
                case QUERY -> parameter.fromTexts(query.getOrDefault(name, List.of()), json, form);
                case HEADER ->
                    parameter.fromTexts(
                            Stream.ofNullable(request.headers().get(name)).toList(), json, form);
                case BODY ->
                    bodyOf(
                            request,
                            parameter.value(),
                            route.method().operation().parameters().get(i));
            };
        }
        return arguments;
    }

    private @Nullable Object bodyOf(Request request, Encoding.Value type, Parameter parameter) {
        if (!Headers.mediaType(request.headers()).equals(json.mediaType)) {
            throw new RejectionException(415, "The Content-Type must be " + json.mediaType + ".");
        }
        Object body = json.readWhole(request.body(), type, "The body", json.formIn(request.headers()));
        if (body == null && !Nullness.mayBeNull(parameter)) {
            throw new Malformed("The body must not be null.");
        }
        return body;
    }

    private static Map<String, List<String>> queryOf(Request request) {
        Map<String, List<String>> query = new HashMap<>();
        int start = request.target().indexOf('?');
        for (String pair : start < 0
                ? new String[0]
                : request.target().substring(start + 1).split("&", -1)) {
            String[] parts = pair.split("=", 2);
            query.computeIfAbsent(PathTemplate.unescape(parts[0]), unused -> new ArrayList<>())
                    .add(parts.length < 2 ? "" : PathTemplate.unescape(parts[1]));
        }
        return query;
    }
}
