package dev.cistern.services;

import dev.cistern.aop.ExceptionHandlers;
import dev.cistern.container.CreationException;
import dev.cistern.container.Interop;
import dev.cistern.container.Provider;
import dev.cistern.container.Scope;
import dev.cistern.container.WiringException;
import dev.cistern.json.Serialization;
import dev.cistern.pool.internal.support.Futures;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/** Takes a request through the interceptors to its service, and turns whatever happens into a response. */
final class Receiver {
    /**
     * Where a request comes from.
     *
     * @param context see {@link Invoker#run}
     * @param wanted is done once nobody waits for the answer
     * @param runs gets each run of the method
     */
    record Caller(
            Scope parent, @Nullable Object context, CompletableFuture<?> wanted, Queue<CompletableFuture<?>> runs) {}

    private final Map<String, Hosted> components;
    private final HealthPage health;
    private final List<Interceptor> interceptors;
    private final Provider<ExceptionHandlers> handlers;
    private final int maxBodyBytes;
    private final Invoker invoker;
    private final Encoding json;
    private final Map<String, DispatchEndpoint> dispatch = new HashMap<>();
    private final RestEndpoint rest;
    private final Map<ServiceMethod, List<Integer>> nonNull = new HashMap<>();

    Receiver(
            Map<String, Hosted> components,
            HealthPage health,
            List<Interceptor> interceptors,
            Provider<ExceptionHandlers> handlers,
            ServiceSettings settings,
            Invoker invoker,
            @Nullable Serialization serialization) {
        json = Encoding.json().with(serialization);
        this.components = components;
        this.health = health;
        this.interceptors = interceptors;
        this.handlers = handlers;
        this.maxBodyBytes = settings.maxBodyBytes;
        this.invoker = invoker;
        List<ServiceMethod> methods = components.values().stream()
                .flatMap(hosted -> hosted.component.methods.stream())
                .toList();
        for (Encoding encoding : List.of(json, Encoding.messagePack().with(serialization))) {
            dispatch.put(encoding.mediaType, new DispatchEndpoint(encoding, methods));
        }
        rest = new RestEndpoint(json, methods);
        methods.forEach(method -> nonNull.put(
                method, Nullness.nonNullParameters(method.operation().method())));
    }

    boolean serves(String path) {
        return path.equals(DispatchEndpoint.PATH) || path.equals(Services.HEALTH_PATH) || rest.hasPath(path);
    }

    CompletableFuture<Response> receive(Request request, Caller caller) {
        CompletableFuture<?> wanted = caller.wanted();
        CompletableFuture<Response> response;
        if (request.body().length > maxBodyBytes) {
            response = CompletableFuture.completedFuture(tooLarge(request));
        } else if (request.path().equals(Services.HEALTH_PATH) && request.verb().equals("GET")) {
            response = Futures.of(health::ask).thenApply(found -> HealthPage.render(found, json));
        } else {
            response = Interceptors.through(
                    interceptors,
                    request,
                    passed -> Futures.of(() -> call(passed, caller))
                            .exceptionally(failure -> refusal(passed, Futures.unwrapped(failure), wanted)));
        }
        return response.exceptionally(failure -> refusal(request, Futures.unwrapped(failure), wanted));
    }

    Response tooLarge(Request request) {
        return failure(request, new RejectionException(413, "The body is larger than " + maxBodyBytes + " bytes."));
    }

    Response unavailable(String reason) {
        return Failures.ofRest(json, 503, new RejectionException(503, reason))
                .with(Response.UNPROCESSED, "true")
                .with("Connection", "close");
    }

    private CompletionStage<Response> call(Request request, Caller caller) {
        Invocation invocation = understand(request);
        for (int position : Objects.requireNonNull(nonNull.get(invocation.method()))) {
            if (position < invocation.arguments().length && invocation.arguments()[position] == null) {
                throw new Malformed(
                        "Argument " + (position + 1) + " of " + invocation.method() + " must not be null or missing.");
            }
        }
        String component = invocation.method().component;
        if (Objects.requireNonNull(components.get(component)).status != Component.Status.RUNNING) {
            return CompletableFuture.completedFuture(unavailable("The component " + component + " is not running."));
        }
        CompletableFuture<@Nullable Object> run =
                invoker.run(invocation, request, caller.parent(), caller.context(), caller.wanted());
        caller.runs().add(run);
        return run.handle((result, failure) -> failure == null
                        ? invocation.returned(result)
                        : handled(invocation, Futures.unwrapped(failure), request, caller))
                .thenApply(response -> {
                    if (response.body().length > maxBodyBytes) {
                        throw new RejectionException(500, "The result is larger than " + maxBodyBytes + " bytes.");
                    }
                    return response;
                });
    }

    private Invocation understand(Request request) {
        if (!request.path().equals(DispatchEndpoint.PATH)) {
            return rest.understand(request);
        }
        DispatchEndpoint endpoint = dispatch.get(Headers.mediaType(request.headers()));
        if (!request.verb().equals("POST")) {
            throw new RejectionException(405, DispatchEndpoint.PATH + " takes only POST.");
        } else if (endpoint == null) {
            throw new RejectionException(415, "The Content-Type must be application/json or application/msgpack.");
        }
        return endpoint.understand(request);
    }

    private Response handled(Invocation invocation, Throwable failure, Request request, Caller caller) {
        Object recovered;
        // In a scope, so that a handler which closes the container is not waited for, and its own work can succeed.
        try (Scope scope = caller.parent().openScope()) {
            Object entered = Interop.enter(scope);
            try {
                recovered = handlers.get().handle(failure, request);
                scope.complete();
            } finally {
                Interop.exit(scope, entered);
            }
        } catch (CreationException | WiringException internal) {
            // Their messages describe the server's insides.
            throw internal;
        } catch (Throwable left) {
            if (!caller.wanted().isDone() && !(left instanceof RejectionException)) {
                Log.warn(invocation.method() + " failed.", left);
            }
            return invocation.threw(left);
        }
        return invocation.returned(recovered);
    }

    private Response refusal(Request request, Throwable failure, CompletableFuture<?> wanted) {
        if (failure instanceof RejectionException rejection) {
            return failure(request, rejection);
        } else if (failure instanceof Malformed) {
            return failure(request, new RejectionException(400, String.valueOf(failure.getMessage())));
        } else if (!wanted.isDone()) {
            Log.warn(request + " failed.", failure);
        }
        return failure(request, new RejectionException(500, "The server failed. Its log has the cause."));
    }

    private Response failure(Request request, RejectionException rejection) {
        if (!request.path().equals(DispatchEndpoint.PATH)) {
            return Failures.ofRest(json, rejection.status(), rejection);
        }
        DispatchEndpoint endpoint = dispatch.get(Headers.mediaType(request.headers()));
        return Failures.ofDispatch(endpoint == null ? json : endpoint.encoding, rejection.status(), rejection);
    }
}
