package dev.cistern.check.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.check.LambdaChecks;
import dev.cistern.check.LambdaReport;
import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Definition;
import dev.cistern.container.Functions;
import dev.cistern.container.Key;
import dev.cistern.container.Provider;
import dev.cistern.container.Registry;
import dev.cistern.container.Resolver;
import dev.cistern.container.WiringException;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.Test;

class JavaLambdasTest {
    private static final Key<Object> PART = Key.of(Object.class);
    private static final Key<Cache> CACHE = Key.of(Cache.class);
    private static final List<String> initialised = new ArrayList<>();

    private static final class Keys {
        static final Key<Database> REPLICA = Key.of(Database.class).named("replica");

        static {
            initialised.add("keys");
        }
    }

    private record Eager(Cache cache) {
        Eager(Resolver resolver) {
            this(resolver.get(CACHE.named("constructor")));
        }
    }

    /** A host for one lambda that is kept in a field, among others of its type. */
    private static final class Shared implements Bindings {
        private final Functions.Of1<Resolver, Object> kept = r -> r.get(CACHE.named("field"));

        @Override
        public void configure(Binder binder) {
            binder.single(PART.named(1)).using(r -> r.get(CACHE.named("in place")));
            binder.single(PART.named(2)).using(kept);
            binder.single(PART.named(3)).from(String::strip, String.class);
            binder.provide(String.class, "");
        }
    }

    private final List<LambdaReport> reports = new ArrayList<>();

    private LambdaReport accepted(Bindings bindings) {
        Registry.of(binder -> {
            binder.include(LambdaChecks.BINDINGS.reportingTo(reports::add));
            binder.include(bindings);
        });
        return reports.get(reports.size() - 1);
    }

    private List<String> errors(Bindings bindings) {
        try {
            accepted(bindings);
            return List.of();
        } catch (WiringException refused) {
            assertThat(reports.get(0).notChecked()).isEmpty();
            return FixturesKt.titles(refused.getMessage());
        }
    }

    private static String[] missingCaches(Object... names) {
        return List.of(names).stream()
                .map(name -> "Nothing provides " + CACHE.named(name) + ".")
                .toArray(String[]::new);
    }

    @Test
    void eachLambdaOfAClassIsMatchedWithItsOwnBinding() {
        Lines lines = new Lines();
        Bindings bindings = binder -> {
            binder.scoped(Session.class).using(r -> new Session());
            binder.scoped(PART.named("scoped")).using(r -> r.get(Session.class));
            binder.single(PART.named("single"))
                    .lazy() // The stack is taken on the line above.
                    .using(r -> r.get(Session.class));
        };

        assertThatThrownBy(() -> accepted(bindings))
                .hasMessageStartingWith("1 problem")
                .hasMessageContaining("The singleton Object named \"single\" would keep Session")
                .hasMessageContaining("asked at  " + lines.plus(6));
    }

    @Test
    void keysMayBeGenericConstantOrCaptured() {
        String name = "CAPTURED".toLowerCase(Locale.ROOT);
        long number = name.length();

        assertThat(errors(binder -> binder.single(Service.class)
                        .using(r -> new Service(
                                r.get(new Key<List<Cache>>() {}.named(Thread.State.NEW)),
                                r.get(Keys.REPLICA),
                                r.get(CACHE.named(number)),
                                r.get(CACHE.named(name)),
                                r.get(Key.of(Session.class).wrappedIn(Provider.class)),
                                r.find(Cache.class),
                                r.call((Integer size) -> size, Integer.class)))))
                .containsExactlyElementsOf(FixturesKt.missing(
                        "List<Cache> named NEW",
                        "Database named \"replica\"",
                        "Cache named 8",
                        "Cache named \"captured\"",
                        "Session",
                        "Integer"));
        assertThat(initialised).isEmpty();
    }

    @Test
    void everyFormOfFunctionIsRead() {
        assertThat(errors(binder -> {
                    binder.single(PART.named(1)).using(JavaLambdasTest::staticFactory);
                    binder.single(PART.named(2)).using(this::instanceFactory);
                    binder.single(PART.named(3)).using(Eager::new);
                    binder.single(PART.named(4)).using(new Functions.Of1<Resolver, Object>() {
                        @Override
                        public Object apply(Resolver resolver) {
                            return resolver.get(CACHE.named("anonymous"));
                        }
                    });
                    Functions.Of1<Resolver, Object> local = r -> r.get(CACHE.named("variable"));
                    binder.single(PART.named(5)).using(local);
                    declare(binder, 6, r -> r.get(CACHE.named("first")));
                    declare(binder, 7, r -> r.get(CACHE.named("second")));
                    binder.prepare(PART.named(1), (made, r) -> r.get(CACHE.named("prepare")));
                    binder.decorate(PART.named(2), 0)
                            .using(r -> List.of(r.get(PART.named(2)), r.get(CACHE.named("decorate"))));
                    binder.select(PART.named(8), r -> (Object) r.get(CACHE.named("select")), Map.of("", PART.named(1)));
                }))
                .containsExactlyInAnyOrder(missingCaches(
                        "static",
                        "instance",
                        "constructor",
                        "anonymous",
                        "variable",
                        "first",
                        "second",
                        "prepare",
                        "decorate",
                        "select"));
    }

