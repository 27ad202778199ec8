package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.messageOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import dev.cistern.container.WiringException;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ChildTest {
    private final Log log = new Log();

    private final Container parent = containerOf(binder -> {
        binder.provide(String.class, "parent");
        binder.single(named("single"))
                .using(r -> log.open(r.get(String.class) + " single"))
                .lazy();
        binder.factory(named("factory")).using(r -> log.open(r.get(String.class) + " factory"));
        binder.scoped(named("scoped")).from(text -> log.open(text + " scoped"), String.class);
        binder.listOf(String.class).add(String.class);
    });

    @AfterEach
    void close() {
        parent.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {true, false})
    void theParentsObjectsUseOnlyItsBindingsWhoeverAsksFirst(boolean childFirst) {
        Container child = parent.child(binder -> {
            binder.provide(String.class, "child");
            binder.scoped(Resource.class).from(log::open, String.class, Resolver.class);
        });
        for (Container asked : childFirst ? List.of(child, parent) : List.of(parent, child)) {
            asked.runInScope(scope -> Stream.of("single", "factory", "scoped")
                    .forEach(name ->
                            assertThat(scope.getAsync(named(name)).join().name).isEqualTo("parent " + name)));
        }
        child.runInScope(scope -> assertThat(scope.get(Resource.class).name).isEqualTo("child"));
        assertThat(parent.find(Resource.class)).isEmpty();
        assertThat(child.get(named("single"))).isSameAs(parent.get(named("single")));
    }

    @Test
    void childrenCloseBeforeTheirParentAndLeaveItsObjectsOpen() {
        Bindings own = binder -> {
            binder.single(Resource.class).from((shared, part) -> log.open("child"), named("single"), named("factory"));
            binder.single(Object.class).from(forwarded -> forwarded, named("single"));
        };
        Container early = parent.child(own).start();
        early.close();
        assertThat(log.closed).containsExactly("child", "parent factory");
        assertThatThrownBy(() -> early.get(named("single"))).hasMessageContaining("closed");

        log.closed.clear();
        parent.child(binder -> {}).child(own).start();
        parent.close();
        assertThat(log.closed).containsExactly("child", "parent factory", "parent single");
        assertThatThrownBy(() -> parent.child(own)).hasMessage("Cannot make a child: the container is closed.");
    }

    @Test
    void aChildIsValidatedAgainstItsParent() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> parent.child(binder -> binder.single(Object.class).from(kept -> kept, named("scoped")))))
                .contains("The singleton Object would keep Resource named \"scoped\"");
    }

    @Test
    void aChildExtendsCollectionsDecoratesForItselfAndItsDefaultsGiveWay() {
        Key<List<String>> list = new Key<>() {};
        Container child = parent.child(binder -> {
            binder.defaults(weak -> weak.provide(String.class, "default"));
            binder.decorate(String.class, 0).from(text -> text + "!", String.class);
            binder.provide(Key.of(String.class).named("own"), "own");
            binder.listOf(String.class).add(Key.of(String.class).named("own"), 1);
        });
        assertThat(child.get(list)).containsExactly("parent!", "own");
        assertThat(parent.get(list)).containsExactly("parent");
    }

    @Test
    void closingAChildWaitsInItsParentsScopeButClosingTheParentInAChildsDoesNot() {
        Bindings own = binder -> binder.single(Resource.class).from(() -> log.open("child"));
        parent.runInScope(scope -> {
            parent.child(own).start().close();
            assertThat(log.closed).containsExactly("child");
        });
        parent.child(own).start().runInScope(scope -> {
            parent.close();
            assertThat(log.closed).containsExactly("child");
        });
        parent.close();
        assertThat(log.closed).containsExactly("child", "child");
    }

    @Test
    void aChildsFailedHookFailsTheParentsCloseAndItsHooksAreTold() {
        RuntimeException failure = new IllegalArgumentException("hook");
        Container middle = parent.child(binder -> binder.single(Long.class)
                        .from(() -> 1L)
                        .onClose((one, outcome) -> log.closed.add(outcome.toString())))
                .start();
        middle.child(binder -> binder.single(Integer.class).from(() -> 1).onClose(one -> {
                    throw failure;
                }))
                .start();
        assertThatThrownBy(parent::close).isSameAs(failure);
        assertThat(log.closed).containsExactly("failed with " + failure);
    }

    @Test
    void aContainerThatAFactoryOpensClosesWithItsOwner() {
        Log events = new Log();
        Bindings inner = b -> b.single(Fixtures.named("inner")).from(() -> events.open("inner"));
        Key<Container> made = Key.of(Container.class).named("made");
        try (Container app = Fixtures.containerOf(
                b -> b.scoped(made).from(around -> around.child(inner).start(), Container.class))) {
            app.runInScope(scope -> scope.get(made));
            assertThat(events.closed).containsExactly("inner");
        }

        Fixtures.containerOf(b ->
                        b.single(made).from(() -> Fixtures.containerOf(inner).start()))
                .start()
                .close();
        assertThat(events.closed).containsExactly("inner", "inner");
    }
}
