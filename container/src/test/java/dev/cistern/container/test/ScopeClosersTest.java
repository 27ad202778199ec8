package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Scope;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** A scope can be closed by its block, its parent, or its own code. */
class ScopeClosersTest {
    private final Log log = new Log();

    @Test
    void aBlockWithNothingOfItsOwnStillClosesTheScopesThatItLeftOpen() {
        try (Container app = containerOf(b -> b.scoped(Resource.class).from(() -> log.open("nested")))) {
            app.runInScope(outer -> outer.openScope().get(Resource.class));

            assertThat(log.closed).containsExactly("nested");
        }
    }

    @Test
    void aFactoryThatClosesItsOwnScopeDoesNotWaitForItself() {
        ManualTime time = new ManualTime();
        AtomicReference<Scope> scope = new AtomicReference<>();
        try (Container app = time.container(b -> b.scoped(Resource.class).using(r -> {
            scope.get().close();
            return log.open("late");
        }))) {
            scope.set(app.openScope());

            assertThatThrownBy(() -> scope.get().get(Resource.class)).hasMessageContaining("the scope has ended");

            assertThat(time.finish(scope.get().closeAsync())).isNull();
            assertThat(log.closed).containsExactly("late");
            assertThat(time.passed()).isZero();
        }
    }

    @Test
    void aScopeThatIsClosingOpensNoOther() {
        ManualTime time = new ManualTime();
        try (Container app = time.container(
                b -> b.scoped(String.class).from(() -> "").onClose(text -> time.sleep(Duration.ofSeconds(1))))) {
            Scope scope = app.openScope();
            scope.get(String.class);
            CompletableFuture<Void> closed = scope.closeAsync();

            assertThatThrownBy(scope::openScope).hasMessageContaining("its parent has ended");
            assertThat(time.finish(closed)).isNull();
        }
    }

    @Test
    void aHookThatIsInterruptedLeavesTheFlagForTheCloserAndNotForTheNextHook() {
        AtomicReference<Boolean> seenByNext = new AtomicReference<>();
        try (Container app = containerOf(b -> {
            b.scoped(String.class)
                    .from(() -> "")
                    .onClose(text -> seenByNext.set(Thread.currentThread().isInterrupted()));
            b.scoped(Integer.class)
                    .from(String::length, String.class)
                    .onClose(length -> Thread.currentThread().interrupt());
        })) {
            app.runInScope(scope -> scope.get(Integer.class));

            assertThat(Thread.interrupted()).isTrue();
            assertThat(seenByNext).hasValue(false);
        }
    }

    @Test
    void aFactoryObjectThatLandsAfterItsScopeHasClosedIsClosed() {
        ManualTime time = new ManualTime();
        CompletableFuture<Resource> slow = new CompletableFuture<>();
        try (Container app = time.container(b -> b.factory(Resource.class).usingAsync(r -> slow))) {
            Scope scope = app.openScope();
            CompletableFuture<Resource> asked = scope.getAsync(Resource.class);
            time.finish(scope.closeAsync());

            slow.complete(log.open("late"));

            assertThat(time.finish(asked)).hasMessageContaining("the scope has ended");
            assertThat(log.closed).containsExactly("late");
        }
    }
}
