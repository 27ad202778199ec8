package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.messageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Key;
import dev.cistern.container.Scope;
import dev.cistern.container.WiringException;
import java.util.Collections;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

/** Trees of plain constructors take a shortcut, which must keep every rule wherever in the tree it has to leave off. */
class FactoryTreeTest {
    private static final Key<Object> ODD = Key.of(Object.class).named("odd");
    private static final Key<Object> ROOT = Key.of(Object.class);
    private final Log log = new Log();

    /** The root needs a plain part, and then a branch with another plain part and the odd one. */
    private Container treeWith(Bindings odd) {
        Key<Object> plain = ROOT.named("plain");
        Key<Object> branch = ROOT.named("branch");
        return containerOf(binder -> {
            binder.include(odd);
            binder.factory(plain).from(() -> log.open("plain").name);
            binder.factory(branch).from(List::of, plain, ODD, plain);
            binder.factory(ROOT).from(List::of, plain, branch);
        });
    }

    @Test
    void anUnmadeSingletonIsMadeAndNoConstructorRunsTwice() {
        try (Container app = treeWith(binder -> binder.single(ODD).from(() -> log.open("odd").name))) {
            assertThat(app.get(ROOT)).isEqualTo(List.of("plain", List.of("plain", "odd", "plain")));
            assertThat(log.opened).containsExactly("plain", "plain", "odd", "plain");
            assertThat(app.get(ROOT)).isEqualTo(List.of("plain", List.of("plain", "odd", "plain")));
        }
    }

    @Test
    void aPartThatIsCloseableOnlySometimesIsStillOwned() {
        AtomicInteger calls = new AtomicInteger();
        try (Container app = treeWith(
                binder -> binder.factory(ODD).from(() -> calls.getAndIncrement() == 0 ? "plain" : log.open("odd")))) {
            app.get(ROOT);
            app.runInScope(scope -> scope.get(ROOT));
            assertThat(log.closed).containsExactly("odd");
            assertThatThrownBy(() -> app.get(ROOT)).hasMessageContaining("outside a scope nobody would keep it");
            assertThat(log.closed).containsExactly("odd", "odd");
        }
    }

    @Test
    void aFailureOrANullHasItsWholePath() {
        try (Container failing = treeWith(binder -> binder.factory(ODD).from(() -> Integer.valueOf("x")));
                Container empty = treeWith(binder -> binder.factory(ODD).from(() -> null))) {
            for (Container app : List.of(failing, empty)) {
                assertThat(messageOf(CreationException.class, () -> app.get(ROOT)))
                        .startsWith("Could not create Object named \"odd\" (here): ")
                        .endsWith("needed by  Object named \"branch\" (here) <- Object (here)");
            }
        }
    }

    @Test
    void aConstructorThatAsksTheContainerForItsOwnTreeIsACycle() {
        AtomicReference<Container> self = new AtomicReference<>();
        try (Container app =
                treeWith(binder -> binder.factory(ODD).from(() -> self.get().get(ROOT)))) {
            self.set(app);
            assertThatThrownBy(() -> app.get(ROOT))
                    .isInstanceOf(WiringException.class)
                    .hasMessageContaining("depends on itself");
        }
    }

    /** 20,000 requests are more than it takes for a tree to be compiled. */
    @Test
    void aTreeThatIsAskedForOftenKeepsTheSameRules() {
        AtomicReference<Callable<Object>> odd = new AtomicReference<>(() -> "odd");
        Key<Object> shared = ROOT.named("shared");
        AtomicInteger count = new AtomicInteger();
        Key<Object> counted = ROOT.named("counted");
        Key<Object> wide = ROOT.named("wide");
        try (Container app = containerOf(binder -> {
            binder.single(shared).from(() -> "shared");
            binder.factory(counted).from(count::incrementAndGet);
            binder.factory(wide).fromAll(all -> all.length, Collections.nCopies(17, shared));
            binder.factory(ODD).from(() -> odd.get().call());
            binder.factory(ROOT).from(List::of, counted, shared, ODD, counted, wide);
        })) {
            for (int i = 0; i < 20_000; i++) {
                assertThat(app.get(ROOT)).isEqualTo(List.of(2 * i + 1, "shared", "odd", 2 * i + 2, 17));
            }

            count.set(0);
            app.reset(shared);
            assertThat(app.get(ROOT)).isEqualTo(List.of(1, "shared", "odd", 2, 17));

            Resource closeable = log.open("odd");
            odd.set(() -> closeable);
            app.runInScope(scope -> assertThat(scope.get(ROOT)).isEqualTo(List.of(3, "shared", closeable, 4, 17)));
            assertThat(log.closed).containsExactly("odd");

            for (Callable<Object> failing : List.<Callable<Object>>of(() -> null, () -> Integer.valueOf("x"))) {
                odd.set(failing);
                assertThat(messageOf(CreationException.class, () -> app.get(ROOT)))
                        .startsWith("Could not create Object named \"odd\" (here): ")
                        .endsWith("needed by  Object (here)");
            }
        }
    }

    @Test
    void aClosedContainerOrScopeBuildsNothing() {
        Container app = treeWith(binder -> binder.provide(ODD, "odd"));
        Scope ended = app.inScope(scope -> scope);
        assertThatThrownBy(() -> ended.get(ROOT)).isInstanceOf(IllegalStateException.class);
        assertThatThrownBy(ended::openScope).isInstanceOf(IllegalStateException.class);
        app.close();
        assertThatThrownBy(() -> app.get(ROOT)).isInstanceOf(IllegalStateException.class);
        assertThat(log.opened).isEmpty();
    }
}
