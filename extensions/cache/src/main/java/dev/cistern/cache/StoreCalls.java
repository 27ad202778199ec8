package dev.cistern.cache;

import dev.cistern.pool.Hook;
import dev.cistern.pool.internal.support.DaemonThreads;
import dev.cistern.pool.internal.support.Futures;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Future;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ScheduledThreadPoolExecutor;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/**
 * Calls a store on a few threads, each call within a time limit. A call that is overdue is dropped if it has not begun. If it
 * has, it is not interrupted, which would close an embedded database's file; while all threads are held so, calls fail at once.
 */
final class StoreCalls {
    static final CompletableFuture<?> NOW = CompletableFuture.completedFuture(null);

    private static final int THREADS = 8;
    private static final Duration SWEEP_INTERVAL = Duration.ofMinutes(10);

    interface Query<T extends @Nullable Object> {
        @Nullable
        T run(CacheStore store) throws Exception;
    }

    /** The cache was closed, which is no fault of the store. */
    static final class Closed extends IllegalStateException {
        private static final long serialVersionUID = 1;

        Closed() {
            super("The cache is closed.");
        }
    }

    private enum Phase {
        WAITING,
        RUNNING,
        OVERDUE,
        ENDED
    }

    final boolean mayBlock;

    private final CacheStore store;
    private final Duration timeout;
    private final ThreadPoolExecutor workers;
    private final ScheduledThreadPoolExecutor timer;
    private final Set<Thread> threads = ConcurrentHashMap.newKeySet();
    private final AtomicInteger overdue = new AtomicInteger();
    private final AtomicReference<Instant> nextSweep = new AtomicReference<>(Instant.MIN);
    private volatile boolean closed;

    StoreCalls(CacheStore store, Duration timeout, String namespace) {
        this.store = store;
        this.timeout = timeout;
        mayBlock = store.mayBlock();
        // The time limit bounds the queue. Threads start with the first call that needs them.
        workers = new ThreadPoolExecutor(
                THREADS, THREADS, 0, TimeUnit.SECONDS, new LinkedBlockingQueue<>(), task -> thread(task, namespace));
        timer = new ScheduledThreadPoolExecutor(1, task -> thread(task, namespace + "-timer"));
        timer.setRemoveOnCancelPolicy(true);
    }

    private Thread thread(Runnable task, String name) {
        Thread thread = DaemonThreads.newThread("cistern-cache-" + name, task);
        threads.add(thread);
        return thread;
    }

    void checkOpen() {
        if (closed) {
            throw new Closed();
        }
    }

    <T extends @Nullable Object> CompletableFuture<T> call(Query<T> query) {
        return new Task<>(query, new CompletableFuture<>()).begin(NOW);
    }

    /**
     * @param after what must end first, within the same time limit
     * @param ended is completed when the call has really ended or will never begin, which may be after its time is up
     */
    CompletableFuture<?> change(CompletableFuture<?> after, CompletableFuture<?> ended, Hook<CacheStore> change) {
        Query<Void> query = opened -> {
            change.accept(opened);
            return null;
        };
        return new Task<>(query, ended).begin(after);
    }

    CompletableFuture<?> sweepIfDue(Instant now) {
        Instant due = Objects.requireNonNull(nextSweep.get());
        return !now.isBefore(due) && nextSweep.compareAndSet(due, now.plus(SWEEP_INTERVAL))
                ? change(NOW, new CompletableFuture<>(), opened -> opened.removeExpired(now))
                : NOW;
    }

    void close() {
        closed = true;
        // Time limits that are set still run out, so the timer ends when every call has its answer.
        timer.shutdown();
        boolean inside = threads.contains(Thread.currentThread());
        try {
            if (!inside) {
                timer.awaitTermination(timeout.toMillis() + 1000, TimeUnit.MILLISECONDS);
            }
            workers.shutdown();
            if (!inside) {
                joinThreads(100);
                workers.shutdownNow();
                joinThreads(1000);
            }
        } catch (InterruptedException interrupt) {
            workers.shutdown();
            Thread.currentThread().interrupt();
        }
    }

    private void joinThreads(long millis) throws InterruptedException {
        long deadline = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        for (Thread thread : threads) {
            TimeUnit.NANOSECONDS.timedJoin(thread, deadline - System.nanoTime());
        }
    }

    private final class Task<T extends @Nullable Object> implements Runnable {
        private final Query<T> query;
        private final CompletableFuture<?> ended;
        private final CompletableFuture<T> answer = new CompletableFuture<>();
        private final AtomicReference<Phase> phase = new AtomicReference<>(Phase.WAITING);
        private volatile @Nullable Future<?> limit;

        Task(Query<T> query, CompletableFuture<?> ended) {
            this.query = query;
            this.ended = ended;
        }

        CompletableFuture<T> begin(CompletableFuture<?> after) {
            if (closed) {
                drop(new Closed());
            } else if (!mayBlock) {
                after.thenRun(this);
            } else if (overdue.get() >= THREADS) {
                drop(new TimeoutException("The store has not answered " + THREADS + " earlier calls."));
            } else {
                unlessClosed(() -> limit = timer.schedule(this::expire, timeout.toNanos(), TimeUnit.NANOSECONDS));
                after.thenRun(() -> unlessClosed(() -> workers.execute(this)));
            }
            return answer;
        }

        private void unlessClosed(Runnable submission) {
            try {
                submission.run();
            } catch (RejectedExecutionException rejected) {
                drop(new Closed());
            }
        }

        @Override
        public void run() {
            if (!phase.compareAndSet(Phase.WAITING, Phase.RUNNING)) {
                return;
            }
            T value = null;
            Throwable failure = null;
            try {
                value = query.run(store);
            } catch (Throwable thrown) {
                failure = thrown;
            }
            if (phase.getAndSet(Phase.ENDED) == Phase.OVERDUE) {
                overdue.decrementAndGet();
            }
            end(value, failure);
        }

        private void expire() {
            TimeoutException late =
                    new TimeoutException("The store did not answer within " + timeout.toMillis() + " ms.");
            if (drop(late)) {
                workers.remove(this);
            } else if (phase.compareAndSet(Phase.RUNNING, Phase.OVERDUE)) {
                overdue.incrementAndGet();
                answer.completeExceptionally(late);
            }
        }

        private boolean drop(Throwable reason) {
            boolean dropped = phase.compareAndSet(Phase.WAITING, Phase.ENDED);
            if (dropped) {
                end(null, reason);
            }
            return dropped;
        }

        private void end(@Nullable T value, @Nullable Throwable failure) {
            ended.complete(null);
            Futures.settle(answer, value, failure);
            Future<?> set = limit;
            if (set != null) {
                set.cancel(false);
            }
        }
    }
}
