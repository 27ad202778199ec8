package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.inThread;
import static dev.cistern.container.test.Fixtures.messageOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.container.Scope;
import java.io.IOException;
import java.util.List;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.CyclicBarrier;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class CreationTest {
    private final Log log = new Log();
    private final CompletableFuture<Void> gate = new CompletableFuture<>();
    private final CompletableFuture<Void> begun = new CompletableFuture<>();
    private final AtomicInteger runs = new AtomicInteger();

    @Test
    void manyFirstRequestsRunTheFactoryOnce() {
        for (int round = 0; round < 100; round++) {
            Log made = new Log();
            CyclicBarrier together = new CyclicBarrier(4);
            try (Container app = containerOf(b -> {
                        b.single(named("single")).from(() -> made.open("single"));
                        b.scoped(named("scoped")).from(single -> made.open("scoped"), named("single"));
                    });
                    Scope scope = app.openScope()) {
                var threads = IntStream.range(0, 4)
                        .mapToObj(i -> inThread(() -> {
                            together.await();
                            return i % 2 == 0
                                    ? scope.get(named("scoped"))
                                    : scope.getAsync(named("scoped")).get();
                        }))
                        .toList();
                assertThat(threads.stream()
                                .map(thread -> thread.result().join())
                                .distinct())
                        .hasSize(1);
            }
            assertThat(made.opened).containsExactly("single", "scoped");
        }
    }

    @Test
    void aFailureReachesAllWhoWaitedAndIsNotRemembered() {
        CompletableFuture<Resource> first = new CompletableFuture<>();
        try (Container app = containerOf(b -> b.single(Resource.class)
                .usingAsync(r ->
                        runs.getAndIncrement() == 0 ? first : CompletableFuture.completedFuture(log.open("ok"))))) {
            var waiters = List.of(app.getAsync(Resource.class), app.getAsync(Resource.class));
            IOException down = new IOException("down");
            first.completeExceptionally(down);
            waiters.forEach(waiter -> assertThat(catchThrowable(waiter::join).getCause())
                    .isInstanceOf(CreationException.class)
                    .cause()
                    .isSameAs(down));
            assertThat(app.get(Resource.class).name).isEqualTo("ok");
        }
    }

    @Test
    void theTopMessageHasTheRootCauseThePathAndTheSite() {
        try (Container app = containerOf(b -> {
            b.single(Resource.class).from(() -> {
                throw new IllegalStateException("cannot connect", new IOException("refused"));
            });
            b.factory(Integer.class).using(r -> r.get(Resource.class).hashCode());
            b.single(String.class).from(String::valueOf, Integer.class);
            b.factory(Long.class).from(() -> null);
        })) {
            assertThat(messageOf(CreationException.class, () -> app.get(String.class)))
                    .isEqualTo("""
                    Could not create Resource (here): java.lang.IllegalStateException: cannot connect
                      root cause  java.io.IOException: refused
                      needed by  Integer (here) <- String (here)""");
            assertThat(messageOf(CreationException.class, () -> app.get(Long.class)))
                    .isEqualTo("Could not create Long (here): its factory returned null.");
        }
    }

    @Test
    void independentAsyncFactoriesOverlapEvenBehindABlockingOne() {
        CountDownLatch bothBegun = new CountDownLatch(2);
        try (Container app = containerOf(b -> {
                    b.single(named("blocking")).using(r -> r.get(named("a")));
                    b.single(named("shared")).from(() -> log.open("shared"));
                    for (String name : List.of("a", "b")) {
                        b.single(named(name)).usingAsync(r -> {
                            r.get(named("shared"));
                            bothBegun.countDown();
                            bothBegun.await();
                            return CompletableFuture.completedFuture(log.open(name));
                        });
                    }
                })
                .start()) {
            assertThat(log.opened).containsExactlyInAnyOrder("shared", "a", "b");
        }
    }

    @Test
    void aFailedStartAwaitsWhatIsUnderWayClosesAllAndThrowsTheFirstFailure() {
        CompletableFuture<Resource> slow = new CompletableFuture<>();
        Container app = containerOf(b -> {
            b.single(named("shared")).from(() -> log.open("shared"));
            b.factory(named("part")).from(() -> log.open("part"));
            b.single(named("slow")).usingAsync(r -> {
                r.get(named("shared"));
                begun.complete(null);
                return slow;
            });
            b.single(named("failing")).using(r -> {
                begun.join();
                r.get(named("part")).whenClosed.thenRun(() -> gate.complete(null));
                throw new IOException("first");
            });
        });
        CompletableFuture<Container> started = app.startAsync();
        gate.join();
        assertThat(started).isNotDone();
        assertThat(slow.complete(log.open("slow")))
                .as("the stage was not cancelled")
                .isTrue();
        assertThat(catchThrowable(started::join).getCause())
                .isInstanceOf(CreationException.class)
                .hasRootCauseMessage("first");
        assertThat(log.closed).containsExactly("part", "slow", "shared");
        assertThat(messageOf(IllegalStateException.class, app::start))
                .isEqualTo("Cannot start: the container is closed.");
    }

    @Test
    void anInterruptedStartRollsBackAndKeepsTheFlag() {
        Container app = containerOf(b -> {
            b.single(named("made")).from(() -> log.open("made"));
            b.single(named("stuck"))
                    .from(
                            made -> {
                                begun.complete(null);
                                gate.get();
                                return made;
                            },
                            named("made"));
        });
        var starter = inThread(() -> List.of(catchThrowable(app::start).getClass(), Thread.interrupted()));
        begun.join();
        starter.thread().interrupt();
        assertThat(starter.result().join()).isEqualTo(List.of(CancellationException.class, true));
        assertThat(log.closed).containsExactly("made");
    }

    @Test
    void whenTheMakerIsInterruptedAnotherWaiterRunsTheFactory() {
        try (Container app = containerOf(b -> b.single(Resource.class).using(r -> {
            if (runs.getAndIncrement() == 0) {
                begun.complete(null);
                gate.get();
            }
            return log.open("second try");
        }))) {
            var maker = inThread(() ->
                    List.of(catchThrowable(() -> app.get(Resource.class)).getClass(), Thread.interrupted()));
            begun.join();
            CompletableFuture<Resource> other = app.getAsync(Resource.class);
            maker.thread().interrupt();
            assertThat(maker.result().join()).isEqualTo(List.of(CancellationException.class, true));
            assertThat(other.join().name).isEqualTo("second try");
        }
    }

    @Test
    void anAsyncRequestDoesNotBlockOnAFactoryThatDoes() {
        try (Container app = containerOf(b -> b.factory(String.class).using(r -> {
            gate.join();
            return Thread.currentThread().getName();
        }))) {
            CompletableFuture<String> thread = app.getAsync(String.class);
            gate.complete(null);
            assertThat(thread.join()).startsWith("cistern-container-");
        }
    }

    @Test
    void aGraphWithNothingToWaitForIsResolvedOnTheSpot() {
        try (Container app = containerOf(b -> {
                    b.single(Integer.class).from(() -> 1);
                    b.factory(Thread.class).from(one -> Thread.currentThread(), Integer.class);
                })
                .start()) {
            assertThat(app.getAsync(Thread.class)).isCompletedWithValue(Thread.currentThread());
        }
    }

    @Test
    void whatArrivesAfterItsCallerHasGoneIsClosed() {
        CompletableFuture<Resource> stage = new CompletableFuture<>();
        try (Container app = containerOf(b -> b.factory(Resource.class).usingAsync(r -> stage))) {
            app.getAsync(Resource.class).cancel(true);
            Resource late = log.open("late");
            assertThat(stage.complete(late)).isTrue();
            late.whenClosed.join();
        }
        assertThat(log.closed).containsExactly("late");
    }

    @Test
    void singletonsAreMadeOnTheGivenExecutor() {
        ExecutorService executor = Executors.newSingleThreadExecutor(task -> new Thread(task, "given"));
        Registry registry = Registry.of(b -> b.single(String.class)
                .from(() -> Thread.currentThread().getName())
                .lazy());
        try (Container app = Container.builder(registry).executor(executor).build()) {
            assertThat(app.get(String.class)).isEqualTo("given");
        } finally {
            executor.shutdown();
        }
    }

    @Test
    void aFactoryThatFailsTheStartRunsOnce() {
        for (int round = 1; round <= 200; round++) {
            Container app = containerOf(b -> {
                b.single(Long.class)
                        .usingAsync(
                                r -> CompletableFuture.failedFuture(new IOException("run " + runs.incrementAndGet())));
                IntStream.range(0, 50)
                        .forEach(i -> b.single(Key.of(Long.class).named(i)).from(x -> x, Long.class));
            });
            assertThatThrownBy(app::start).hasRootCauseMessage("run " + round);
        }
    }

    @Test
    void aLongChainStartsOnAnExecutorThatRunsTasksOnTheSpot() {
        CompletableFuture<Integer> root = new CompletableFuture<>();
        Key<Integer> number = Key.of(Integer.class);
        Registry chain = Registry.of(b -> {
            b.single(number.named(0)).usingAsync(r -> root);
            IntStream.range(0, 10_000)
                    .forEach(i -> b.single(number.named(i + 1)).from(x -> x + 1, number.named(i)));
        });
        try (Container app = Container.builder(chain).executor(Runnable::run).build()) {
            CompletableFuture<Container> started = app.startAsync();
            root.complete(0);
            assertThat(started.join().get(number.named(10_000))).isEqualTo(10_000);
        }
    }

    @Test
    void aFactoryThatItsFailedDependentLeftBehindKeepsItsPartsUntilItIsDone() {
        CompletableFuture<Resource> stage = new CompletableFuture<>();
        try (Container app = containerOf(b -> {
            b.factory(named("part")).from(() -> log.open("part"));
            b.factory(named("slow")).usingAsync(r -> {
                r.get(named("part"));
                begun.complete(null);
                return stage;
            });
            b.single(String.class).using(r -> {
                r.getAsync(named("slow"));
                begun.join();
                throw new IOException("boom");
            });
        })) {
            assertThatThrownBy(() -> app.get(String.class)).isInstanceOf(CreationException.class);
            assertThat(log.closed).isEmpty();
            stage.complete(log.open("slow"));
        }
        assertThat(log.closed).containsExactly("slow", "part");
    }

    @Test
    void aResultThatFindsItsFutureAlreadyCancelledIsClosed() {
        CompletableFuture<Resource> stage = new CompletableFuture<>();
        try (Container app = containerOf(b -> b.factory(Resource.class).usingAsync(r -> stage))) {
            Resource late = log.open("late");
            CompletableFuture<Resource> request = app.getAsync(Resource.class);
            // The newest callback runs first, so the container has not heard of the cancellation yet.
            request.whenComplete((value, cancelled) -> {
                stage.complete(late);
                late.whenClosed.join();
            });
            request.cancel(false);
        }
        assertThat(log.closed).containsExactly("late");
    }
}
