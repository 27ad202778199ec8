package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.awaitBlocked;
import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.inThread;
import static dev.cistern.container.test.Fixtures.messageOf;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Definition;
import dev.cistern.container.Factory;
import dev.cistern.container.Key;
import dev.cistern.container.LazyValue;
import dev.cistern.container.Provider;
import dev.cistern.container.Resolver;
import dev.cistern.container.WiringException;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;

class DeferredTest {
    private static final Key<Provider<Resource>> PROVIDER = new Key<>() {};
    private static final Key<LazyValue<Resource>> LAZY = new Key<>() {};
    private static final Key<Factory<String, Resource>> FACTORY = new Key<>() {};
    private final Log log = new Log();

    public record Hen(Provider<Egg> egg) {}

    public record Egg(Hen hen) {}

    public record Hasty(Provider<Hasty> self) {
        public Hasty {
            self.get();
        }
    }

    public record Holder(Provider<Resource> resource) {}

    public record Locator(Resolver resolver, Container container) {}

    public record Range(Integer from, Log log, Integer to) {}

    private void holder(Definition<Holder> definition, Key<? extends Provider<Resource>> key) {
        definition.from(Holder::new, key).onClose(holder -> log.closed.add("holder"));
    }

    @Test
    void aProviderBreaksACycle() {
        try (Container app = containerOf(binder -> {
                    binder.single(Hen.class);
                    binder.single(Egg.class);
                })
                .start()) {
            assertThat(app.get(Hen.class).egg().get().hen()).isSameAs(app.get(Hen.class));
        }
    }

    @Test
    void aProviderThatIsCalledTooSoonShowsTheCycle() {
        Container app = containerOf(binder -> binder.single(Hasty.class));
        assertThat(messageOf(WiringException.class, app::start)).contains("cycle  Hasty (here) -> Hasty (here)");
    }

