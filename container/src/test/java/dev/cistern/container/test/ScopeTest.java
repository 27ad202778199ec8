package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.awaitBlocked;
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
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class ScopeTest {
    private final Log log = new Log();
    private final ManualTime time = new ManualTime();
    private final List<String> outcomes = new CopyOnWriteArrayList<>();

    private final Bindings transaction = b ->
            b.scoped(named("tx")).from(() -> log.open("tx")).onClose((tx, outcome) -> outcomes.add(outcome.toString()));

    @Test
    void aHookIsToldHowTheWorkEnded() {
        try (Container app = containerOf(transaction)) {
            app.runInScope(scope -> scope.get(named("tx")));
            for (Exception thrown : List.of(new IOException("boom"), new InterruptedException())) {
                assertThatThrownBy(() -> app.runInScope(scope -> {
                            scope.get(named("tx"));
                            throw thrown;
                        }))
                        .isSameAs(thrown);
            }
            for (boolean complete : new boolean[] {true, false}) {
                try (Scope scope = app.openScope()) {
                    scope.get(named("tx"));
                    if (complete) {
                        scope.complete();
                    }
                }
            }
            app.runInScope(scope -> {
                scope.get(named("tx"));
                scope.fail(new IOException("handled"));
            });
        }
        assertThat(outcomes)
                .containsExactly(
                        "success",
                        "failed with java.io.IOException: boom",
                        "cancelled",
                        "success",
                        "cancelled",
                        "failed with java.io.IOException: handled");
        assertThat(log.closed).as("a hook replaces close()").isEmpty();
    }

    @Test
    void everyHookRunsAndTheFirstFailureStaysPrimary() {
        IOException first = new IOException("first");
        RuntimeException second = new IllegalArgumentException("second");
        try (Container app = containerOf(b -> {
            b.include(transaction);
            b.scoped(named("inner")).from(tx -> tx, named("tx")).onClose(inner -> {
                throw second;
            });
            b.scoped(named("outer")).from(inner -> inner, named("inner")).onClose(outer -> {
                throw first;
            });
        })) {
            assertThatThrownBy(() -> app.runInScope(scope -> scope.get(named("outer"))))
                    .isInstanceOf(CloseException.class)
                    .hasCause(first)
                    .hasSuppressedException(second);
            Error work = new AssertionError("work");
            assertThatThrownBy(() -> app.runInScope(scope -> {
                        scope.get(named("outer"));
                        throw work;
                    }))
                    .isSameAs(work);
            assertThat(work.getSuppressed()).containsExactly(first, second);
        }
        assertThat(outcomes).containsExactly("failed with " + first, "failed with java.lang.AssertionError: work");
    }

    @Test
    void whatWasAskedForLaterClosesAfterTheOneWhoAsked() {
        AtomicReference<Resolver> kept = new AtomicReference<>();
        try (Container app = containerOf(b -> {
            b.scoped(named("early")).using(r -> {
                kept.set(r);
                return log.open("early");
            });
            b.scoped(named("top")).from(early -> log.open("top"), named("early"));
            b.scoped(named("base")).from(() -> log.open("base"));
            b.factory(named("late")).from(base -> log.open("late"), named("base"));
        })) {
            app.runInScope(scope -> {
                scope.get(named("top"));
                kept.get().get(named("late"));
            });
        }
        assertThat(log.closed).containsExactly("top", "early", "late", "base");
    }

    @Test
    void anEndedScopeRefusesAndCreatesNothing() {
        try (Container app = containerOf(transaction)) {
            Scope ended = app.inScope(scope -> scope);
            assertThat(messageOf(IllegalStateException.class, () -> ended.get(named("tx"))))
                    .isEqualTo(
                            "Cannot get Resource named \"tx\": the scope has ended. Work that outlives a scope needs a scope of its own.");
            assertThat(ended.getAsync(named("tx"))).isCompletedExceptionally();
            assertThatThrownBy(ended::openScope).isInstanceOf(IllegalStateException.class);
            assertThatThrownBy(ended::complete).isInstanceOf(IllegalStateException.class);
            ended.close();
        }
        assertThat(log.opened).isEmpty();
    }

    @Test
    void closingWaitsForAFactoryUnderWayAndClosesItsResultFirst() {
        CompletableFuture<Resource> stage = new CompletableFuture<>();
        CompletableFuture<Void> begun = new CompletableFuture<>();
        try (Container app = containerOf(b -> {
            b.scoped(named("base")).from(() -> log.open("base"));
            b.factory(named("slow")).usingAsync(r -> {
                r.get(named("base"));
                begun.complete(null);
                return stage;
            });
        })) {
            Scope scope = app.openScope();
            CompletableFuture<Resource> request = scope.getAsync(named("slow"));
            begun.join();
            CompletableFuture<Void> closed = scope.closeAsync();
            var secondCloser = awaitBlocked(inThread(() -> {
                scope.close();
                return List.copyOf(log.closed);
            }));
            stage.complete(log.open("slow"));
            closed.join();
            assertThat(secondCloser.result().join()).containsExactly("slow", "base");
            assertThat(catchThrowable(request::join)).hasCauseInstanceOf(IllegalStateException.class);
        }
    }

    @Test
    void aNestedScopeLeftOpenClosesFirstAsCancelled() {
        try (Container app = containerOf(transaction)) {
            app.runInScope(outer -> {
                outer.get(named("tx"));
                outer.openScope().get(named("tx"));
            });
        }
        assertThat(outcomes).containsExactly("cancelled", "success");
    }

    @Test
    void anInterruptDoesNotDisturbHooksAndIsKept() {
        try (Container app = containerOf(b -> b.scoped(String.class)
                .from(() -> "")
                .onClose(text ->
                        outcomes.add("interrupted " + Thread.currentThread().isInterrupted())))) {
            app.runInScope(scope -> {
                scope.get(String.class);
                Thread.currentThread().interrupt();
            });
            assertThat(Thread.interrupted()).isTrue();
        }
        assertThat(outcomes).containsExactly("interrupted false");
    }

    @Test
    void whatAFactoryAskedForWithoutWaitingClosesAfterIt() {
        for (boolean single : new boolean[] {false, true}) {
            CompletableFuture<Resource> stage = new CompletableFuture<>();
            AtomicReference<CompletableFuture<Resource>> request = new AtomicReference<>();
            log.closed.clear();
            try (Container app = containerOf(b -> {
                b.factory(named("slow")).usingAsync(r -> stage);
                (single ? b.single(named("asker")) : b.scoped(named("asker"))).using(r -> {
                    request.set(r.getAsync(named("slow")));
                    return log.open("asker");
                });
            })) {
                app.runInScope(scope -> {
                    scope.get(named("asker"));
                    stage.complete(log.open("slow"));
                    request.get().join();
                });
            }
            assertThat(log.closed).containsExactly("asker", "slow");
        }
    }

    @Test
    void scopesNestToAStatedDepth() {
        try (Container app = containerOf(b -> {});
                Scope root = app.openScope()) {
            Scope innermost = root;
            for (int depth = 1; depth < 100; depth++) {
                innermost = innermost.openScope();
            }
            assertThatThrownBy(innermost::openScope)
                    .hasMessage("Cannot open a scope: scopes may nest at most 100 deep.");
        }
    }

    @Test
    void aFailureStandsAlthoughTheScopeIsThenCompleted() {
        try (Container app = containerOf(transaction);
                Scope scope = app.openScope()) {
            scope.get(named("tx"));
            scope.fail(new IOException("first"));
            scope.fail(new IOException("second"));
            scope.complete();
        }
        assertThat(outcomes).containsExactly("failed with java.io.IOException: first");
    }

    @Test
    void whatAPassedOverFactoryHandsOnIsNotClosedAgain() {
        CompletableFuture<Resource> base = new CompletableFuture<>();
        CompletableFuture<Resource> stage = new CompletableFuture<>();
        try (Container app = time.container(b -> {
            b.scoped(named("base")).from(() -> log.open("base"));
            b.scoped(named("slow")).usingAsync(r -> {
                base.complete(r.get(named("base")));
                return stage;
            });
        })) {
            Scope scope = app.openScope();
            CompletableFuture<Resource> request = scope.getAsync(named("slow"));
            base.join();
            assertThat(time.finish(scope.closeAsync())).isNull();
            stage.complete(base.join());
            assertThat(catchThrowable(request::join)).hasCauseInstanceOf(IllegalStateException.class);
        }
        assertThat(log.closed).containsExactly("base");
    }

    @Test
    void aCancelledRequestStopsWaitingForASingletonAndLetsItsScopeClose() {
        CompletableFuture<Resource> stage = new CompletableFuture<>();
        Registry registry = Registry.of(b -> {
            b.single(named("slow")).usingAsync(r -> stage);
            b.scoped(named("page")).from(slow -> log.open("page"), named("slow"));
        });
        try (Container app =
                Container.builder(registry).closeTimeout(Duration.ofDays(1)).build()) {
            app.runInScope(scope -> scope.getAsync(named("page")).cancel(false));
            stage.complete(log.open("slow"));
            app.get(named("slow"));
        }
        assertThat(log.closed).isEqualTo(log.opened).containsExactly("slow");
    }
}