    private static Object staticFactory(Resolver resolver) {
        return resolver.get(CACHE.named("static"));
    }

    private Object instanceFactory(Resolver resolver) {
        return List.of(reports, resolver.get(CACHE.named("instance")));
    }

    private static void declare(Binder binder, int name, Functions.Of1<Resolver, Object> factory) {
        binder.single(PART.named(name)).using(factory);
    }

    @Test
    void aLambdaInAFieldIsFoundIfAllOthersAreAccountedFor() {
        assertThat(errors(new Shared())).containsExactly(missingCaches("field", "in place"));
    }

    @Test
    void aLambdaThatCannotBeToldFromAnotherIsNotGuessed() {
        List<Functions.Of1<Resolver, Object>> factories = List.of(r -> "sound", r -> r.get(Cache.class));

        LambdaReport report = accepted(binder -> {
            binder.single(PART.named(1)).using(factories.get(0));
            binder.single(PART.named(2)).using(reports.isEmpty() ? r -> "sound too" : r -> r.get(Cache.class));
            Definition<Object> apart = binder.single(PART.named(3));
            if (reports.isEmpty()) {
                finish(apart);
            } else {
                apart.using(r -> r.get(Cache.class));
            }
        });

        assertThat(report.notChecked()).hasSize(3).allMatch(gap -> gap.contains("cannot be told from others"));
    }

    private static void finish(Definition<Object> definition) {
        definition.using(r -> "sound as well");
    }

    @Test
    void aFutureCountsWhereItsFailureIsNotHandled() {
        assertThat(errors(binder -> {
                    binder.single(PART.named(1))
                            .usingAsync(r -> r.getAsync(CACHE.named("one"))
                                    .thenCombine(r.getAsync(CACHE.named("other")), List::of));
                    binder.single(PART.named(2))
                            .using(r -> r.getAsync(CACHE.named("joined")).join());
                    binder.single(PART.named(3))
                            .usingAsync(r -> r.getAsync(CACHE.named("handled")).exceptionally(failure -> new Cache()));
                    binder.single(CompletableFuture.class).using(r -> r.getAsync(CACHE.named("kept")));
                }))
                .containsExactlyInAnyOrder(missingCaches("one", "other", "joined"));
        assertThat(reports.get(0).warnings()).hasSize(2);
    }

    @Test
    void callbacksAndHandledFailuresGiveOnlyWarnings() {
        LambdaReport report = accepted(binder -> {
            binder.single(Supplier.class).using(r -> () -> List.of(r.get(Supplier.class), r.get(CACHE.named(1))));
            binder.single(Cache.class).using(r -> {
                try {
                    return r.get(CACHE.named(2));
                } catch (WiringException unbound) {
                    return new Cache();
                }
            });
        });

        assertThat(report.warnings().stream()
                        .map(text -> text.lines().findFirst().orElseThrow()))
                .containsExactly(missingCaches(1, 2));
        assertThat(report.checked()).isEqualTo(2);
    }

    @Test
    void warningsAndTheSummaryAreLogged() {
        List<String> logged = new ArrayList<>();
        Logger logger = FixturesKt.getLogger();
        Handler handler = new Handler() {
            @Override
            public void publish(LogRecord entry) {
                logged.add(entry.getLevel() + " " + entry.getMessage());
            }

            @Override
            public void flush() {}

            @Override
            public void close() {}
        };
        logger.addHandler(handler);
        Lines lines = new Lines();
        try {
            accepted(binder -> binder.single(PART).using(r -> reports.isEmpty() ? "" : r.get(Cache.class)));
            accepted(binder -> binder.single(PART).using(r -> r.get(CACHE.named(reports.size()))));
        } finally {
            logger.removeHandler(handler);
        }

        assertThat(logged)
                .containsExactly(
                        """
                        WARNING A request fails if it is ever made. Nothing provides Cache.
                          needed by  Object (%1$s)
                          asked at  %1$s
                          Bind it, or include the bindings that do.""".formatted(lines.plus(2)),
                        "INFO 1 lambda checked",
                        "WARNING 0 lambdas checked, 1 not: " + lines.plus(3) + " computes a name");
    }
}
