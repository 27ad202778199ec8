package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.inThread;
import static dev.cistern.container.test.Fixtures.messageOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Current;
import dev.cistern.container.Key;
import dev.cistern.container.Provider;
import dev.cistern.container.Registry;
import dev.cistern.container.Scope;
import dev.cistern.container.WiringException;
import org.junit.jupiter.api.Test;

class CurrentTest {
    private static final Key<Current<Resource>> CURRENT = new Key<>() {};

    private final Log log = new Log();

    record Controller(Provider<Resource> user) {}

    private final Bindings web = b -> {
        b.scoped(Resource.class).from(() -> log.open("user"));
        b.single(Controller.class).from(Controller::new, CURRENT);
    };

    @Test
    void aSingletonReachesTheObjectOfEachCallersInnermostScope() {
        try (Container app = containerOf(web).start()) {
            Provider<Resource> user = app.get(Controller.class).user();

            app.runInScope(outer -> {
                assertThat(user.get()).isSameAs(outer.get(Resource.class));
                outer.runInScope(inner -> assertThat(user.get()).isSameAs(inner.get(Resource.class)));
                Resource elsewhere = inThread(() -> app.inScope(other -> user.get()))
                        .result()
                        .join();
                assertThat(user.get()).isSameAs(outer.get(Resource.class)).isNotSameAs(elsewhere);
            });

            assertThat(log.closed).hasSize(3);
        }
    }

    @Test
    void aScopedFactoryIsInItsScope() {
        try (Container app = containerOf(b -> {
                            web.configure(b);
                            b.scoped(named("same"))
                                    .from(controller -> controller.user().get(), Key.of(Controller.class));
                        })
                        .start();
                Scope scope = app.openScope()) {
            assertThat(scope.getAsync(named("same")).join()).isSameAs(scope.get(Resource.class));
        }
        assertThat(log.closed).containsExactly("user");
    }

    @Test
    void outsideAScopeItIsAnError() {
        try (Container app = containerOf(web).start();
                Container other = containerOf(web)) {
            Provider<Resource> user = app.get(Controller.class).user();

            assertThat(messageOf(WiringException.class, user::get))
                    .startsWith("Current<Resource> was asked outside any scope.");
            other.runInScope(foreign -> assertThatThrownBy(user::get).isInstanceOf(WiringException.class));
            assertThat(log.opened).isEmpty();
        }
    }

    @Test
    void aSingletonCannotCaptureWhatItGivesWhileItIsMade() {
        try (Container app = containerOf(b -> {
            web.configure(b);
            b.single(String.class).from(user -> user.get().name, CURRENT).lazy();
        })) {
            app.runInScope(scope ->
                    assertThatThrownBy(() -> scope.get(String.class)).hasMessageContaining("outside any scope"));
        }
    }

    @Test
    void itsTargetMustBeBound() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> Registry.of(b -> b.single(Controller.class).from(Controller::new, CURRENT))))
                .contains("Resource");
    }
}
