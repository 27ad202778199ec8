package dev.cistern.services;

import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** The client's side of REST. */
final class RestChannel implements Channel {
    private final Encoding plain = Encoding.json();

    @Override
    public String name() {
        return "rest";
    }

    @Override
    public Codec codecFor(ServiceMethod method) {
        Encoding json = plain.with(method.serialization);
        RestMethod rest = RestMethod.of(method, json)
                .orElseThrow(() -> new IllegalArgumentException(
                        method.operation() + " cannot be called over REST. Give it @GET, @POST, @PUT or @DELETE."));
        return new Codec() {
            @Override
            public Request encode(List<@Nullable Object> arguments) {
                return requestOf(rest, arguments, json);
            }

            @Override
            public @Nullable Object decode(Response response) {
                return resultOf(rest.result(), response, json);
            }
        };
    }

    private static Request requestOf(RestMethod rest, List<@Nullable Object> arguments, Encoding json) {
        Map<String, String> inPath = new HashMap<>();
        StringJoiner query = new StringJoiner("&", "?", "").setEmptyValue("");
        Map<String, String> headers = json.labelled(Headers.with(Headers.NONE, "Accept", json.mediaType));
        byte[] body = {};
        for (int i = 0; i < arguments.size(); i++) {
            RestParameter parameter = rest.parameters().get(i);
            Object argument = arguments.get(i);
            if (parameter.place() == RestParameter.Place.BODY) {
                body = json.write(out -> parameter.value().writer().writeValue(out, argument));
                headers = Headers.with(headers, Headers.CONTENT_TYPE, json.mediaType);
                continue;
            }
            for (String text : parameter.toTexts(argument, json)) {
                switch (parameter.place()) {
                    case PATH -> inPath.put(parameter.name(), text);
                    case QUERY -> query.add(PathTemplate.escape(parameter.name()) + "=" + PathTemplate.escape(text));
                    default -> headers = Headers.with(headers, parameter.name(), text);
                }
            }
        }
        return new Request(rest.verb(), rest.path().filledWith(inPath) + query, headers, body);
    }

    private static @Nullable Object resultOf(Encoding.@Nullable Value result, Response response, Encoding json) {
        if (response.status() / 100 != 2) {
            Failures.throwIn(response, json, true);
        }
        if (result == null) {
            return null;
        }
        if (result.type().hasRawClass(String.class)
                && Headers.mediaType(response.headers()).startsWith("text/")) {
            return new String(response.body(), StandardCharsets.UTF_8);
        }
        byte[] body = response.body().length == 0 ? "null".getBytes(StandardCharsets.UTF_8) : response.body();
        return json.readWhole(body, result, "The result", json.formIn(response.headers()));
    }
}
