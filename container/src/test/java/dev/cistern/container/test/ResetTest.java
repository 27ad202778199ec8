package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.inThread;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Bindings;
import dev.cistern.container.CloseException;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.LazyValue;
import dev.cistern.container.Registry;
import dev.cistern.container.Scope;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class ResetTest {
    private final Log log = new Log();
    private final ManualTime time = new ManualTime();

    private final Bindings shop = binder -> {
        binder.single(named("settings")).from(() -> log.open("settings"));
        binder.single(named("db")).from(settings -> log.open("db"), named("settings"));
        binder.factory(named("query")).from(db -> log.open("query"), named("db"));
        binder.single(named("users")).using(r -> log.open("users", r.get(named("query"))));
        binder.scoped(named("page")).from(db -> log.open("page"), named("db"));
    };

    @Test
    void aSingletonAndItsDependentsCloseAndAreMadeAnewOnDemand() {
        try (Container app = containerOf(shop).start()) {
            app.child(binder -> binder.single(Resource.class).from(db -> log.open("child"), named("users")))
                    .start();
            log.opened.clear();

            app.reset(named("db"));
            assertThat(log.closed).containsExactly("child", "users", "query", "db");
            assertThat(log.opened).isEmpty();
            app.get(named("users"));
            assertThat(log.opened).containsExactly("db", "query", "users");
            log.closed.clear();
        }
        assertThat(log.closed).containsExactly("users", "query", "db", "settings");
    }

    @Test
    void aScopeThatHoldsADependentFinishesFirstAndOthersAreLeftAlone() throws Exception {
        try (Container app = containerOf(shop);
                Scope unrelated = app.openScope()) {
            Scope request = app.openScope();
            request.get(named("page"));
            Resource old = app.get(named("db"));

            CompletableFuture<Void> reset = app.resetAsync(named("db"));
            assertThat(app.get(named("db"))).isNotSameAs(old);
            assertThat(log.closed).isEmpty();
            request.close();
            reset.join();
            assertThat(log.closed).containsExactly("page", "db");
            assertThat(unrelated.get(named("db"))).isNotSameAs(old);
        }
    }

    @Test
    void aScopeThatOutstaysTheGracePeriodIsClosed() {
        try (Container app =
                Container.builder(Registry.of(shop)).gracePeriod(Duration.ZERO).build()) {
            app.openScope().get(named("page"));
            app.reset(named("db"));
            assertThat(log.closed).containsExactly("page", "db");
        }
    }

    @Test
    void aDependentThatIsBeingMadeIsWaitedForAndClosedToo() {
        CompletableFuture<Void> asked = new CompletableFuture<>();
        CompletableFuture<Void> go = new CompletableFuture<>();
        try (Container app = containerOf(binder -> {
            binder.include(shop);
            binder.single(Resource.class).usingAsync(resolver -> {
                resolver.get(named("db"));
                asked.complete(null);
                return go.thenApply(unused -> log.open("slow"));
            });
        })) {
            app.getAsync(Resource.class);
            asked.join();
            CompletableFuture<Void> reset = app.resetAsync(named("db"));
            go.complete(null);
            reset.join();
            assertThat(log.closed).containsExactly("slow", "db");
        }
    }

    @Test
    void poolsAreEmptiedAndWhatWasStartedRunsAgain() {
        try (Container app = containerOf(binder -> {
                    binder.single(named("db")).from(() -> log.open("db")).onStart(db -> log.opened.add("started"));
                    binder.pool(Resource.class).from(db -> log.open("item"), named("db"));
                })
                .start()) {
            app.runInScope(scope -> scope.get(Resource.class));
            app.reset(named("db"));
            assertThat(log.closed).containsExactly("item", "db");
            assertThat(log.opened).containsExactly("db", "started", "item", "db", "started");
        }
    }

    @Test
    void onlyASingletonCanBeResetAndAScopeDoesNotWaitForItself() {
        try (Container app = containerOf(shop)) {
            assertThatThrownBy(() -> app.reset(named("page"))).isInstanceOf(IllegalArgumentException.class);
            Resource old = app.get(named("db"));
            app.runInScope(scope -> {
                scope.get(named("page"));
                app.reset(named("db"));
                assertThat(old.whenClosed).isNotDone();
            });
            old.whenClosed.join();
        }
    }

    @Test
    void underLoadNoStaleCopyIsLeftAndNothingClosesBeforeItsDependent() {
        record User(Resource db) {}
        AtomicInteger violations = new AtomicInteger();
        AtomicBoolean done = new AtomicBoolean();
        try (Container app = containerOf(binder -> {
            binder.single(Resource.class).from(() -> new Log().open("db"));
            for (int i = 0; i < 4; i++) {
                binder.single(Key.of(User.class).named(i))
                        .using(resolver -> new User(resolver.get(Resource.class)))
                        .onClose(user ->
                                violations.addAndGet(user.db().whenClosed.isDone() ? 1 : 0));
            }
        })) {
            var asker = inThread(() -> {
                for (int i = 0; !done.get(); i++) {
                    app.get(Key.of(User.class).named(i & 3));
                }
                return true;
            });
            for (int round = 0; round < 500; round++) {
                app.reset(Resource.class);
                assertThat(app.get(Key.of(User.class).named(round & 3)).db()).isSameAs(app.get(Resource.class));
            }
            done.set(true);
            asker.result().join();
        }
        assertThat(violations).hasValue(0);
    }

    @Test
    void whatAskedThroughTheContainerItselfIsADependentToo() {
        try (Container app = Container.builder(Registry.of(binder -> {
                    binder.include(shop);
                    binder.scoped(Resource.class)
                            .from(own -> log.open("scoped", own.get(named("db"))), Container.class);
                }))
                .gracePeriod(Duration.ZERO)
                .build()) {
            app.get(named("db"));
            app.openScope().get(Resource.class);
            app.child(binder -> binder.single(Resource.class).from(() -> log.open("child", app.get(named("db")))))
                    .start();
            app.reset(named("db"));
            assertThat(log.closed)
                    .containsExactlyInAnyOrder("scoped", "child", "db")
                    .endsWith("db");
        }
    }

    @Test
    void aChildThatAFactoryStartedAndClosedLeavesNothingBehind() {
        try (Container app = containerOf(binder -> {
                    binder.include(shop);
                    binder.factory(String.class).using(resolver -> {
                        Bindings own = child -> child.scoped(Resource.class).from(db -> log.open("child"), named("db"));
                        try (Container child =
                                resolver.get(Container.class).child(own).start()) {
                            return child.inScope(scope -> scope.get(Resource.class).name);
                        }
                    });
                });
                Scope open = app.openScope()) {
            assertThat(open.get(String.class)).isEqualTo("child");
            assertThat(app.inspect().mermaid()).doesNotContain("\"Resource<br/>");
            app.reset(named("db"));
            assertThat(log.closed).containsExactly("child", "db");
        }
    }

    @Test
    void aLazyValueKeepsItsInstanceWhileClosingAndItsFactoryObjectClosesWithItsHolder() {
        Key<LazyValue<Resource>> lazy = new Key<>() {};
        try (Container app = containerOf(binder -> {
            binder.include(shop);
            binder.factory(named("own")).from(() -> log.open("own"));
            binder.single(new Key<List<LazyValue<Resource>>>() {})
                    .from(List::of, lazy.named("db"), lazy.named("own"))
                    .onClose(held -> log.closed.add("holder of " + held.get(0).get().name));
        })) {
            app.get(new Key<List<LazyValue<Resource>>>() {}).forEach(LazyValue::get);
            app.reset(named("db"));
            assertThat(log.opened).containsExactly("settings", "db", "own");
            assertThat(log.closed)
                    .containsExactlyInAnyOrder("holder of db", "own", "db")
                    .startsWith("holder of db");
        }
    }

    @Test
    void closingWaitsForAResetThatIsUnderWay() {
        CompletableFuture<Void> go = new CompletableFuture<>();
        Container app = containerOf(binder -> {
            binder.include(shop);
            binder.single(Resource.class)
                    .from(db -> log.open("slow"), named("db"))
                    .onClose(slow -> go.thenRun(slow::close).join());
        });
        app.get(Resource.class);
        app.resetAsync(Key.of(Resource.class));
        CompletableFuture<Void> closed = app.closeAsync();
        assertThat(app.get(named("db")).whenClosed).isNotDone();
        go.complete(null);
        closed.join();
        assertThat(log.closed).containsExactly("slow", "db", "settings");
    }

    @Test
    void aResetMayBeginAsAQueuedOneCompletes() {
        CompletableFuture<Void> go = new CompletableFuture<>();
        try (Container app = containerOf(binder -> {
                    binder.include(shop);
                    binder.single(String.class).from(() -> "").onClose(slow -> go.join());
                    binder.single(Long.class).from(() -> 1L);
                })
                .start()) {
            app.resetAsync(Key.of(String.class));
            CompletableFuture<Void> both = app.resetAsync(Key.of(Long.class)).thenRun(() -> app.reset(named("db")));
            go.complete(null);
            both.join();
            assertThat(log.closed).containsExactly("users", "query", "db");
        }
    }

    @Test
    void aResetThatWaitsForAHungFactoryEndsWithTheContainer() {
        CompletableFuture<Resource> asked = new CompletableFuture<>();
        Container app = time.container(shop);
        app.child(binder -> binder.single(String.class).usingAsync(resolver -> {
                    asked.complete(resolver.get(named("db")));
                    return new CompletableFuture<>();
                }))
                .getAsync(String.class);
        Resource db = asked.join();
        CompletableFuture<Void> reset = app.resetAsync(named("db"));
        assertThat(time.finish(app.closeAsync()))
                .isInstanceOf(CloseException.class)
                .hasMessageStartingWith("The making of String");
        db.whenClosed.join();
        reset.exceptionally(hookWasLate -> null).join();
    }
}
