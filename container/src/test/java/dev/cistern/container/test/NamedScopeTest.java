package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.inThread;
import static dev.cistern.container.test.Fixtures.messageOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Lifespan;
import dev.cistern.container.Provider;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOptions;
import dev.cistern.container.WiringException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.Test;

class NamedScopeTest {
    private static final ScopeOptions SESSION = ScopeOptions.DEFAULT.named("session");
    private static final Key<Provider<Resource>> PROVIDER = new Key<>() {};
    private final Log log = new Log();

    @Test
    void aSessionsObjectIsSharedByItsRequestsAndClosesWithIt() {
        try (Container app = containerOf(binder -> {
            binder.scopeValue(String.class);
            binder.scoped(named("cart"))
                    .from(user -> log.open("cart of " + user), String.class)
                    .per("session");
            binder.scoped(named("page"))
                    .from((user, cart) -> log.open("page of " + user), Key.of(String.class), named("cart"));
        })) {
            app.runInScope(SESSION.with(String.class, "ann"), session -> {
                session.runInScope(
                        ScopeOptions.DEFAULT.with(String.class, "guest"), request -> request.get(named("page")));
                session.runInScope(request -> request.get(named("page")));
            });
            assertThat(log.closed).containsExactly("page of guest", "page of ann", "cart of ann");
            assertThat(messageOf(WiringException.class, () -> app.inScope(scope -> scope.get(named("cart")))))
                    .startsWith(
                            "Resource named \"cart\" lives for one \"session\" scope, but was asked for outside any.");
            assertThat(messageOf(WiringException.class, () -> app.inScope(SESSION, scope -> scope.get(named("cart")))))
                    .isEqualTo("""
                            String was not handed to this scope or one around it.
                              path  Resource named "cart" (here) -> String (here)
                              Hand it in as the scope opens, with ScopeOptions.with or handing.""");
        }
    }

    @Test
    void aHandedValueIsNeverClosedAndMustBeDeclared() {
        try (Container app = containerOf(binder -> {
            binder.scopeValue(Key.of(Resource.class), "session");
            binder.scoped(Object.class).from(forwarded -> forwarded, Resource.class);
        })) {
            Resource mine = log.open("mine");
            app.runInScope(
                    SESSION.with(Resource.class, mine),
                    scope -> assertThat(scope.get(Object.class)).isSameAs(mine));
            assertThatThrownBy(() -> app.openScope(SESSION.with(Log.class, log)))
                    .hasMessageContaining("Declare it with scopeValue");
            assertThatThrownBy(() -> app.openScope(ScopeOptions.DEFAULT.with(Resource.class, mine)))
                    .hasMessageContaining("It belongs to scopes named \"session\".");
        }
        assertThat(log.closed).isEmpty();
    }

    @Test
    void anOuterScopeOrASingletonMayNotKeepWhatEndsSooner() {
        assertThat(messageOf(
                        WiringException.class,
                        () -> containerOf(binder -> {
                            binder.nest("session", "request");
                            binder.scoped(String.class).from(() -> "").per("request");
                            binder.scoped(Integer.class)
                                    .from(String::length, String.class)
                                    .per("session");
                            binder.scoped(Log.class).from(Log::new).per(Lifespan.THREAD);
                            binder.single(Object.class).from(kept -> kept, Log.class);
                        })))
                .isEqualTo("""
                        2 problems in the registry

                        1. Integer, which lives for one "session" scope, would keep String, which lives for one "request" scope.
                             path  Integer (here) -> String (here)
                             Make String a single or a factory, or make Integer live no longer.

                        2. The singleton Object would keep Log, which lives for one thread.
                             path  Object (here) -> Log (here)
                             Take a Provider of it, or make Object scoped.""");
    }

    @Test
    void eachThreadHasItsOwnUntilItEndsOrTheContainerDoes() throws Exception {
        try (Container app = containerOf(binder -> {
                    binder.single(named("shared")).from(() -> log.open("shared"));
                    binder.scoped(Resource.class)
                            .from(shared -> log.open("own"), named("shared"))
                            .per(Lifespan.THREAD);
                    binder.single(DeferredTest.Holder.class).from(DeferredTest.Holder::new, PROVIDER);
                })
                .start()) {
            Provider<Resource> provider = app.get(DeferredTest.Holder.class).resource();
            var other = inThread(provider::get);
            other.thread().join();

            assertThat(provider.get())
                    .isSameAs(app.get(Resource.class))
                    .isNotSameAs(other.result().join());
            other.result().join().whenClosed.join();
        }
        assertThat(log.closed).containsExactly("own", "own", "shared");
    }

    @Test
    void aSpanEndsAfterTheScopesThatUseIt() {
        AtomicReference<String> tenant = new AtomicReference<>();
        Lifespan perTenant = tenant::get;
        try (Container app = containerOf(binder -> {
            binder.scoped(Resource.class).from(() -> log.open(tenant.get())).per(perTenant);
            binder.scoped(named("page")).from(used -> log.open("page"), Resource.class);
        })) {
            assertThatThrownBy(() -> app.get(Resource.class)).hasMessageContaining("but none is current.");
            tenant.set("acme");
            Scope request = app.openScope();
            request.get(named("page"));
            Resource first = app.get(Resource.class);

            CompletableFuture<Void> ended = app.endAsync(perTenant, "acme");
            assertThat(app.get(Resource.class)).isNotSameAs(first);
            assertThat(ended).isNotDone();
            request.close();
            ended.join();
            assertThat(log.closed).containsExactly("page", "acme");
        }
    }

    @Test
    void aSpanThatUsesAnotherEndsWithItAndBeginsAnew() {
        Lifespan perTenant = () -> "acme";
        try (Container app = containerOf(binder -> {
            binder.scoped(Resource.class).from(() -> log.open("tenant")).per(perTenant);
            binder.scoped(named("own"))
                    .from(used -> log.open("thread"), Resource.class)
                    .per(Lifespan.THREAD);
            binder.single(Object.class).using(resolver -> resolver.get(Resource.class));
        })) {
            Resource first = app.get(named("own"));
            app.endAsync(perTenant, "acme").join();
            assertThat(log.closed).containsExactly("thread", "tenant");
            assertThat(app.get(named("own"))).isNotSameAs(first);
            assertThatThrownBy(() -> app.get(Object.class))
                    .hasMessageStartingWith("The singleton Object would keep Resource");
            assertThatThrownBy(() -> app.openScope(SESSION.with(Resource.class, first)))
                    .hasMessageContaining("cannot be handed");
        }
    }
}
