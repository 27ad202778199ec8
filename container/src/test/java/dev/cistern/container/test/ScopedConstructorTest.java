package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.awaitBlocked;
import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.inThread;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Scope;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** A scoped object with a plain constructor takes a shortcut, which must keep every rule. */
class ScopedConstructorTest {
    @Test
    void aFailureIsNotKeptAndNoConstructorRunsTwice() {
        AtomicInteger calls = new AtomicInteger();
        try (Container app = containerOf(b -> {
                    b.provide(Long.class, 7L);
                    b.scoped(Integer.class).from(() -> 1 / calls.getAndIncrement());
                    b.scoped(List.class).from(List::of, Long.class, Integer.class);
                });
                Scope scope = app.openScope()) {
            assertThatThrownBy(() -> scope.get(Integer.class)).isInstanceOf(CreationException.class);
            assertThat((Object) scope.get(List.class)).isEqualTo(List.of(7L, 1));
            assertThat(calls).hasValue(2);
        }
    }

    @Test
    void aConstructorThatAsksItsScopeForItselfIsACycle() {
        AtomicReference<Scope> own = new AtomicReference<>();
        try (Container app = containerOf(b -> {
                    b.provide(Long.class, 7L);
                    b.scoped(String.class).from(number -> own.get().get(String.class), Long.class);
                });
                Scope scope = app.openScope()) {
            own.set(scope);
            assertThatThrownBy(() -> scope.get(String.class)).hasMessageContaining("String depends on itself");
        }
    }

    @Test
    void closeWaitsForARunningConstructor() {
        CompletableFuture<String> release = new CompletableFuture<>();
        Log log = new Log();
        try (Container app = containerOf(b -> {
            b.scoped(Resource.class).from(() -> log.open("dependency"));
            b.scoped(String.class).from(used -> release.join(), Resource.class);
        })) {
            Scope scope = app.openScope();
            scope.get(Resource.class);
            Fixtures.Running<String> maker = awaitBlocked(inThread(() -> scope.get(String.class)));

            CompletableFuture<Void> closed = scope.closeAsync();
            assertThat(log.closed).isEmpty();
            release.complete("made");

            assertThat(maker.failure()).hasMessageContaining("the scope has ended");
            closed.join();
            assertThat(log.closed).containsExactly("dependency");
        }
    }

    @Test
    void itIsGivenTheScopesOwnObjectsAndIsKept() {
        try (Container app = containerOf(b -> {
                    b.provide(Long.class, 7L);
                    b.scoped(Object.class).from(Object::new);
                    b.scoped(List.class).from(List::of, Long.class, Object.class);
                });
                Scope outer = app.openScope();
                Scope inner = outer.openScope()) {
            outer.get(Object.class);
            Object own = inner.get(Object.class);

            Object made = inner.get(List.class);

            assertThat(made).isEqualTo(List.of(7L, own)).isSameAs(inner.get(List.class));
        }
    }
}
