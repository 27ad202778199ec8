package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.inThread;
import static dev.cistern.container.test.Fixtures.messageOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.container.Bindings;
import dev.cistern.container.CloseException;
import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.container.Resolver;
import dev.cistern.container.Scope;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

class ShutdownTest {
    private final Log log = new Log();
    private final ManualTime time = new ManualTime();
    private final CompletableFuture<Void> gate = new CompletableFuture<>();

    private static Container withoutGrace(Bindings bindings) {
        return Container.builder(Registry.of(bindings))
                .gracePeriod(Duration.ZERO)
                .closeTimeout(Duration.ofDays(1))
                .build();
    }

    @Test
    void aHookFindsWhatItsObjectAskedForLaterStillOpen() {
        AtomicReference<Resolver> kept = new AtomicReference<>();
        try (Container app = containerOf(b -> {
                    b.single(named("database")).from(() -> log.open("database")).lazy();
                    b.single(named("unused")).from(() -> log.open("unused")).lazy();
                    b.single(String.class)
                            .using(r -> {
                                kept.set(r);
                                return "service";
                            })
                            .onClose(service -> {
                                log.closed.add("used " + kept.get().get(named("database")).name);
                                assertThatThrownBy(() -> kept.get().get(named("unused")))
                                        .isInstanceOf(IllegalStateException.class);
                            });
                })
                .start()) {
            kept.get().get(named("database"));
        }
        assertThat(log.closed).containsExactly("used database", "database");
        assertThat(log.opened).containsExactly("database");
    }

    @Test
    void openScopesFinishWhileNewOnesAreRefused() {
        Container app = containerOf(b -> {
            b.single(named("single")).from(() -> log.open("single")).lazy();
            b.scoped(named("scoped")).from(single -> log.open("scoped"), named("single"));
        });
        Scope open = app.openScope();
        CompletableFuture<Void> closed = app.closeAsync();
        assertThat(messageOf(IllegalStateException.class, app::openScope))
                .isEqualTo("Cannot open a scope: the container is closed.");
        open.runInScope(nested -> nested.get(named("scoped")));
        assertThat(closed).isNotDone();
        open.close();
        closed.join();
        assertThat(log.closed).containsExactly("scoped", "single");
        assertThat(messageOf(IllegalStateException.class, () -> app.get(named("single"))))
                .isEqualTo("Cannot get Resource named \"single\": the container is closed.");
    }

    @Test
    void afterTheGracePeriodAScopeIsClosedAsCancelledAndItsBlockIsTold() {
        Container app = withoutGrace(b -> {
            b.pool(Resource.class).from(() -> log.open("item")).reset(item -> log.closed.add("returned"));
            b.scoped(String.class)
                    .from(item -> "tx", Resource.class)
                    .onClose((tx, outcome) -> log.closed.add(outcome.toString()));
        });
        CompletableFuture<Void> leased = new CompletableFuture<>();
        var worker = inThread(() -> app.inScope(scope -> {
            scope.get(String.class);
            leased.complete(null);
            return gate.join();
        }));
        leased.join();
        app.close();
        assertThat(log.closed).containsExactly("cancelled", "item");
        gate.complete(null);
        assertThat(worker.failure())
                .isInstanceOf(IllegalStateException.class)
                .hasMessage("The scope was closed as cancelled while it was in use, because its parent closed.");
    }

    @Test
    void aFactoryThatOutlastsTheCloseIsNamedAndItsResultClosed() {
        CompletableFuture<Resource> stage = new CompletableFuture<>();
        Container app = time.container(b -> b.single(Resource.class).usingAsync(r -> {
            gate.complete(null);
            return stage;
        }));
        CompletableFuture<Resource> request = app.getAsync(Resource.class);
        gate.join();
        assertThat(time.finish(app.closeAsync()))
                .isInstanceOf(CloseException.class)
                .hasMessageMatching(
                        "The making of Resource .* did not end within 10000 ms. What it returns will be closed then.");
        Resource late = log.open("late");
        stage.complete(late);
        late.whenClosed.join();
        assertThat(catchThrowable(request::join)).hasCauseInstanceOf(IllegalStateException.class);
        assertThat(log.closed).containsExactly("late");
    }

    @Test
    void closingFromInsideStartsTheCloseAndDoesNotWait() {
        for (String from : List.of("scope", "factory", "hook")) {
            AtomicReference<Container> app = new AtomicReference<>();
            Consumer<String> closeIf = place -> {
                if (place.equals(from)) {
                    app.get().close();
                    log.closed.add("returned to " + place);
                }
            };
            app.set(containerOf(b -> {
                        b.single(Resource.class).from(() -> log.open("single"));
                        b.scoped(String.class)
                                .from(() -> {
                                    closeIf.accept("factory");
                                    return "";
                                })
                                .onClose(text -> closeIf.accept("hook"));
                    })
                    .start());
            log.closed.clear();
            app.get().runInScope(scope -> closeIf.accept(scope.get(String.class) + "scope"));
            app.get().close();
            assertThat(log.closed).containsExactly("returned to " + from, "single");
        }
    }

