package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.messageOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.container.WiringException;
import org.junit.jupiter.api.Test;

class StrictOverridesTest {
    private final Log log = new Log();

    interface Users {}

    record SqlUsers(Resource database) implements Users {}

    record FakeUsers() implements Users {}

    private final Bindings shop = b -> {
        b.single(named("metrics")).from(() -> log.open("metrics"));
        b.single(named("database")).from(metrics -> log.open("database"), named("metrics"));
        b.single(Users.class).from(SqlUsers::new, named("database"));
        b.single(named("mailer")).from((users, metrics) -> log.open("mailer"), Key.of(Users.class), named("metrics"));
    };

    @Test
    void oneThatReplacesNothingIsRefusedWithTheLikelyKey() {
        String message = messageOf(
                WiringException.class,
                () -> Registry.of(shop).overriddenBy(b -> {
                    b.strictOverrides();
                    b.provide(FakeUsers.class, new FakeUsers());
                }));

        assertThat(message)
                .contains("FakeUsers (here) is a strict override, but replaces nothing.")
                .containsPattern("To replace \\S*Users, bind it under that key.");
    }

    @Test
    void whatAnotherOverrideNeedsMayBeNew() {
        Registry faked = Registry.of(shop).overriddenBy(b -> {
            b.strictOverrides();
            b.provide(FakeUsers.class, new FakeUsers());
            b.single(Users.class).from(fake -> fake, FakeUsers.class);
        });

        try (Container app = Container.of(faked).start()) {
            assertThat(app.get(Users.class)).isInstanceOf(FakeUsers.class);
            assertThat(log.opened).contains("database");
        }
    }

    @Test
    void laterOverridesAreNotStrictBecauseEarlierOnesWere() {
        Registry faked = Registry.of(shop)
                .overriddenBy(b -> {
                    b.strictOverrides();
                    b.provide(Users.class, new FakeUsers());
                })
                .overriddenBy(b -> b.provide(String.class, "added"));

        try (Container app = Container.of(faked)) {
            assertThat(app.get(String.class)).isEqualTo("added");
        }
    }

    @Test
    void whatOnlyTheReplacedBindingNeededIsNotMadeAtStart() {
        Registry faked = Registry.of(shop).overriddenBy(b -> {
            b.dropUnusedSingletons();
            b.provide(Users.class, new FakeUsers());
        });

        try (Container app = Container.of(faked).start()) {
            assertThat(log.opened).containsExactly("metrics", "mailer");
            assertThat(app.get(named("database")).name).isEqualTo("database");
        }
    }
}