    @Test
    void whatAProviderLeadsToIsValidated() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> containerOf(binder -> {
                            binder.single(Hen.class);
                            binder.single(Holder.class);
                            binder.scoped(Resource.class).from(() -> log.open("scoped"));
                        })))
                .isEqualTo("""
                        2 problems in the registry

                        1. Nothing provides Egg.
                             needed by  Hen (here)
                             Bind it, or include the bindings that do.

                        2. The singleton Holder would keep Resource, which lives for one scope.
                             path  Holder (here) -> Resource (here)
                             To reach the object of each caller's scope, take Current<Resource> in place of the Provider. Or make Holder scoped.""");
    }

    @Test
    void whatAProviderGivesLaterClosesAfterItsHolder() {
        try (Container app = containerOf(binder -> {
                    holder(binder.single(Holder.class), PROVIDER);
                    binder.single(Resource.class).from(() -> log.open("late")).lazy();
                })
                .start()) {
            assertThat(log.opened).isEmpty();
            app.get(Holder.class).resource().getAsync().join();
        }
        assertThat(log.closed).containsExactly("holder", "late");
    }

    @Test
    void aProviderGivesNewFactoryObjectsThatItsScopeCloses() {
        try (Container app = containerOf(binder -> {
            holder(binder.scoped(Holder.class), PROVIDER);
            binder.factory(Resource.class).from(() -> log.open("part"));
        })) {
            Provider<Resource> escaped = app.inScope(scope -> {
                Provider<Resource> parts = scope.get(Holder.class).resource();
                assertThat(parts.get()).isNotSameAs(parts.get());
                return parts;
            });
            assertThat(log.closed).containsExactly("holder", "part", "part");
            assertThatThrownBy(escaped::get).hasMessageContaining("the scope has ended");
        }
    }

    @Test
    void aLazyValueIsMadeOnceForAllWhoAskAndClosesAfterItsSingleton() {
        CompletableFuture<Void> go = new CompletableFuture<>();
        try (Container app = containerOf(binder -> {
                    holder(binder.single(Holder.class), LAZY);
                    binder.factory(Resource.class).usingAsync(resolver -> go.thenApply(unused -> log.open("part")));
                })
                .start()) {
            Provider<Resource> lazy = app.get(Holder.class).resource();
            var first = awaitBlocked(inThread(lazy::get));
            CompletableFuture<Resource> second = lazy.getAsync();
            go.complete(null);
            assertThat(first.result().join()).isSameAs(second.join()).isSameAs(lazy.get());
        }
        assertThat(log.closed).containsExactly("holder", "part");
    }

    @Test
    void aLazyValueThatNobodyRetainsRefusesWhatNeedsClosing() {
        try (Container app =
                containerOf(binder -> binder.factory(Resource.class).from(() -> log.open("part")))) {
            assertThatThrownBy(app.get(LAZY)::get).hasMessageContaining("outside a scope nobody would keep it");
            assertThat(log.closed).containsExactly("part");
            app.runInScope(scope -> scope.get(LAZY).get());
            assertThat(log.closed).containsExactly("part", "part");
        }
    }

    @Test
    void anInjectedResolverAsksOnBehalfOfItsHolder() {
        try (Container app = containerOf(binder -> {
            binder.scoped(Locator.class).onClose(locator -> log.closed.add("locator"));
            binder.scoped(Resource.class).from(() -> log.open("found"));
        })) {
            app.runInScope(scope -> {
                assertThat(scope.get(Locator.class).resolver().get(Resource.class))
                        .isSameAs(scope.get(Resource.class));
                assertThat(scope.get(Locator.class).container()).isSameAs(app);
            });
        }
        assertThat(log.closed).containsExactly("locator", "found");
    }

    @Test
    void argumentsOfOneTypeGoToTheParametersInTurn() {
        try (Container app = containerOf(binder -> {
            binder.provide(Log.class, log);
            binder.provide(Integer.class, -1);
            binder.factory(Range.class).taking(int.class, int.class);
        })) {
            var ranges = app.get(new Key<Factory.Of2<Integer, Integer, Range>>() {});
            assertThat(ranges.create(1, 2)).isEqualTo(new Range(1, log, 2));
            assertThat(ranges.createAsync(3, 4).join()).isEqualTo(new Range(3, log, 4));
            assertThat(app.find(Range.class)).isEmpty();
        }
    }

    @Test
    void aLambdaAsksForItsArgumentAndMayCallItsOwnFactory() {
        try (Container app = containerOf(binder -> binder.factory(Resource.class)
                .using(resolver -> {
                    String name = resolver.get(String.class);
                    return name.length() == 1
                            ? log.open(name)
                            : log.open(name, resolver.get(FACTORY).create(name.substring(1)));
                })
                .onCreate(resource -> log.opened.add("hook"))
                .taking(String.class))) {
            app.runInScope(scope -> scope.get(FACTORY).create("abc"));
        }
        assertThat(log.opened).containsExactly("c", "hook", "bc", "hook", "abc", "hook");
        assertThat(log.closed).containsExactly("abc", "bc", "c");
    }

    @Test
    void misusedArgumentsAreReported() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> containerOf(binder -> {
                            binder.single(Log.class).from(Log::new).taking(String.class);
                            binder.factory(Resource.class)
                                    .from(() -> log.open(""))
                                    .taking(String.class);
                        })))
                .isEqualTo("""
                        2 problems in the registry

                        1. Log (here) is not declared correctly.
                             Only a factory can take arguments: the others share their instances.

                        2. Resource (here) is not declared correctly.
                             It takes String, but has no parameter left for that.""");
    }

    @Test
    void aCallResolvesItsParametersAndKeepsItsFailure() {
        try (Container app = containerOf(binder -> {
            binder.provide(String.class, "ab");
            binder.provide(Integer.class, 2);
        })) {
            String repeated = app.call(String::repeat, String.class, Integer.class);
            assertThat(repeated).isEqualTo("abab");
            assertThatThrownBy(() -> app.call(String::charAt, String.class, Integer.class))
                    .isInstanceOf(IndexOutOfBoundsException.class);
            assertThatThrownBy(() -> app.call(Class::forName, String.class))
                    .hasCauseInstanceOf(ClassNotFoundException.class);
        }
    }

    @Test
    void aMissingKeyPointsToTheFeatureThatWasMeant() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> containerOf(binder -> {
                            binder.factory(Resource.class)
                                    .from(log::open, String.class)
                                    .taking(String.class);
                            binder.provide(Log.class, log);
                            binder.requires(Resource.class);
                            binder.requires(new Key<Factory<String, Log>>() {});
                            binder.requires(new Key<Supplier<Log>>() {});
                            binder.requires(new Key<List<Log>>() {});
                        })))
                .contains(
                        "It takes arguments, so ask for Factory<String, Resource>.",
                        "Log is bound, but takes no arguments. Declare them with taking.",
                        "take a Provider or a LazyValue.",
                        "Add members to it, or declare it as an empty collection.");
    }
}