    @Test
    void noThreadIsLeft() throws InterruptedException {
        Set<Thread> before = Thread.getAllStackTraces().keySet();
        try (Container app = containerOf(b -> {
                    b.single(named("single")).usingAsync(r -> CompletableFuture.completedFuture(log.open("single")));
                    b.pool(Resource.class).from(() -> log.open("item")).idleTimeout(Duration.ofMinutes(1));
                })
                .start()) {
            app.runInScope(scope -> scope.get(Resource.class));
        }
        for (Thread thread : Thread.getAllStackTraces().keySet()) {
            if (!before.contains(thread) && thread.getName().startsWith("cistern")) {
                thread.join(20_000); // Less than an idle thread lingers in a running container.
                assertThat(thread.isAlive()).as(thread.getName()).isFalse();
            }
        }
        assertThat(log.closed).hasSize(2);
    }

    @Test
    void badSettingsAreRefusedAtOnce() {
        Container.Builder builder = Container.builder(Registry.of(b -> {}));
        assertThatThrownBy(() -> builder.gracePeriod(Duration.ofSeconds(-1)))
                .hasMessage("gracePeriod must not be negative, but is PT-1S.");
        assertThatThrownBy(() -> builder.closeTimeout(Duration.ZERO))
                .hasMessage("closeTimeout must be positive, but is PT0S.");
    }

    @Test
    void aCompletedScopeThatWasRolledBackSaysSoWhenItIsClosed() {
        Container app = withoutGrace(b -> {});
        Scope scope = app.openScope();
        scope.complete();
        app.close();
        assertThatThrownBy(scope::close).hasMessageContaining("closed as cancelled");
        scope.close();
    }

    @Test
    void whatAFactoryAskedOfTheCapturedContainerClosesAfterIt() {
        AtomicReference<Container> app = new AtomicReference<>();
        AtomicReference<Resolver> kept = new AtomicReference<>();
        app.set(containerOf(b -> {
            b.single(named("a")).using(r -> {
                kept.set(r);
                return log.open("a");
            });
            b.single(named("b")).from(() -> log.open("b"));
            b.single(named("c")).from(() -> log.open("c", app.get().get(named("b"))));
        }));
        app.get().get(named("a"));
        app.get().get(named("b"));
        kept.get().get(named("c"));
        app.get().close();
        assertThat(log.closed).containsExactly("a", "c", "b");
    }

    @Test
    void whatFollowsOneTimeoutCanWaitForAnother() {
        // Real timers, since it is their one thread that must not be held up.
        Container app = Container.builder(
                        Registry.of(b -> b.scoped(String.class).usingAsync(r -> new CompletableFuture<>())))
                .gracePeriod(Duration.ZERO)
                .closeTimeout(Duration.ofMillis(50))
                .build();
        Scope leftOpen = app.openScope();
        Scope stuck = app.openScope();
        stuck.getAsync(String.class);
        stuck.closeAsync().thenRun(app::close).join();
        assertThatThrownBy(leftOpen::complete).hasMessageContaining("with the outcome cancelled");
    }

    @Test
    void aDependencyThatIsFirstAskedForDuringTheCloseStillClosesLater() {
        AtomicReference<Resolver> kept = new AtomicReference<>();
        try (Container app = containerOf(b -> {
            b.single(named("asker")).using(r -> {
                kept.set(r);
                return log.open("asker");
            });
            b.single(named("asked")).from(() -> log.open("asked"));
            b.single(named("last"))
                    .from(() -> log.open("last"))
                    .onClose(last -> kept.get().get(named("asked")));
        })) {
            List.of("asker", "asked", "last").forEach(name -> app.get(named(name)));
        }
        assertThat(log.closed).containsExactly("asker", "asked");
    }

    @Test
    void aFailedStartGivesNoGraceToAScopeThatItsFactoryLeftOpen() {
        Registry registry = Registry.of(b -> {
            b.scoped(Resource.class).from(() -> log.open("scoped"));
            b.single(Integer.class)
                    .using(r ->
                            Integer.valueOf(r.get(Container.class).openScope().get(Resource.class).name));
        });
        Container app =
                Container.builder(registry).gracePeriod(Duration.ofDays(1)).build();
        assertThatThrownBy(app::start).hasCauseInstanceOf(NumberFormatException.class);
        assertThat(log.closed).containsExactly("scoped");
    }
}
