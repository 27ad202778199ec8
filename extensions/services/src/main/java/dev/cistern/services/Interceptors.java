package dev.cistern.services;

import dev.cistern.pool.internal.support.Futures;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.function.Function;

/** Runs a chain of interceptors, the first outermost. */
final class Interceptors {
    private Interceptors() {}

    static CompletableFuture<Response> through(
            List<Interceptor> interceptors, Request request, Function<Request, CompletionStage<Response>> last) {
        return Futures.of(() -> interceptors.isEmpty()
                ? last.apply(request)
                : interceptors
                        .get(0)
                        .intercept(request, next -> through(interceptors.subList(1, interceptors.size()), next, last)));
    }
}
