package dev.cistern.container.internal.runtime;

import dev.cistern.container.CloseException;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.graph.Problem;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/**
 * How everything closes: a container, a scope, a pool's items, what a reset withdraws, and what a failure leaves behind. Each
 * step runs whatever happened in the one before, and nothing cancels it. What differs between them is the {@link Subject}.
 *
 * <p>A thread or coroutine that closes a scope drives the sequence itself and runs the hooks. Otherwise it goes on wherever a
 * wait ends, and the hooks go to an executor.
 */
final class CloseSequence extends ResumableTask {
    private enum Step {
        DISMISS_USERS,
        AWAIT_FACTORIES,
        TAKE_OBJECTS,
        CLOSE_OBJECTS,
        CONCLUDE,
        DONE;

        Step next() {
            return switch (this) {
                case DISMISS_USERS -> AWAIT_FACTORIES;
                case AWAIT_FACTORIES -> TAKE_OBJECTS;
                case TAKE_OBJECTS -> CLOSE_OBJECTS;
                case CLOSE_OBJECTS -> CONCLUDE;
                case CONCLUDE, DONE -> DONE;
            };
        }
    }

    /** What is being closed. A step that must be waited for returns a future, and the report takes its failure. */
    interface Subject {
        /** Refuses new users, such as scopes, and gets those that it has out of the way. */
        default @Nullable CompletableFuture<?> dismissUsers(CloseReport report) {
            return null;
        }

        /** Lets no more of its objects be begun, and waits with {@link CloseSequence#awaitFactories} for those in flight. */
        default @Nullable CompletableFuture<?> awaitFactories(CloseReport report) {
            return null;
        }

        /** Gives up its objects, and says how they are closed. */
        @Nullable
        Teardown takeObjects();

        /** What must follow the objects. */
        default @Nullable CompletableFuture<?> conclude(CloseReport report) {
            return null;
        }

        /** Is told that it has closed, before the closer is. */
        default void closed() {}
    }

    private final Subject subject;
    private final CloseReport report;
    private Step step = Step.DISMISS_USERS;
    private @Nullable Teardown teardown;

    CloseSequence(DefaultContainer container, Caller caller, Subject subject, CloseReport report) {
        super(container, caller);
        this.subject = subject;
        this.report = report;
    }

    /** Closes what a failed request or a destroyed item leaves behind, and tells the hooks of the cause. */
    static CompletableFuture<?> ofOrphans(DefaultContainer container, List<Owned> orphans, @Nullable Throwable cause) {
        Subject subject = () -> new Teardown(container, orphans, Teardown.Policy.ofWithdrawn(container, false));
        return new CloseSequence(container, Caller.FUTURE, subject, CloseReport.after(cause)).runAsync();
    }

    /**
     * Waits up to the close timeout for some of a record's work. That time begins anew after a clean-up, whose hooks have
     * their own.
     *
     * @param passOver is told what has not ended by then
     */
    static @Nullable CompletableFuture<?> awaitFactories(
            DefaultContainer container,
            InFlight record,
            @Nullable Predicate<InFlight.Entry> only,
            Consumer<CloseException> passOver) {
        CompletableFuture<Void> over = only == null ? record.whenQuiet() : record.whenOver(only);
        if (over == null) {
            return null;
        }
        return endsInTime(container, record, over).thenAccept(inTime -> {
            if (!inTime) {
                String names = Problem.path(
                        record.entries(only == null ? entry -> true : only).stream()
                                .map(entry -> entry.node)
                                .distinct()
                                .toList(),
                        ", ");
                passOver.accept(Access.get()
                        .closeException(
                                (names.isEmpty() ? "A factory" : "The making of " + names) + " did not end within "
                                        + container.closeTimeout.toMillis()
                                        + " ms. What it returns will be closed then.",
                                null));
            }
        });
    }

    private static CompletableFuture<Boolean> endsInTime(
            DefaultContainer container, InFlight record, CompletableFuture<?> over) {
        return container.tasks.within(over, container.closeTimeout, false).thenCompose(inTime -> {
            CompletableFuture<?> cleanup = inTime ? null : record.anyCleanup();
            return cleanup == null
                    ? CompletableFuture.completedFuture(inTime)
                    : cleanup.handle((done, failure) -> endsInTime(container, record, over))
                            .thenCompose(again -> again);
        });
    }

    /** No user code runs on the thread that resumes this, so any will do. */
    @Override
    void dispatch(Runnable next) {
        next.run();
    }

    @Override
    Object advance(@Nullable Suspension over) {
        if (over != null && step == Step.CLOSE_OBJECTS) {
            Objects.requireNonNull(teardown).resume(over, report, caller);
        } else if (over != null && over.failure != null) {
            report.fail(over.failure);
        }
        while (step != Step.DONE) {
            if (step == Step.CLOSE_OBJECTS) {
                Suspension hook = teardown == null ? null : teardown.proceed(this, report);
                if (hook != null) {
                    return hook;
                }
            }
            CompletableFuture<?> awaited = takeStep();
            if (awaited != null) {
                return new Suspension(this).follow(awaited);
            }
        }
        subject.closed();
        return report.conclude();
    }

    private @Nullable CompletableFuture<?> takeStep() {
        Step current = step;
        step = current.next();
        try {
            return switch (current) {
                case DISMISS_USERS -> subject.dismissUsers(report);
                case AWAIT_FACTORIES -> subject.awaitFactories(report);
                case TAKE_OBJECTS -> {
                    teardown = subject.takeObjects();
                    yield null;
                }
                case CONCLUDE -> subject.conclude(report);
                case CLOSE_OBJECTS, DONE -> null;
            };
        } catch (RuntimeException | Error thrown) {
            report.fail(thrown);
            return null;
        }
    }

    /** Runs to the end on this thread, and keeps any interrupt for afterwards, so that every hook can still block. */
    void runUninterruptibly() {
        report.interrupted = Thread.interrupted();
        try {
            Object next = advance(null);
            while (next instanceof Suspension suspension) {
                try {
                    suspension.block();
                    next = advance(suspension);
                } catch (InterruptedException interrupt) {
                    report.interrupted = true;
                }
            }
        } finally {
            if (report.interrupted) {
                Thread.currentThread().interrupt();
            }
        }
    }
}
