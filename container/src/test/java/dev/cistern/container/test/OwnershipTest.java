package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.container.Container;
import dev.cistern.container.ScopeOptions;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** An object has one owner at a time, and can get another once it has none. */
class OwnershipTest {
    private final Log log = new Log();
    private final Resource shared = log.open("shared");

    @Test
    void aHandedValueIsExemptUntilTheLastScopeThatHasItCloses() {
        try (Container app = containerOf(b -> {
            b.scopeValue(Resource.class);
            b.scoped(named("same")).from(() -> shared);
        })) {
            ScopeOptions handing = ScopeOptions.DEFAULT.with(Resource.class, shared);
            app.runInScope(handing, outer -> {
                app.runInScope(handing, other -> other.get(named("same")));
                outer.get(named("same"));
            });
            assertThat(log.closed).isEmpty();

            app.runInScope(scope -> scope.get(named("same")));

            assertThat(log.closed).containsExactly("shared");
        }
    }

    @Test
    void whatACallerWasGivenCanBeGivenToASingleton() {
        try (Container app = containerOf(b -> {
            b.factory(Resource.class).from(() -> shared);
            b.single(named("keeper")).from(() -> shared).lazy();
        })) {
            app.get(Resource.class);
            app.get(named("keeper"));
        }

        assertThat(log.closed).containsExactly("shared");
    }

    @Test
    void aClosedChildLetsGoOfItsObjects() {
        try (Container app = containerOf(b -> {})) {
            for (int i = 0; i < 2; i++) {
                app.child(b -> b.single(Resource.class).from(() -> shared))
                        .start()
                        .close();
            }

            assertThat(log.closed).containsExactly("shared", "shared");
        }
    }

    @Test
    void aHookIsNotGivenWhatHasAlreadyClosed() {
        AtomicReference<Container> app = new AtomicReference<>();
        AtomicReference<Throwable> refusal = new AtomicReference<>();
        app.set(containerOf(b -> {
            b.single(String.class)
                    .from(() -> "")
                    .onClose(text -> refusal.set(catchThrowable(() -> app.get().get(Resource.class))));
            b.single(Resource.class).from(text -> shared, String.class);
        }));

        app.get().start().close();

        assertThat(refusal.get()).hasMessage("Cannot get Resource: the container is closed.");
    }

    @Test
    void aHookIsNotGivenTheDecoratorOfWhatHasAlreadyClosed() {
        AtomicReference<Container> app = new AtomicReference<>();
        AtomicReference<Throwable> refusal = new AtomicReference<>();
        app.set(containerOf(b -> {
            b.single(Object.class).from(text -> shared, String.class);
            b.decorate(Object.class, 0).from(List::of, Object.class);
            b.single(String.class)
                    .from(() -> "")
                    .onClose(text -> refusal.set(catchThrowable(() -> app.get().get(Object.class))));
        }));

        app.get().start().close();

        assertThat(refusal.get()).hasMessage("Cannot get Object: the container is closed.");
    }

    @Test
    void aPartThatLandsAfterItsUnownedDependentIsClosedAndRefused() {
        CompletableFuture<Resource> slow = new CompletableFuture<>();
        AtomicReference<CompletableFuture<Resource>> asked = new AtomicReference<>();
        ManualTime time = new ManualTime();
        try (Container app = time.container(b -> {
            b.factory(Resource.class).usingAsync(r -> slow);
            b.factory(String.class).using(r -> {
                asked.set(r.getAsync(Resource.class));
                return "done";
            });
        })) {
            app.get(String.class);

            slow.complete(shared);

            assertThat(time.finish(asked.get())).hasMessageContaining("nobody would keep it");
            assertThat(log.closed).containsExactly("shared");
        }
    }

    @Test
    void aFailedStartMakesNothingMoreWhileItsScopesClose() {
        ManualTime time = new ManualTime();
        Container app = time.container(b -> {
            b.scoped(String.class).from(() -> "").onClose(text -> time.sleep(Duration.ofSeconds(1)));
            b.single(Integer.class).from(() -> Integer.valueOf("x"));
            b.single(Resource.class).from(() -> log.open("late")).lazy();
        });
        app.openScope().get(String.class);

        CompletableFuture<Container> started = app.startAsync();
        time.pass(Duration.ofMillis(500));

        assertThat(catchThrowable(() -> app.get(Resource.class))).hasMessageContaining("the container is closed");
        assertThat(time.finish(started)).hasMessageContaining("Could not create Integer");
    }
}
