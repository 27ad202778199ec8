package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.messageOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Condition;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Provider;
import dev.cistern.container.Registry;
import dev.cistern.container.WiringException;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class CompositionTest {
    private static final Key<String> TEXT = Key.of(String.class);
    private static final Key<List<String>> LIST = new Key<>() {};
    private static final Key<Map<Integer, String>> MAP = new Key<>() {};
    private final Log log = new Log();

    @Retention(RetentionPolicy.RUNTIME)
    @interface Fast {}

    @Fast
    static class Marked {}

    private static Key<String> text(Binder binder, String value) {
        binder.provide(TEXT.named(value), value);
        return TEXT.named(value);
    }

    private static Bindings text(String value) {
        return binder -> binder.provide(TEXT, value);
    }

    private static <T> T get(Registry registry, Key<T> key) {
        try (Container app = Container.of(registry).start()) {
            return app.get(key);
        }
    }

    @Test
    void membersAreSortedByOrderThenKeyWhereverTheyWereDeclared() {
        Registry registry = Registry.of(binder -> {
            binder.listOf(String.class).add(text(binder, "c"), 0).add(text(binder, "a"), 1);
            binder.include(
                    other -> other.listOf(String.class).add(text(other, "b"), 0).add(TEXT.named("c"), 0));
            binder.setOf(String.class);
        });
        assertThat(get(registry, LIST)).containsExactly("b", "c", "a");
        assertThat(get(registry, new Key<Set<String>>() {})).isEmpty();
        assertThat(get(
                        registry.overriddenBy(
                                binder -> binder.listOf(String.class).add(text(binder, "z"), -1)),
                        LIST))
                .containsExactly("z", "b", "c", "a");
        assertThat(get(registry.overriddenBy(binder -> binder.provide(LIST, List.of("only"))), LIST))
                .containsExactly("only");
    }

    @Test
    void aMapsKeyIsTakenOnceUnlessOverridden() {
        Bindings one = binder -> binder.mapOf(Integer.class, String.class).put(1, text(binder, "a"), 0);
        Bindings again = binder -> binder.mapOf(Integer.class, String.class).put(1, text(binder, "b"), 0);

        assertThat(get(Registry.of(one).overriddenBy(again), MAP)).isEqualTo(Map.of(1, "b"));
        assertThat(messageOf(
                        WiringException.class,
                        () -> Registry.of(binder -> {
                            binder.include(one);
                            binder.include(again);
                        })))
                .endsWith("It maps 1 to String named \"a\" (here) and to String named \"b\" (here). Keep one.");
    }

    @Test
    void aCollectionIsValidatedLikeItsMembers() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> Registry.of(binder -> {
                            binder.scoped(TEXT).from(() -> "scoped");
                            binder.listOf(String.class).add(String.class).add(TEXT.named("absent"), 0);
                            binder.single(Integer.class).from(List::size, LIST);
                        })))
                .contains("Nothing provides String named \"absent\".")
                .contains("path  Integer (here) -> List<String> (here) -> String (here)");
    }

    @Test
    void conditionsSeeEveryProfileWhereverItIsActivated() {
        Registry registry = Registry.of(binder -> {
            binder.onlyIf(Condition.profile("test"), text("test"));
            binder.onlyIf(Condition.profile("test").not(), text("real"));
            binder.onlyIf(Condition.classPresent("no.such.Class"), text("twice"));
            binder.onlyIf(Condition.classPresent("java.util.List"), present -> text(present, "present"));
        });
        assertThat(get(registry, TEXT)).isEqualTo("real");
        assertThat(get(registry, TEXT.named("present"))).isEqualTo("present");
        assertThat(get(registry.overriddenBy(binder -> binder.activate("test")), TEXT))
                .isEqualTo("test");
    }

    @Test
    void aDefaultGivesWayAndItsSingletonIsNotMade() {
        Bindings library = binder -> binder.defaults(fallback -> {
            fallback.single(Resource.class).from(() -> log.open("default"));
            fallback.bind(Object.class, Resource.class);
        });
        Registry replaced = Registry.of(binder -> {
            binder.include(library);
            binder.provide(Object.class, "own");
        });
        assertThat(get(replaced, Key.of(Object.class))).isEqualTo("own");
        assertThat(get(replaced.overriddenBy(library), Key.of(Object.class))).isEqualTo("own");
        assertThat(log.opened).isEmpty();
        assertThat(get(Registry.of(library), Key.of(Object.class))).isInstanceOf(Resource.class);
    }

    @Test
    void aSelectorPicksEachTimeAndMakesOnlyItsPick() {
        AtomicReference<String> pick = new AtomicReference<>("a");
        try (Container app = containerOf(binder -> {
                    binder.single(named("a")).from(() -> log.open("a")).lazy();
                    binder.single(named("b")).from(() -> log.open("b")).lazy();
                    binder.select(
                            Key.of(Resource.class), resolver -> pick.get(), Map.of("a", named("a"), "b", named("b")));
                })
                .start()) {
            app.runInScope(scope -> scope.get(Resource.class));
            assertThat(log.opened).containsExactly("a");
            pick.set("b");
            assertThat(app.get(Resource.class).name).isEqualTo("b");
            pick.set("c");
            assertThatThrownBy(() -> app.get(Resource.class))
                    .hasMessageContaining("The choice \"c\" is not one of \"a\", \"b\".");
        }
        assertThat(log.closed).containsExactly("b", "a");
    }

    @Test
    void anAnnotationQualifiesAKeyAsItsClassDoes() {
        Key<String> byInstance = TEXT.named(Marked.class.getAnnotation(Fast.class));
        assertThat(byInstance).isEqualTo(TEXT.named(Fast.class)).hasToString("String named @Fast");
    }

    @Test
    void aFallbackBindsWhatIsMissingAndWhatThatNeeds() {
        Registry registry = Registry.of(binder -> {
            binder.requires(new Key<Provider<String>>() {}.named(3));
            binder.fallback((need, more) -> {
                int n = (Integer) need.key().name();
                if (n == 0) {
                    more.provide(TEXT.named(0), "0");
                } else {
                    more.factory(TEXT.named(n)).from(before -> before + n, TEXT.named(n - 1));
                }
            });
        });
        assertThat(get(registry, TEXT.named(3))).isEqualTo("0123");
    }

    @Test
    void eachMisuseIsReportedWithTheOthers() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> Registry.of(binder -> {
                            binder.requires(Log.class);
                            binder.requires(Long.class);
                            binder.problem(Key.of(Long.class), "The port is not a number.", "Write digits.");
                            binder.defaults(late -> late.activate("late"));
                            binder.select(TEXT, resolver -> 1, Map.of(1, TEXT.named("one")));
                            binder.factory(Integer.class)
                                    .from(() -> 1)
                                    .per("session")
                                    .onStart(one -> {});
                            binder.nest("a", "a");
                        })))
                .isEqualTo("""
                        7 problems in the registry

                        1. Nothing provides Log.
                             needed by  the bindings at here
                             Bind it, or include the bindings that do.

                        2. Nothing provides String named "one".
                             needed by  String (here)
                             There is a String without a name. Ask for that, or bind one with this name.

                        3. Integer (here) is not declared correctly.
                             Only a scoped binding can be per a scope.

                        4. Integer (here) is not declared correctly.
                             Only a single has an onStart hook. Use onCreate.

                        5. The port is not a number.
                             Write digits.

                        6. The profile "late" is activated too late (here).
                             Activate it outside conditional and default bindings.

                        7. The scope "a" is declared to lie inside itself.
                             Remove one of the calls of nest.""");
    }

    @Test
    void aConditionThatThrowsIsReportedWithTheOtherProblems() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> Registry.of(binder -> {
                            binder.requires(Log.class);
                            binder.onlyIf(profiles -> Integer.parseInt("x") > 0, text("never"));
                        })))
                .startsWith("2 problems")
                .endsWith("A condition cannot be decided.\n     For input string: \"x\"");
    }
}
