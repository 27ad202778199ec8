package dev.cistern.services;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import dev.cistern.json.Form;
import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The server's side of {@code POST /invoke}, in one encoding. */
final class DispatchEndpoint {
    static final String PATH = "/invoke";

    private record Signature(ServiceMethod method, List<Encoding.Value> parameters, Encoding.@Nullable Value result) {}

    final Encoding encoding;
    private final Map<String, Signature> byName = new HashMap<>();

    DispatchEndpoint(Encoding encoding, List<ServiceMethod> methods) {
        this.encoding = encoding;
        for (ServiceMethod method : methods) {
            byName.put(
                    method.toString(),
                    new Signature(
                            method,
                            method.parameterTypes.stream().map(encoding::of).toList(),
                            method.givesNothing() ? null : encoding.of(method.resultType)));
        }
    }

    Invocation understand(Request request) {
        byte[] body = request.body();
        String name = Fields.texts(encoding, body, Set.of("method")).getOrDefault("method", "");
        Signature signature = byName.get(name);
        if (name.isEmpty()) {
            throw new Malformed("The body needs a \"method\", such as \"component:service:method\".");
        } else if (signature == null) {
            throw new RejectionException(404, "There is no method " + Names.printable(name) + ".");
        }
        @Nullable
        Object[] arguments =
                encoding.read(body, in -> readArguments(in, signature, encoding.formIn(request.headers())));
        return new Invocation() {
            @Override
            public ServiceMethod method() {
                return signature.method();
            }

            @Override
            public @Nullable Object[] arguments() {
                return arguments;
            }

            @Override
            public Response returned(@Nullable Object result) {
                return new Response(
                        200, encoding.headers, encoding.write(out -> writeResult(out, signature.result(), result)));
            }

            @Override
            public Response threw(Throwable failure) {
                return Failures.ofDispatch(
                        encoding, failure instanceof RejectionException rejection ? rejection.status() : 200, failure);
            }
        };
    }

    private static @Nullable Object[] readArguments(JsonParser in, Signature signature, Form form) throws IOException {
        if (!Fields.seek(in, "args") || in.currentToken() != JsonToken.START_ARRAY) {
            throw new Malformed("The body needs \"args\", an array of the arguments.");
        }
        @Nullable Object[] arguments = new Object[signature.parameters().size()];
        int count = 0;
        for (; in.nextToken() != JsonToken.END_ARRAY; count++) {
            if (count < arguments.length) {
                arguments[count] = signature
                        .parameters()
                        .get(count)
                        .read(in, "Argument " + (count + 1) + " of " + signature.method(), form);
            } else {
                in.skipChildren();
            }
        }
        if (count != arguments.length) {
            throw new Malformed(
                    signature.method() + " takes " + arguments.length + " arguments, but got " + count + ".");
        }
        return arguments;
    }

    private static void writeResult(JsonGenerator out, Encoding.@Nullable Value type, @Nullable Object result)
            throws IOException {
        out.writeStartObject();
        out.writeFieldName("result");
        if (type == null) {
            out.writeNull();
        } else {
            type.writer().writeValue(out, result);
        }
        out.writeNullField("exception");
        out.writeEndObject();
    }
}
