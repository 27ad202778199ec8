package dev.cistern.docs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Bindings;
import dev.cistern.container.Condition;
import dev.cistern.container.Container;
import dev.cistern.container.Factory;
import dev.cistern.container.Key;
import dev.cistern.container.Registry;
import dev.cistern.container.ScopeOptions;
import dev.cistern.docs.Shop.Cart;
import dev.cistern.docs.Shop.Checkout;
import dev.cistern.docs.Shop.Database;
import dev.cistern.docs.Shop.Fraud;
import dev.cistern.docs.Shop.Invoice;
import dev.cistern.docs.Shop.Mailer;
import dev.cistern.docs.Shop.Region;
import dev.cistern.docs.Shop.Rule;
import dev.cistern.docs.Shop.Settings;
import dev.cistern.docs.Shop.SqlUsers;
import dev.cistern.docs.Shop.Stock;
import dev.cistern.docs.Shop.User;
import dev.cistern.docs.Shop.Users;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;

/** The Java examples of the pages on wiring, composing, scopes and testing. */
class GuideTest {
    private final Bindings storage = binder -> {
        binder.provide(Settings.class, new Settings("db"));
        binder.single(Database.class).from(Database::new, Settings.class);
        binder.single(SqlUsers.class).from(SqlUsers::new, Database.class);
        binder.bind(Users.class, SqlUsers.class);
    };

    private static Container start(Bindings bindings) {
        return Container.of(Registry.of(bindings)).start();
    }

    @Test
    void anyValueQualifiesAKey() {
        try (Container app = start(binder -> {
            binder.provide(Settings.class, new Settings("eu"));
            // example: qualifiers
            Key<Database> europe = Key.of(Database.class).named(Region.EU);
            binder.single(europe).from(Database::new, Settings.class);
            binder.single(SqlUsers.class).from(SqlUsers::new, europe);
            // end
        })) {
            assertThat(app.get(SqlUsers.class).nameOf(7)).isEqualTo("user 7 at eu");
        }
    }

    private record Headers(String user) {}

    private record Schema() {}

    private static User userOf(Headers headers) {
        return headers.user() == null ? null : new User(headers.user());
    }

    @Test
    void aValueMayBeAbsent() {
        try (Container app = start(binder -> {
            binder.provide(Headers.class, new Headers(null));
            // example: absent
            binder.scoped(User.class).using(r -> userOf(r.get(Headers.class))).mayBeAbsent();
            // end
        })) {
            app.runInScope(scope -> assertThat(scope.find(Key.of(User.class))).isEmpty());
        }
    }

    private final List<String> steps = new ArrayList<>();

    private void migrate(Database database) {
        steps.add("migrated " + database.url);
    }

    @Test
    void prerequisitesAndPreparationsComeFirst() {
        try (Container app = Container.of(Registry.of(binder -> {
            binder.include(storage);
            binder.single(Schema.class).from(Schema::new).onCreate(schema -> steps.add("schema"));
            // example: before
            binder.single(Mailer.class).dependsOn(Schema.class);
            binder.prepare(Database.class, (database, resolver) -> migrate(database));
            // end
        }))) {
            app.get(Mailer.class);
            assertThat(steps).containsExactly("migrated db", "schema");
        }
    }

    @Test
    void collectionsAreSortedByOrder() {
        try (Container app = start(binder -> {
            binder.single(Stock.class);
            binder.factory(Fraud.class);
            // example: collections
            binder.listOf(Rule.class).add(Stock.class, 1).add(Fraud.class, 2);
            binder.mapOf(Region.class, Rule.class).put(Region.EU, Fraud.class);
            binder.setOf(Rule.class);
            // end
        })) {
            assertThat(app.get(new Key<List<Rule>>() {})).containsExactly(new Stock(), new Fraud());
            assertThat(app.get(new Key<Map<Region, Rule>>() {})).isEqualTo(Map.of(Region.EU, new Fraud()));
            assertThat(app.get(new Key<Set<Rule>>() {})).isEmpty();
        }
    }

    @Test
    void aFactoryTakesTheCallersArgument() {
        try (Container app = start(binder -> {
            binder.include(storage);
            binder.factory(Invoice.class).taking(int.class);
        })) {
            // example: arguments
            Invoice invoice = app.get(new Key<Factory<Integer, Invoice>>() {}).create(42);
            // end
            assertThat(invoice).isEqualTo(new Invoice(42, app.get(Users.class)));
        }
    }

