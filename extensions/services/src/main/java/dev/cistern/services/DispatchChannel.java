package dev.cistern.services;

import com.fasterxml.jackson.core.JsonParser;
import dev.cistern.json.Form;
import java.io.IOException;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The client's side of {@code POST /invoke}. */
record DispatchChannel(String name, Encoding plain) implements Channel {
    @Override
    public Codec codecFor(ServiceMethod method) {
        Encoding encoding = plain.with(method.serialization);
        List<Encoding.Value> parameters =
                method.parameterTypes.stream().map(encoding::of).toList();
        Encoding.Value result = method.givesNothing() ? null : encoding.of(method.resultType);
        return new Codec() {
            @Override
            public Request encode(List<@Nullable Object> arguments) {
                return new Request("POST", DispatchEndpoint.PATH, encoding.headers, encoding.write(out -> {
                    out.writeStartObject();
                    out.writeStringField("method", method.toString());
                    out.writeArrayFieldStart("args");
                    for (int i = 0; i < arguments.size(); i++) {
                        parameters.get(i).writer().writeValue(out, arguments.get(i));
                    }
                    out.writeEndArray();
                    out.writeEndObject();
                }));
            }

            @Override
            public @Nullable Object decode(Response response) {
                Failures.throwIn(response, encoding, response.status() != 200);
                return encoding.readNullable(
                        response.body(), in -> readResult(in, result, encoding.formIn(response.headers())));
            }
        };
    }

    private static @Nullable Object readResult(JsonParser in, Encoding.@Nullable Value result, Form form)
            throws IOException {
        if (!Fields.seek(in, "result")) {
            throw new Malformed("The body has no \"result\".");
        }
        return result == null ? null : result.read(in, "The result", form);
    }
}
