package dev.cistern.services;

import java.util.Objects;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;

/**
 * Runs around each call, on a client or a server, and must not block. A client's begins on the caller's thread, and runs once
 * however many instances are tried. A server's are the members of the bound {@code List<Interceptor>}, the first outermost, and
 * run before the body is decoded, but not for {@code /health}.
 */
@FunctionalInterface
public interface Interceptor {
    /** Gives the response, usually from {@code next}. On a server, a {@link RejectionException} refuses the request. */
    CompletionStage<Response> intercept(Request request, Function<Request, CompletionStage<Response>> next)
            throws Exception;

    /** For a client: sends the token, which is asked for at each call. */
    static Interceptor bearer(Supplier<String> token) {
        Objects.requireNonNull(token, "token");
        return (request, next) -> next.apply(request.with("Authorization", "Bearer " + token.get()));
    }

    /** For a server: answers 401 unless the request has a token that passes the test. */
    static Interceptor requireBearer(Predicate<String> accepted) {
        Objects.requireNonNull(accepted, "accepted");
        String scheme = "Bearer ";
        return (request, next) -> {
            String given = request.headers().getOrDefault("Authorization", "");
            if (!given.regionMatches(true, 0, scheme, 0, scheme.length())
                    || !accepted.test(given.substring(scheme.length()).strip())) {
                throw new RejectionException(401, "The request has no bearer token that is accepted.");
            }
            return next.apply(request);
        };
    }
}
