package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Container;
import java.io.PrintStream;
import java.nio.file.FileSystem;
import java.nio.file.FileSystems;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.ForkJoinPool;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What is closed when a binding has no hook. */
class DefaultClosingTest {
    @ParameterizedTest
    @ValueSource(strings = {"single", "scoped", "factory", "pool"})
    void anExecutorFinishesItsTasksAndEndsOnEveryJdk(String kind) {
        ExecutorService executor = Executors.newSingleThreadExecutor();
        AtomicBoolean finished = new AtomicBoolean();
        try (Container app = containerOf(b -> {
            switch (kind) {
                case "single" -> b.single(ExecutorService.class).from(() -> executor);
                case "scoped" -> b.scoped(ExecutorService.class).from(() -> executor);
                case "factory" -> b.factory(ExecutorService.class).from(() -> executor);
                default -> b.pool(ExecutorService.class).from(() -> executor);
            }
        })) {
            app.runInScope(scope -> scope.get(ExecutorService.class).execute(() -> {
                while (!executor.isShutdown()) {
                    Thread.onSpinWait();
                }
                finished.set(!Thread.currentThread().isInterrupted());
            }));
        }

        assertThat(executor.isTerminated()).isTrue();
        assertThat(finished).isTrue();
    }

    @Test
    void anExecutorThatWasProvidedIsLeftRunning() {
        ExecutorService executor = Executors.newSingleThreadExecutor();

        containerOf(b -> b.provide(ExecutorService.class, executor)).start().close();

        assertThat(executor.isShutdown()).isFalse();
    }

    @Test
    void whatBelongsToTheJvmIsLeftAlone() {
        containerOf(b -> {
                    b.single(ExecutorService.class).from(ForkJoinPool::commonPool);
                    b.single(FileSystem.class).from(FileSystems::getDefault);
                    b.single(PrintStream.class).from(() -> System.out);
                })
                .start()
                .close();

        System.out.flush();
        assertThat(System.out.checkError()).isFalse();
        assertThat(FileSystems.getDefault().isOpen()).isTrue();
    }
}