    @Test
    void aFunctionIsCalledWithItsParametersResolved() {
        try (Container app = start(storage)) {
            // example: call
            String greeting = app.call(users -> "Hello, " + users.nameOf(7), Users.class);
            // end
            assertThat(greeting).isEqualTo("Hello, user 7 at db");
        }
    }

    @Test
    void aProfilesBindingReplacesTheDefault() {
        try (Container app = start(binder -> {
            // example: conditions
            binder.defaults(b -> b.provide(Settings.class, new Settings("memory")));
            binder.onlyIf(Condition.profile("prod"), b -> b.provide(Settings.class, new Settings("postgres")));
            binder.activate("prod");
            // end
        })) {
            assertThat(app.get(Settings.class).url()).isEqualTo("postgres");
        }
    }

    @Test
    void aSelectorPicksForEachScope() {
        Key<Settings> eu = Key.of(Settings.class).named(Region.EU);
        Key<Settings> us = Key.of(Settings.class).named(Region.US);
        try (Container app = start(binder -> {
            binder.provide(eu, new Settings("eu"));
            binder.provide(us, new Settings("us"));
            binder.scopeValue(Region.class);
            // example: select
            binder.select(Key.of(Settings.class), r -> r.get(Region.class), Map.of(Region.EU, eu, Region.US, us));
            // end
        })) {
            Settings picked =
                    app.inScope(ScopeOptions.DEFAULT.with(Region.class, Region.US), scope -> scope.get(Settings.class));
            assertThat(picked.url()).isEqualTo("us");
        }
    }

    private static Users shouting(Users inner) {
        return id -> inner.nameOf(id).toUpperCase(Locale.ROOT);
    }

    @Test
    void aDecoratorWrapsAndAPostProcessorSeesWhatIsMade() {
        List<Object> made = new ArrayList<>();
        try (Container app = start(binder -> {
            binder.include(storage);
            // example: decorate
            binder.decorate(Users.class, 1).from(inner -> shouting(inner), Users.class);
            binder.postProcess(key -> key.rawType() == Database.class, 9).using(r -> {
                made.add(r.get(Key.class));
                return r.get(Object.class);
            });
            // end
        })) {
            assertThat(app.get(Users.class).nameOf(7)).isEqualTo("USER 7 AT DB");
            assertThat(made).containsExactly(Key.of(Database.class));
        }
    }

    @Test
    void theRequestsOfASessionShareItsCart() {
        // example: named
        Registry registry = Registry.of(binder -> {
            binder.nest("session", "request");
            binder.scopeValue(Key.of(User.class), "session");
            binder.scoped(Cart.class).per("session");
            binder.scoped(Checkout.class).per("request");
        });
        ScopeOptions session = ScopeOptions.DEFAULT.named("session").with(User.class, new User("Ada"));
        ScopeOptions request = ScopeOptions.DEFAULT.named("request");
        // end
        try (Container app = Container.of(registry)) {
            app.runInScope(session, outer -> {
                Checkout checkout = outer.inScope(request, inner -> inner.get(Checkout.class));
                assertThat(checkout.cart()).isSameAs(outer.get(Cart.class)).isEqualTo(new Cart(new User("Ada")));
            });
        }
    }

    @Test
    void aChildSeesItsParentAndIsResetWithIt() {
        try (Container app = start(storage)) {
            // example: child
            Container plugin = app.child(binder -> binder.single(Mailer.class)).start();
            // end
            Mailer before = plugin.get(Mailer.class);
            // example: reset
            app.reset(Database.class);
            // end
            assertThat(plugin.get(Mailer.class).users())
                    .isSameAs(app.get(Users.class))
                    .isNotSameAs(before.users());
        }
    }

    @Test
    void anOverrideReachesEveryDependent() {
        Registry registry = Registry.of(binder -> {
            binder.include(storage);
            binder.factory(Mailer.class);
        });
        // example: override
        Registry faked = registry.overriddenBy(binder -> binder.provide(Users.class, id -> "Ada"));
        // end
        try (Container app = Container.of(faked)) {
            assertThat(app.get(Mailer.class).users().nameOf(1)).isEqualTo("Ada");
        }
    }

    @Test
    void verifyRunsTheLambdas() {
        try (Container app = start(binder -> {
            binder.scopeValue(User.class);
            binder.scoped(Cart.class).using(r -> new Cart(r.get(User.class)));
        })) {
            // example: verify
            app.verify(ScopeOptions.DEFAULT.with(User.class, new User("Ada")));
            // end
            assertThatThrownBy(app::verify).hasMessageContaining("User was not handed");
        }
    }
}
