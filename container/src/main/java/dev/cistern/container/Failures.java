package dev.cistern.container;

import dev.cistern.pool.PoolException;
import dev.cistern.pool.PoolTimeoutException;
import java.lang.reflect.UndeclaredThrowableException;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import org.jspecify.annotations.Nullable;

/** Turns what user code threw into what the caller sees. */
final class Failures {
    private Failures() {}

    /** Blames the factory, unless it only passed on a failure that already says where it arose. */
    static Throwable ofFactory(Creation creation, Throwable thrown) {
        Throwable cause = thrown.getCause();
        if (thrown instanceof PoolException
                && !(thrown instanceof PoolTimeoutException)
                && (cause instanceof CreationException || cause instanceof WiringException)) {
            return cause;
        }
        if (thrown instanceof CancellationException && creation.store.isSealed()) {
            return creation.ownerClosed();
        }
        boolean explained = thrown instanceof WiringException
                || thrown instanceof CreationException
                || thrown instanceof ClosedException
                || thrown instanceof PoolTimeoutException
                || (thrown instanceof PoolException && cause == null)
                || thrown instanceof OutOfMemoryError;
        return explained ? thrown : creationFailure(creation, describe(thrown), thrown);
    }

    static CreationException ofNull(Creation creation) {
        return creationFailure(creation, "its factory returned null.", null);
    }

    static CreationException ofWrongType(Creation creation, Object instance) {
        return creationFailure(
                creation, "its decorator returned a " + instance.getClass().getName() + ".", null);
    }

    /** A cancellation is wrapped too, since a coroutine that threw it would end in silence. */
    static Throwable ofHook(Node node, Throwable thrown) {
        boolean unchecked = thrown instanceof RuntimeException || thrown instanceof Error;
        return unchecked && !(thrown instanceof CancellationException)
                ? thrown
                : new CloseException("Could not close " + node + ": " + describe(thrown), thrown);
    }

    static <R extends @Nullable Object> R unchecked(Callable<R> call) {
        try {
            return call.call();
        } catch (RuntimeException unchecked) {
            throw unchecked;
        } catch (InterruptedException interrupt) {
            throw Work.interrupted(interrupt);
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
                log(message, Wait.unwrap(failure));
            }
        });
    }

    static void log(String message, @Nullable Throwable failure) {
        System.getLogger("dev.cistern.container").log(System.Logger.Level.WARNING, message, failure);
    }

    private static CreationException creationFailure(Creation creation, String reason, @Nullable Throwable cause) {
        List<Node> path = creation.dependents();
        String neededBy = Problem.path(path.subList(1, path.size()), " <- ");
        return new CreationException(
                (creation.node.starts ? "Could not start " : "Could not create ") + creation.node + ": " + reason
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
