package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Key;
import dev.cistern.container.Provider;
import dev.cistern.container.WiringException;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import org.junit.jupiter.api.Test;

class AbsenceTest {
    private final Log log = new Log();

    @Test
    void anAbsentBindingIsEmptyForThoseWhoAllowItAndAnErrorForOthers() {
        try (Container app = containerOf(b -> {
            b.factory(String.class).from(() -> null).mayBeAbsent();
            b.single(Integer.class)
                    .usingAsync(r -> CompletableFuture.completedFuture(null))
                    .mayBeAbsent();
        })) {
            assertThat(app.find(Key.of(String.class))).isEmpty();
            assertThat(app.get(new Key<Optional<Integer>>() {})).isEmpty();
            assertThatThrownBy(() -> app.get(String.class))
                    .isInstanceOf(WiringException.class)
                    .hasMessageStartingWith("String is absent");
            assertThatThrownBy(() -> app.getAsync(Integer.class).join()).hasMessageContaining("Integer is absent");
        }
    }

    @Test
    void whatIsPresentClosesOnceAndWhatIsAbsentNever() {
        AtomicBoolean present = new AtomicBoolean();
        try (Container app = containerOf(b -> {
            b.factory(AutoCloseable.class).from(() -> log.open("part"));
            b.scoped(Resource.class)
                    .from(part -> present.get() ? log.open("user") : null, AutoCloseable.class)
                    .mayBeAbsent()
                    .onClose(Resource::close);
        })) {
            app.runInScope(
                    scope -> assertThat(scope.find(Key.of(Resource.class))).isEmpty());
            present.set(true);
            app.runInScope(
                    scope -> assertThat(scope.find(Key.of(Resource.class))).contains(scope.get(Resource.class)));
        }
        assertThat(log.closed).containsExactly("part", "user", "part");
    }

    @Test
    void aDecoratorMayNotMakeAnInstanceAbsent() {
        try (Container app = containerOf(b -> {
            b.factory(String.class).from(() -> "there").mayBeAbsent();
            b.decorate(String.class, 0).from(text -> null, String.class);
        })) {
            assertThatThrownBy(() -> app.find(Key.of(String.class))).isInstanceOf(CreationException.class);
        }
    }

    @Test
    void collectionsAndPrerequisitesDoWithoutWhatIsAbsent() {
        try (Container app = containerOf(b -> {
            b.single(String.class).from(() -> null).mayBeAbsent();
            b.single(StringBuilder.class).from(() -> new StringBuilder()).dependsOn(String.class);
            b.listOf(CharSequence.class).add(String.class, 0).add(StringBuilder.class, 1);
        })) {
            assertThat(app.get(new Key<List<CharSequence>>() {})).containsExactly(app.get(StringBuilder.class));
        }
    }

    @Test
    void aCloseableThatIsFoundOutsideAScopeIsTheCallers() {
        try (Container app = containerOf(
                b -> b.factory(Resource.class).from(() -> log.open("found")).mayBeAbsent())) {
            assertThat(app.find(Key.of(Resource.class))).isPresent();
        }
        assertThat(log.closed).isEmpty();
    }

    @Test
    void aHookCanStillGetWhatIsPresent() {
        try (Container app = containerOf(b -> {
            b.scoped(String.class).from(() -> "user").mayBeAbsent();
            b.scoped(Object.class)
                    .from(user -> user, new Key<Provider<String>>() {})
                    .onClose(user -> log.open((String) ((Provider<?>) user).get()));
        })) {
            app.inScope(scope -> List.of(scope.get(String.class), scope.get(Object.class)));
        }
        assertThat(log.opened).containsExactly("user");
    }
}
