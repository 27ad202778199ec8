package dev.cistern.services;

import dev.cistern.aop.Advice;
import dev.cistern.aop.Call;
import dev.cistern.aop.Operation;
import dev.cistern.json.Serialization;
import dev.cistern.pool.internal.support.Futures;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Answers the calls of a remote component's services: encodes, intercepts, keeps the time, and decodes. */
final class Client implements Advice, AutoCloseable {
    private final Remote remote;
    private final List<Interceptor> interceptors;
    private final Http http;
    private final Discovery.Watch watch;
    private final Failover failover;
    private final @Nullable Serialization serialization;

    Client(
            Remote remote,
            List<Interceptor> interceptors,
            Http http,
            Discovery discovery,
            @Nullable Serialization serialization) {
        this.serialization = serialization;
        this.remote = remote;
        this.interceptors = interceptors;
        this.http = http;
        String channel = remote.channel.name();
        Channel.Carrier carrier = remote.channel.carrier(
                (instance, request, patience) -> http.send(instance.url(channel).orElseThrow(), request, patience));
        watch = discovery.watch(remote.component.name);
        failover = new Failover(remote, watch, carrier);
    }

    @Override
    public CompletionStage<?> around(Call call) throws Throwable {
        return prepare(call.operation()).around(call);
    }

    @Override
    public Advice prepare(Operation operation) {
        ServiceMethod method = new ServiceMethod(remote.component.name, operation, serialization);
        Channel.Codec codec = remote.channel.codecFor(method);
        return call -> {
            CompletableFuture<Response> response = exchange(method, codec.encode(call.arguments()));
            // The caller's code must not run on a thread that serves the sockets or keeps the time.
            CompletionStage<Response> handedOver = operation.style() != Operation.Style.PLAIN
                    ? response.whenCompleteAsync((answer, failure) -> {}, http.callers)
                    : response;
            return call.await(handedOver).handle((answer, failure) -> {
                response.cancel(false);
                return outcome(method, codec, answer, failure);
            });
        };
    }

    private CompletableFuture<Response> exchange(ServiceMethod method, Request request) {
        if (request.body().length > http.maxBodyBytes) {
            throw new IllegalArgumentException(
                    "The arguments of " + method + " are larger than " + http.maxBodyBytes + " bytes.");
        }
        long deadline = System.nanoTime() + remote.timeout.toNanos();
        CompletableFuture<Response> response = http.newResponse();
        CompletableFuture<Boolean> wanted = new CompletableFuture<>();
        response.whenComplete((answer, failure) -> wanted.complete(false));
        Futures.cancelledWith(response, http.after(remote.timeout, () -> {
            // First, so that the instance is avoided by the time the caller can call again.
            wanted.complete(false);
            response.completeExceptionally(
                    new CallTimeoutException(method + " had no answer within " + remote.timeout.toMillis() + " ms."));
        }));
        Interceptors.through(interceptors, request, passed -> failover.send(passed, deadline, wanted))
                .whenComplete((answer, failure) -> {
                    if (failure == null) {
                        response.complete(answer);
                    } else if (!wanted.isDone()) {
                        response.completeExceptionally(Futures.unwrapped(failure));
                    }
                });
        return response;
    }

    private static @Nullable Object outcome(
            ServiceMethod method, Channel.Codec codec, Response answer, @Nullable Throwable failure) {
        if (failure != null) {
            Throwable cause = Futures.unwrapped(failure);
            // For a plain method, that is now its caller's stack.
            throw new CompletionException(cause instanceof ServiceException ? cause.fillInStackTrace() : cause);
        }
        try {
            return codec.decode(answer);
        } catch (Malformed e) {
            throw new TransportException("The answer to " + method + " cannot be read. " + e.getMessage(), true, null);
        }
    }

    @Override
    public void close() {
        watch.close();
    }

    @Override
    public String toString() {
        return remote.toString();
    }
}
