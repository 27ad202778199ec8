package dev.cistern.services;

import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A failure as a body, which has its message and class but never its stack. */
final class Failures {
    private static final Set<String> FIELDS = Set.of("exception", "error", "message", "detail", "type");

    private Failures() {}

    static Response ofDispatch(Encoding encoding, int status, Throwable failure) {
        return finish(encoding.response(
                status, Encoding.fields("result", null, "exception", messageOf(failure), "type", typeOf(failure))));
    }

    static Response ofRest(Encoding json, int status, Throwable failure) {
        return finish(json.response(status, Encoding.fields("error", messageOf(failure), "type", typeOf(failure))));
    }

    /** @param failed whether the status already says so, in which case the body may be anything */
    static void throwIn(Response response, Encoding expected, boolean failed) {
        Map<String, String> found;
        try {
            found = Fields.texts(expected, response.body(), FIELDS);
        } catch (Malformed e) {
            if (!failed) {
                throw e;
            }
            found = Headers.mediaType(response.headers()).equals(expected.mediaType) ? Map.of() : asJson(response);
        }
        if (failed || found.containsKey("exception")) {
            String message = Stream.of("exception", "error", "message", "detail")
                    .map(found::get)
                    .filter(text -> text != null && !text.isEmpty())
                    .findFirst()
                    .orElse(failed ? "The answer was " + response + "." : "The service failed.");
            throw new RemoteFailureException(message, response.status(), found.get("type"));
        }
    }

    /** A server refuses in JSON what it could not read. */
    private static Map<String, String> asJson(Response response) {
        try {
            return Fields.texts(Encoding.json(), response.body(), FIELDS);
        } catch (Malformed e) {
            return Map.of();
        }
    }

    private static Response finish(Response response) {
        return response.status() == 401 ? response.with("WWW-Authenticate", "Bearer") : response;
    }

    private static String messageOf(Throwable failure) {
        String message = failure.getMessage();
        return message == null || message.isBlank()
                ? failure.getClass().getSimpleName()
                : Names.printable(message.lines()
                        .filter(line -> !line.isBlank())
                        .findFirst()
                        .orElseThrow());
    }

    private static @Nullable String typeOf(Throwable failure) {
        return failure instanceof RejectionException ? null : failure.getClass().getName();
    }
}
