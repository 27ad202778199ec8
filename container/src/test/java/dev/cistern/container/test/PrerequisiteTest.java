package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Factory;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

/** What must have happened before an object is made or handed out: {@code dependsOn} and {@code prepare}. */
class PrerequisiteTest {
    private static final Key<Resource> SCHEMA = Key.of(Resource.class).named("schema");

    private final Log log = new Log();

    @Test
    void aPrerequisiteIsMadeFirstAndClosedLastForEveryVerb() {
        try (Container app = containerOf(b -> {
            b.pool(Resource.class).from(() -> log.open("item")).dependsOn(SCHEMA);
            b.single(SCHEMA).from(() -> log.open("schema")).lazy();
        })) {
            app.runInScope(scope -> scope.get(Resource.class));
        }
        assertThat(log.opened).containsExactly("schema", "item");
        assertThat(log.closed).containsExactly("item", "schema");
    }

    @Test
    void theFactoryGetsOnlyItsOwnArguments() {
        try (Container app = containerOf(b -> {
            b.provide(Integer.class, 1);
            b.factory(String.class)
                    .fromAll(all -> List.of(all).toString(), List.of(Key.of(Integer.class)))
                    .dependsOn(SCHEMA);
            b.factory(String.class)
                    .from(id -> "order " + id, Long.class)
                    .taking(Long.class)
                    .dependsOn(SCHEMA);
            b.single(SCHEMA).from(() -> log.open("schema")).lazy();
        })) {
            assertThat(app.get(String.class)).isEqualTo("[1]");
            assertThat(log.opened).containsExactly("schema");
            assertThat(app.get(new Key<Factory<Long, String>>() {}).create(7L)).isEqualTo("order 7");
        }
    }

    @Test
    void prerequisitesAreValidated() {
        assertThatThrownBy(() -> Registry.of(b -> {
                    b.single(String.class).using(r -> "a").dependsOn(Integer.class);
                    b.single(Integer.class).from(String::length, String.class);
                    b.single(Long.class).from(() -> 1L).dependsOn(SCHEMA).dependsOn(Double.class);
                    b.scoped(Double.class).from(() -> 1.0);
                }))
                .hasMessageContainingAll(
                        "Integer depends on itself.",
                        "Nothing provides Resource named \"schema\".",
                        "The singleton Long would keep Double");
    }

    @Test
    void preparationsRunInOrderAndBeforeDecoratorsForEveryKeyOfAnInstance() {
        List<String> steps = new ArrayList<>();
        try (Container app = containerOf(b -> {
            b.decorate(String.class, -5).from(text -> text + " decorated", String.class);
            b.prepare(CharSequence.class, (text, resolver) -> steps.add(resolver.get(Integer.class) + " " + text));
            b.prepare(String.class, (text, resolver) -> steps.add("2 " + text));
            b.provide(String.class, "source");
            b.provide(Integer.class, 1);
            b.bind(CharSequence.class, String.class);
        })) {
            assertThat(app.get(String.class)).isEqualTo("source decorated");
            assertThat(app.get(CharSequence.class)).isEqualTo("source decorated");
            assertThat(steps).containsExactly("1 source", "2 source");
        }
    }

    @Test
    void aFailedPreparationFailsTheStartAndClosesTheInstance() {
        Container app = Container.of(Registry.of(b -> {
            b.single(Resource.class).from(() -> log.open("source"));
            b.prepare(Resource.class, (source, resolver) -> {
                throw new IOException("no such table");
            });
        }));

        assertThatThrownBy(app::start).isInstanceOf(CreationException.class).hasMessageContaining("no such table");
        assertThat(log.closed).containsExactly("source");
    }

    @Test
    void aPreparationOfNothingIsRefused() {
        assertThatThrownBy(() -> Registry.of(b -> b.prepare(String.class, (text, resolver) -> {})))
                .hasMessageContaining("Nothing provides String.");
    }

    @Test
    void whatCouldBeHadUnpreparedIsRefused() {
        try (Container parent = containerOf(b -> b.provide(String.class, "source"))) {
            assertThatThrownBy(() -> parent.child(b -> {
                        b.prepare(String.class, (text, resolver) -> {});
                        b.select(Key.of(Object.class), r -> 1, Map.of(1, Key.of(String.class)));
                        b.prepare(Object.class, (text, resolver) -> {});
                        b.scopeValue(Long.class);
                        b.prepare(Long.class, (number, resolver) -> {});
                    }))
                    .hasMessageContainingAll(
                            "The preparation of String", "Prepare it there.", "Prepare its choices.", "A scope value");
        }
    }

    @Test
    void whatAnOverrideStandsInForIsNotPreparedAtStart() {
        Registry real = Registry.of(b -> {
            b.provide(String.class, "real");
            b.bind(CharSequence.class, String.class);
            b.prepare(String.class, (text, resolver) -> log.open(text));
        });

        Container.of(real.overriddenBy(b -> b.provide(CharSequence.class, "mock")))
                .start()
                .close();

        assertThat(log.opened).isEmpty();
    }
}
