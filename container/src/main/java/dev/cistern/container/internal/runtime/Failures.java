package dev.cistern.container.internal.runtime;

import dev.cistern.container.CreationException;
import dev.cistern.container.WiringException;
import dev.cistern.container.internal.Access;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import dev.cistern.pool.PoolException;
import dev.cistern.pool.PoolTimeoutException;
import dev.cistern.pool.internal.support.Futures;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Turns what user code threw into what the caller sees. */
public final class Failures {
    private Failures() {}

    /** Blames the factory, unless it only passed on a failure that already says where it arose. */
    static Throwable ofFactory(Frame frame, Throwable thrown) {
        Throwable cause = thrown.getCause();
        if (thrown instanceof PoolException
                && !(thrown instanceof PoolTimeoutException)
                && (cause instanceof CreationException || cause instanceof WiringException)) {
            return cause;
        }
        if (thrown instanceof CancellationException && frame.store.isSealed()) {
            return frame.ownerClosed();
        }
        boolean explained = thrown instanceof WiringException
                || thrown instanceof CreationException
                || thrown instanceof ClosedException
                || thrown instanceof PoolTimeoutException
                || (thrown instanceof PoolException && cause == null)
                || thrown instanceof OutOfMemoryError;
        return explained ? thrown : creationFailure(frame, describe(thrown), thrown);
    }

    static CreationException ofNull(Frame frame) {
        return creationFailure(frame, "its factory returned null.", null);
    }

    static CreationException ofWrongType(Frame frame, Object instance) {
        return creationFailure(
                frame, "its decorator returned a " + instance.getClass().getName() + ".", null);
    }

    /** A cancellation is wrapped too, since a coroutine that threw it would end in silence. */
    static Throwable ofHook(Node node, Throwable thrown) {
        boolean unchecked = thrown instanceof RuntimeException || thrown instanceof Error;
        return unchecked && !(thrown instanceof CancellationException)
                ? thrown
                : Access.get().closeException("Could not close " + node + ": " + describe(thrown), thrown);
    }

    public static <R extends @Nullable Object> R unchecked(Callable<R> call) {
        try {
            return call.call();
        } catch (RuntimeException unchecked) {
            throw unchecked;
        } catch (InterruptedException interrupt) {
            throw ResumableTask.interrupted(interrupt);
        } catch (Exception checked) {
            throw new UndeclaredThrowableException(checked, checked.toString());
        }
    }

    /** Throws a failure that is known to be unchecked. */
    static RuntimeException rethrow(@Nullable Throwable failure) {
        if (failure instanceof Error error) {
            throw error;
        }
        throw failure instanceof RuntimeException unchecked ? unchecked : new IllegalStateException(failure);
    }

    /** Waits, also through an interrupt, and throws the future's failure as it is. */
    static void join(CompletableFuture<?> future) {
        try {
            future.join();
        } catch (CompletionException failure) {
            throw rethrow(failure.getCause());
        }
    }

    /** For work that nobody waits for. */
    static void logIfFails(CompletableFuture<?> future, String message) {
        future.whenComplete((value, failure) -> {
            if (failure != null) {
                log(message, Futures.unwrapped(failure));
            }
        });
    }

    /**
     * A future for a user, who may drop it, cancel it or give it a timeout. A failure that nobody is waiting for when it
     * comes is logged as well.
     */
    static CompletableFuture<Void> loggedIfUnread(CompletableFuture<?> work, String message) {
        CompletableFuture<Void> result = new CompletableFuture<>();
        work.whenComplete((value, failure) -> {
            if (failure == null) {
                result.complete(null);
                return;
            }
            Throwable cause = Futures.unwrapped(failure);
            boolean unread = result.getNumberOfDependents() == 0;
            if (unread) {
                log(message, cause);
            }
            if (!result.completeExceptionally(cause) && !unread) {
                log(message, cause);
            }
        });
        return result;
    }

    static CompletableFuture<Void> outcomeOf(CompletableFuture<?> work) {
        return work.thenApply(value -> null);
    }

    /** Completes normally once all have ended, and has then shown each failure to the observer, one at a time. */
    static CompletableFuture<?> afterAll(List<? extends CompletableFuture<?>> all, Consumer<Throwable> observer) {
        return CompletableFuture.allOf(all.toArray(CompletableFuture<?>[]::new)).exceptionally(anyFailure -> {
            all.forEach(one -> one.exceptionally(failure -> {
                observer.accept(Futures.unwrapped(failure));
                return null;
            }));
            return null;
        });
    }

    /** Attaches a failure to the one that is thrown in its place, and logs it where nobody would find it there. */
    static void suppress(Throwable leading, Throwable thrown, Throwable described) {
        if (leading == thrown) {
            return;
        }
        leading.addSuppressed(thrown);
        if (leading instanceof CancellationException) {
            log("A close hook failed after its work was cancelled.", described);
        } else if (leading.getSuppressed().length == 0) {
            log("A close hook failed after an exception that keeps no suppressed ones.", described);
        }
    }

    static void log(String message, @Nullable Throwable failure) {
        System.getLogger("dev.cistern.container").log(System.Logger.Level.WARNING, message, failure);
    }

    private static CreationException creationFailure(Frame frame, String reason, @Nullable Throwable cause) {
        List<Node> path = frame.dependents();
        String neededBy = Problem.path(path.subList(1, path.size()), " <- ");
        return Access.get()
                .creationException(
                        (frame.node.starts ? "Could not start " : "Could not create ") + frame.node + ": " + reason
                                + (neededBy.isEmpty() ? "" : "\n  needed by  " + neededBy),
                        cause);
    }

    private static String describe(Throwable thrown) {
        Set<Throwable> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Throwable root = thrown;
        while (root.getCause() != null && seen.add(root)) {
            root = root.getCause();
        }
        String text = thrown.toString();
        return text.contains(root.toString()) ? text : text + "\n  root cause  " + root;
    }
}
