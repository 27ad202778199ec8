package dev.cistern.container.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;

final class Fixtures {
    private Fixtures() {}

    record Running<T>(Thread thread, CompletableFuture<T> result) {
        Throwable failure() {
            return result.handle((value, thrown) -> thrown).join();
        }
    }

    static Key<Resource> named(String name) {
        return Key.of(Resource.class).named(name);
    }

    static Container containerOf(Bindings bindings) {
        return Container.of(Registry.of(bindings));
    }

    static <T> Running<T> inThread(Callable<T> work) {
        CompletableFuture<T> result = new CompletableFuture<>();
        Thread thread = new Thread(() -> {
            try {
                result.complete(work.call());
            } catch (Throwable thrown) {
                result.completeExceptionally(thrown);
            }
        });
        thread.setDaemon(true);
        thread.start();
        return new Running<>(thread, result);
    }

    static <T> Running<T> awaitBlocked(Running<T> running) {
        while (running.thread().getState() != Thread.State.WAITING
                && running.thread().getState() != Thread.State.TIMED_WAITING) {
            assertThat(running.result()).isNotDone();
            Thread.onSpinWait();
        }
        return running;
    }

    /** The message, with each declaration site reduced to {@code here}. */
    static String messageOf(Class<? extends Throwable> expected, Runnable action) {
        Throwable thrown = catchThrowable(action::run);
        assertThat(thrown).isInstanceOf(expected);
        return thrown.getMessage().replaceAll("\\w+Test\\.java:\\d+", "here");
    }
}
