package dev.cistern.services;

import java.util.Objects;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.FutureTask;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Runs one health check for all who ask: not again while its result is fresh, nor while it still hangs. */
final class Probe {
    private final String name;
    private final HealthCheck check;
    private final ServiceSettings settings;
    private final ExecutorService threads;

    // Guarded by this.
    private @Nullable CompletableFuture<Health> latest;
    private boolean running;
    private long endedAt;

    Probe(String name, HealthCheck check, ServiceSettings settings, ExecutorService threads) {
        this.name = name;
        this.check = check;
        this.settings = settings;
        this.threads = threads;
    }

    synchronized CompletableFuture<Health> ask() {
        if (latest != null && (running || System.nanoTime() - endedAt < settings.healthCacheTime.toNanos())) {
            return latest;
        }
        Health late =
                new Health(Health.Status.ERROR, "It took longer than " + settings.healthTimeout.toMillis() + " ms.");
        CompletableFuture<Health> result = new CompletableFuture<>();
        threads.execute(() -> run(result, late));
        running = true;
        latest = result.completeOnTimeout(late, settings.healthTimeout.toNanos(), TimeUnit.NANOSECONDS);
        return latest;
    }

    private void run(CompletableFuture<Health> result, Health late) {
        FutureTask<Health> task = new FutureTask<>(() -> {
            try {
                return Objects.requireNonNull(check.check());
            } catch (Throwable failure) {
                Log.warn("The health check " + name + " failed.", failure);
                return new Health(
                        Health.Status.ERROR,
                        "It failed with " + failure.getClass().getSimpleName() + ".");
            }
        });
        result.thenRun(() -> task.cancel(true));
        task.run();
        synchronized (this) {
            running = false;
            endedAt = System.nanoTime();
        }
        try {
            result.complete(task.get());
        } catch (ExecutionException | InterruptedException | CancellationException e) {
            result.complete(late);
        }
    }
}
