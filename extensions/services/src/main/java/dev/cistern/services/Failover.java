package dev.cistern.services;

import dev.cistern.pool.internal.support.Futures;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Takes a request to one instance after another, but only while it is sure that none has processed it. */
final class Failover {
    /** Longer than a stopping server goes on refusing, so that no request meets it just as it closes its connections. */
    private static final long SHUNNED_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Remote remote;
    private final Discovery.Watch watch;
    private final Channel.Carrier carrier;
    private final Balancer balancer;
    private final Map<Instance, Long> failedAt = new ConcurrentHashMap<>();

    Failover(Remote remote, Discovery.Watch watch, Channel.Carrier carrier) {
        this.remote = remote;
        this.watch = watch;
        this.carrier = carrier;
        balancer = remote.balancer.get();
    }

    /** @param wanted ends the attempt under way, if it completes first */
    CompletableFuture<Response> send(Request request, long deadline, CompletableFuture<?> wanted) {
        return attempt(request, deadline, wanted, new LinkedHashMap<>());
    }

    private CompletableFuture<Response> attempt(
            Request request, long deadline, CompletableFuture<?> wanted, Map<Instance, String> tried) {
        List<Instance> untried = watch.instances().stream()
                .filter(instance -> !tried.containsKey(instance)
                        && instance.url(remote.channel.name()).isPresent())
                .toList();
        if (untried.isEmpty() || wanted.isDone()) {
            return CompletableFuture.failedFuture(new TransportException(noneLeft(tried), false, null));
        }
        Instance instance = choose(untried);
        Duration patience = Duration.ofNanos(Math.max(1, (deadline - System.nanoTime()) / Math.min(untried.size(), 3)));
        return Futures.cancelledWith(wanted, Futures.of(() -> carrier.send(instance, request, patience)))
                .handle((response, failure) -> {
                    String refusal = refusalIn(response, failure);
                    if (refusal != null || isBroken(failure, deadline)) {
                        failedAt.put(instance, System.nanoTime());
                    }
                    if (refusal == null) {
                        return failure == null
                                ? CompletableFuture.completedFuture(response)
                                : CompletableFuture.<Response>failedFuture(failure);
                    }
                    tried.put(instance, refusal);
                    return attempt(request, deadline, wanted, tried);
                })
                .thenCompose(outcome -> outcome);
    }

    private Instance choose(List<Instance> untried) {
        List<Instance> candidates = untried;
        if (!failedAt.isEmpty()) {
            long now = System.nanoTime();
            failedAt.values().removeIf(time -> now - time > SHUNNED_NANOS);
            List<Instance> sound = untried.stream()
                    .filter(instance -> !failedAt.containsKey(instance))
                    .toList();
            candidates = sound.isEmpty() ? untried : sound;
        }
        Instance chosen = balancer.choose(candidates);
        if (!candidates.contains(chosen)) {
            throw new IllegalStateException(
                    "The balancer of " + remote + " chose " + chosen + ", which is no candidate.");
        }
        return chosen;
    }

    private static boolean isBroken(@Nullable Throwable failure, long deadline) {
        return failure != null
                && (Futures.unwrapped(failure) instanceof TransportException || System.nanoTime() - deadline >= 0);
    }

    /** Why the request was not processed, or null if it may have been. */
    private static @Nullable String refusalIn(Response response, @Nullable Throwable failure) {
        if (failure == null) {
            return response.isUnprocessed() ? "It is starting or stopping." : null;
        }
        return Futures.unwrapped(failure) instanceof TransportException transport && !transport.mayHaveBeenProcessed()
                ? String.valueOf(transport.getMessage())
                : null;
    }

    private String noneLeft(Map<Instance, String> tried) {
        if (tried.isEmpty()) {
            return "No instance is known of " + remote + ".";
        }
        return "No instance of " + remote.component + " took the call."
                + tried.entrySet().stream()
                        .map(each -> " " + each.getKey() + ": " + each.getValue())
                        .collect(Collectors.joining());
    }
}
