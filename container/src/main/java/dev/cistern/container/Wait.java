package dev.cistern.container;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** What a piece of {@link Work} is paused on: a cell that is settled once, and has one listener. */
final class Wait extends Interop.Pause {

    private final Work work;
    private final Interop.@Nullable Suspending code;
    private final Requester resolver;
    private final Object[] arguments;

    // Guarded by this. The result does not change once settled, and is then read without the lock.
    private boolean settled;
    private boolean cancelled;
    private @Nullable Runnable listener;
    private @Nullable Runnable canceller;

    @Nullable
    Object value;

    @Nullable
    Throwable failure;

    Wait(Work work) {
        this(work, null, work.engine, Code.NO_ARGUMENTS);
    }

    /** A wait for code that the calling coroutine runs itself. */
    Wait(Work work, Interop.@Nullable Suspending code, Requester resolver, Object[] arguments) {
        this.work = work;
        this.code = code;
        this.resolver = resolver;
        this.arguments = arguments;
    }

    static Throwable unwrap(Throwable thrown) {
        Throwable cause = thrown.getCause();
        return thrown instanceof CompletionException && cause != null ? cause : thrown;
    }

    /** Settles this when the stage completes. */
    Wait follow(CompletionStage<?> stage) {
        stage.whenComplete((result, thrown) -> settle(result, thrown == null ? null : unwrap(thrown)));
        return this;
    }

    /** Starts user code away from the caller, and settles this with its result. */
    Wait launch(Code user, Requester as, Object[] with, Executor executor, boolean dispatch) {
        Interop.Suspending suspending = user.suspending();
        if (suspending != null) {
            onCancel(suspending.launch(as, with, dispatch, this::settle));
        } else {
            executor.execute(() -> run(user, as, with));
        }
        return this;
    }

    /** Runs plain user code on this thread, and settles this with its result. */
    Wait run(Code user, Requester as, Object[] with) {
        Object result;
        try {
            result = work.engine.running.call(user, as, with);
        } catch (Throwable thrown) {
            settle(null, thrown);
            return this;
        }
        if (user.style() == Code.Style.ASYNC && result != null) {
            return follow((CompletionStage<?>) result);
        }
        settle(result, null);
        return this;
    }

    /** Sets the result, unless there is one. */
    boolean settle(@Nullable Object result, @Nullable Throwable thrown) {
        Runnable waiting;
        synchronized (this) {
            if (settled) {
                return false;
            }
            settled = true;
            value = result;
            failure = thrown;
            waiting = listener;
        }
        if (waiting != null) {
            waiting.run();
        }
        return true;
    }

    synchronized boolean isSettled() {
        return settled;
    }

    /** Sets the listener, or returns false if this is already settled. */
    synchronized boolean listen(Runnable onSettled) {
        listener = onSettled;
        return !settled;
    }

    void block() throws InterruptedException {
        CountDownLatch latch = new CountDownLatch(1);
        if (listen(latch::countDown)) {
            latch.await();
        }
    }

    void onCancel(Runnable cancel) {
        synchronized (this) {
            if (!cancelled) {
                canceller = cancel;
                return;
            }
        }
        cancel.run();
    }

    /** Asks what is awaited to stop early, if it can. It still settles this, with a result if it had one. */
    void cancel() {
        Runnable cancel;
        synchronized (this) {
            cancelled = true;
            cancel = canceller;
            canceller = null;
        }
        if (cancel != null) {
            cancel.run();
        }
    }

    @Override
    public Interop.@Nullable Suspending code() {
        return code;
    }

    @Override
    public Resolver resolver() {
        return resolver;
    }

    @Override
    public Object[] arguments() {
        return arguments;
    }

    @Override
    public void whenReady(Runnable onSettled) {
        if (!listen(onSettled)) {
            onSettled.run();
        }
    }

    @Override
    public Object resume(@Nullable Object result, @Nullable Throwable thrown) {
        if (code != null) {
            value = result;
            failure = thrown;
        }
        return work.advance(this);
    }

    @Override
    public void abandon() {
        if (code != null) {
            settle(null, new CancellationException());
        }
        work.abandon(this);
    }
}
