package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import dev.cistern.container.Interop;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.pool.internal.support.Futures;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.Executor;
import org.jspecify.annotations.Nullable;

/** What a piece of {@link ResumableTask} is paused on: a cell that is settled once, and has one listener. */
public final class Suspension {
    private final ResumableTask work;

    /** The code that a coroutine must run itself, with its resolver and arguments. Null if it must wait. */
    public final Interop.@Nullable Suspending code;

    public final AbstractResolver resolver;
    public final Object[] arguments;

    @GuardedBy("this")
    private boolean settled;

    @GuardedBy("this")
    private boolean cancelled;

    @GuardedBy("this")
    private @Nullable Runnable listener;

    @GuardedBy("this")
    private @Nullable Runnable canceller;

    // The result does not change once it is settled, and is then read without the lock.
    @Nullable
    Object value;

    @Nullable
    Throwable failure;

    Suspension(ResumableTask work) {
        this(work, null, work.container, UserCode.NO_ARGUMENTS);
    }

    /** A wait for code that the calling coroutine runs itself. */
    Suspension(ResumableTask work, Interop.@Nullable Suspending code, AbstractResolver resolver, Object[] arguments) {
        this.work = work;
        this.code = code;
        this.resolver = resolver;
        this.arguments = arguments;
    }

    /** Settles this when the stage completes. */
    Suspension follow(CompletionStage<?> stage) {
        stage.whenComplete((result, thrown) -> settle(result, thrown == null ? null : Futures.unwrapped(thrown)));
        return this;
    }

    /** Starts user code away from the caller, and settles this with its result. */
    Suspension launch(UserCode user, AbstractResolver as, Object[] with, Executor executor, boolean dispatch) {
        if (user instanceof UserCode.Suspending suspending) {
            onCancel(suspending.launcher.launch(as, with, dispatch, this::settle));
        } else {
            executor.execute(() -> run((UserCode.Plain) user, as, with));
        }
        return this;
    }

    /** Runs plain user code on this thread, and settles this with its result. */
    Suspension run(UserCode.Plain user, AbstractResolver as, Object[] with) {
        Object result;
        try {
            result = work.container.currentCaller.call(user, as, with);
        } catch (Throwable thrown) {
            settle(null, thrown);
            return this;
        }
        if (user instanceof UserCode.Async && result != null) {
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

    public void whenReady(Runnable onSettled) {
        if (!listen(onSettled)) {
            onSettled.run();
        }
    }

    public Object resume(@Nullable Object result, @Nullable Throwable thrown) {
        if (code != null) {
            value = result;
            failure = thrown;
        }
        return work.advance(this);
    }

    public void abandon() {
        if (code != null) {
            settle(null, new CancellationException());
        }
        work.abandon(this);
    }
}
