package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.containerOf;
import static dev.cistern.container.test.Fixtures.messageOf;
import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Key;
import dev.cistern.container.Scope;
import dev.cistern.container.WiringException;
import dev.cistern.pool.Lease;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolTimeoutException;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PooledBindingTest {
    private static final Key<Pool<Resource>> POOL = new Key<>() {};

    private final Log log = new Log();
    private final ManualTime time = new ManualTime();

    @Test
    void aScopeLeasesOnFirstUseAndNestedScopesShareTheLease() {
        AtomicInteger resets = new AtomicInteger();
        try (Container app = containerOf(b -> b.pool(Resource.class)
                        .from(() -> log.open("item"))
                        .maxSize(1)
                        .validate(item -> true)
                        .reset(item -> resets.incrementAndGet()))
                .start()) {
            app.runInScope(scope -> {
                assertThat(app.get(POOL).stats().leased()).isZero();
                Resource item = scope.get(Resource.class);
                scope.runInScope(
                        nested -> assertThat(nested.get(Resource.class)).isSameAs(item));
                assertThat(app.get(POOL).stats().leased()).isOne();
            });
            assertThat(app.get(POOL).stats().leased()).isZero();
            assertThat(resets).hasValue(1);
            assertThat(log.closed).isEmpty();
        }
        assertThat(log.closed).containsExactly("item");
    }

    @Test
    void anItemClosesBeforeItsPartsAndTheSingletonsItAskedFor() {
        try (Container app = containerOf(b -> {
                    b.single(named("driver")).from(() -> log.open("driver")).lazy();
                    b.factory(named("socket")).from(() -> log.open("socket"));
                    b.pool(Resource.class).using(r -> log.open("item", r.get(named("socket")), r.get(named("driver"))));
                })
                .start()) {
            app.runInScope(scope -> scope.get(Resource.class));
        }
        assertThat(log.closed).containsExactly("item", "socket", "driver");
    }

    @Test
    void whatAnItemUsesStaysOpenThoughThePoolGivesUpOnItsSlowHook() {
        CompletableFuture<Void> gate = new CompletableFuture<>();
        Container app = containerOf(b -> {
                    b.single(named("driver")).from(() -> log.open("driver"));
                    b.pool(Resource.class)
                            .from(driver -> log.open("item", driver), named("driver"))
                            .configure(pool -> pool.hookTimeout(Duration.ofMillis(20)))
                            .destroy(item -> {
                                gate.get();
                                item.close();
                            });
                })
                .start();
        Pool<Resource> pool = app.get(POOL);
        app.runInScope(scope -> scope.get(Resource.class));

        CompletableFuture<Void> closing = app.closeAsync();
        pool.closeAsync().join();
        assertThat(closing).failsWithin(Duration.ofMillis(200)).withThrowableOfType(TimeoutException.class);
        gate.complete(null);
        closing.join();

        assertThat(log.closed).containsExactly("item", "driver");
    }

    @Test
    void aSingletonsHookCanStillBorrow() {
        containerOf(b -> {
                    b.pool(Resource.class).from(() -> log.open("item"));
                    b.single(new Key<List<Pool<Resource>>>() {})
                            .from(pool -> List.of(pool), POOL)
                            .onClose(pools -> {
                                try (Lease<Resource> lease = pools.get(0).acquire()) {
                                    log.closed.add("flushed to " + lease.get().name);
                                }
                            });
                })
                .start()
                .close();
        assertThat(log.closed).containsExactly("flushed to item", "item");
    }

    @Test
    void aTimeoutArrivesUnwrappedAndAnItemsFailureNamesItsBinding() {
        try (Container app = containerOf(b -> {
            b.pool(Resource.class).from(() -> log.open("item")).maxSize(1).acquireTimeout(Duration.ofMillis(20));
            b.scoped(String.class).using(r -> r.get(Resource.class).name);
            b.pool(Long.class).from(() -> {
                throw new IOException("wrong password");
            });
        })) {
            try (Lease<Resource> held = app.get(POOL).acquire(Duration.ofSeconds(30))) {
                assertThatThrownBy(() -> app.runInScope(scope -> scope.get(String.class)))
                        .isInstanceOf(PoolTimeoutException.class);
            }
            assertThat(messageOf(CreationException.class, () -> app.runInScope(scope -> scope.get(Long.class))))
                    .isEqualTo("Could not create Long (here): java.io.IOException: wrong password");
        } catch (InterruptedException unexpected) {
            throw new AssertionError(unexpected);
        }
    }

    @Test
    void closingAScopeWithdrawsItFromThePoolsQueue() throws InterruptedException {
        try (Container app = containerOf(
                        b -> b.pool(Resource.class).from(() -> log.open("item")).maxSize(1))
                .start()) {
            Lease<Resource> held = app.get(POOL).acquire();
            Scope scope = app.openScope();
            CompletableFuture<Resource> request = scope.getAsync(Resource.class);
            assertThat(app.get(POOL).stats().waiting()).isOne();
            scope.close();
            held.close();
            assertThat(catchThrowable(request::join)).hasCauseInstanceOf(IllegalStateException.class);
            assertThat(app.get(POOL).stats().idle()).isOne();
        }
    }

    @Test
    void anItemThatAnAbandonedNestedScopeMayStillUseIsNotLentAgain() {
        try (Container app = containerOf(
                b -> b.pool(Resource.class).from(() -> log.open("item")).maxSize(1))) {
            Resource inUse = app.inScope(scope -> {
                scope.get(Resource.class);
                return scope.openScope().get(Resource.class);
            });
            app.runInScope(scope -> assertThat(scope.get(Resource.class)).isNotSameAs(inUse));
        }
    }

    @Test
    void aCycleThroughAPoolIsShown() {
        Container app = containerOf(b -> {
            b.pool(Resource.class).using(r -> log.open(r.get(String.class)));
            b.single(String.class).using(r -> r.get(POOL).acquire().get().name);
        });
        assertThat(messageOf(WiringException.class, app::start))
                .contains("cycle  String (here) -> Pool<Resource> (here) -> Resource (here) -> String (here)");
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void anItemThatAPassedOverFactoryMayStillUseIsNotLentAgain(boolean nested) {
        CompletableFuture<Resource> inUse = new CompletableFuture<>();
        try (Container app = time.container(b -> {
            b.pool(Resource.class).from(() -> log.open("item")).maxSize(1);
            b.scoped(String.class).usingAsync(r -> {
                inUse.complete(r.get(Resource.class));
                return new CompletableFuture<>();
            });
        })) {
            try (Scope holder = app.openScope();
                    Scope asker = nested ? holder.openScope() : holder) {
                holder.get(Resource.class);
                asker.getAsync(String.class);
                inUse.join();
                assertThat(time.finish(asker.closeAsync())).isNull();
            }
            app.runInScope(scope -> assertThat(scope.get(Resource.class)).isNotSameAs(inUse.join()));
        }
    }

    @Test
    void aScopeIsClosedOnlyOnceItsItemIsBackInThePool() {
        CompletableFuture<Void> go = new CompletableFuture<>();
        try (Container app = containerOf(
                b -> b.pool(Resource.class).from(() -> log.open("item")).reset(item -> go.join()))) {
            Scope scope = app.openScope();
            scope.get(Resource.class);
            CompletableFuture<Void> closed = scope.closeAsync();
            boolean closedEarly = closed.isDone();
            go.complete(null);
            closed.join();
            assertThat(closedEarly).isFalse();
            assertThat(app.get(POOL).stats().idle()).isOne();
        }
    }

    @Test
    void itsThreadsKeepTheContextClassLoaderOnEveryJdk() throws Exception {
        try (URLClassLoader loader = new URLClassLoader(new URL[0]);
                Container app = containerOf(b -> b.pool(new Key<List<ClassLoader>>() {})
                        .from(() -> List.of(Thread.currentThread().getContextClassLoader())))) {
            Fixtures.Running<List<ClassLoader>> asker = Fixtures.inThread(() -> {
                Thread.currentThread().setContextClassLoader(loader);
                return app.inScope(scope -> scope.get(new Key<List<ClassLoader>>() {}));
            });

            assertThat(asker.result().get()).containsExactly(loader);
        }
    }
}
