package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.named;
import static dev.cistern.container.test.ManualTime.CLOSE_TIMEOUT;
import static org.assertj.core.api.Assertions.assertThat;

import dev.cistern.container.CloseException;
import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Interop;
import dev.cistern.container.Lifespan;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOpener;
import dev.cistern.pool.Hook;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** The order of closing where a time limit runs out. */
class SlowTeardownTest {
    private static final Duration MOST_OF_THE_TIMEOUT = CLOSE_TIMEOUT.minusSeconds(1);

    private final Log log = new Log();
    private final ManualTime time = new ManualTime();

    private Hook<Resource> slowly() {
        return resource -> {
            time.sleep(MOST_OF_THE_TIMEOUT);
            resource.close();
        };
    }

    @Test
    void aSpanOutlastsTheUserThatAResetCutsShort() {
        Lifespan tenant = () -> "acme";
        try (Container app = time.container(b -> {
                    b.single(named("db")).from(() -> log.open("db"));
                    b.scoped(named("tenant"))
                            .from(db -> log.open("tenant", db), named("db"))
                            .per(tenant);
                    b.factory(named("request"))
                            .from(used -> log.open("request", used), named("tenant"))
                            .onClose(slowly());
                })
                .start()) {
            Scope scope = app.openScope();
            scope.get(named("request"));
            scope.get(named("request"));

            assertThat(time.finish(app.resetAsync(named("db")))).isNull();

            assertThat(log.closed).containsExactly("request", "request", "tenant", "db");
        }
    }

    @Test
    void eachPartOfAFailedSingletonHasTheTimeoutToItself() {
        Container app = time.container(b -> {
            b.single(named("db")).from(() -> log.open("db"));
            b.factory(named("part"))
                    .from(db -> log.open("part", db), named("db"))
                    .onClose(slowly());
            b.single(String.class)
                    .from(
                            (one, two, three, four) -> {
                                throw new IOException();
                            },
                            named("part"),
                            named("part"),
                            named("part"),
                            named("part"));
        });

        assertThat(time.finish(app.startAsync()))
                .isInstanceOf(CreationException.class)
                .hasNoSuppressedExceptions();

        assertThat(log.closed).containsExactly("part", "part", "part", "part", "db");
    }

    @Test
    void nestedScopesThatIgnoreCancellationShareOneTimeout() {
        Container app = time.container(b -> {
                    b.single(named("db")).from(() -> log.open("db"));
                    b.scoped(named("tx")).from(db -> log.open("tx", db), named("db"));
                })
                .start();
        ScopeOpener parent = app;
        for (int i = 0; i < 4; i++) {
            Scope scope = parent.openScope();
            // As a coroutine that is stuck in blocking code.
            Interop.onCancel(scope, () -> {});
            scope.get(named("tx"));
            parent = scope;
        }

        assertThat(time.finish(app.closeAsync())).isNull();

        assertThat(log.closed).containsExactly("tx", "tx", "tx", "tx", "db");
        assertThat(time.passed()).isEqualTo(CLOSE_TIMEOUT);
    }

    @Test
    void aFactoryThatAResetPassedOverDoesNotCloseWhatItHandsOn() {
        CompletableFuture<Void> asked = new CompletableFuture<>();
        CompletableFuture<Void> gate = new CompletableFuture<>();
        try (Container app = time.container(b -> {
                    b.single(named("db")).from(() -> log.open("db"));
                    b.scoped(named("same")).using(r -> {
                        Resource db = r.get(named("db"));
                        asked.complete(null);
                        gate.join();
                        return db;
                    });
                })
                .start()) {
            Scope scope = app.openScope();
            Fixtures.Running<Resource> request = Fixtures.inThread(() -> scope.get(named("same")));
            asked.join();

            assertThat(time.finish(app.resetAsync(named("db")))).isNull();
            gate.complete(null);

            assertThat(request.failure()).isInstanceOf(IllegalStateException.class);
        }
        assertThat(log.closed).containsExactly("db");
    }

    @Test
    void aHookThatHangsIsNamedAndPassedOver() {
        Container app = time.container(b -> {
                    b.single(Resource.class).from(() -> log.open("base"));
                    b.single(String.class)
                            .from(base -> "", Resource.class)
                            .onClose(text -> time.sleep(Duration.ofDays(1)));
                })
                .start();

        assertThat(time.finish(app.closeAsync()))
                .isInstanceOf(CloseException.class)
                .hasMessageMatching("String .* did not close within 10000 ms, and was passed over.");
        assertThat(log.closed).containsExactly("base");
        assertThat(time.passed()).isEqualTo(CLOSE_TIMEOUT);
        app.close();
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void hundredsOfScopesWithSlowHooksCloseOnFewThreadsAndBeforeTheSingletons(boolean spans) {
        AtomicInteger tenant = new AtomicInteger();
        Container app = time.container(b -> {
                    b.single(named("db")).from(() -> log.open("db"));
                    var tx = b.scoped(named("tx"))
                            .from(db -> log.open("tx", db), named("db"))
                            .onClose(slowly());
                    if (spans) {
                        tx.per((Lifespan) tenant::get);
                    }
                })
                .start();
        while (tenant.incrementAndGet() <= 300) {
            (spans ? app : app.openScope()).get(named("tx"));
        }

        CompletableFuture<Void> closed = app.closeAsync();
        time.pass(Duration.ofSeconds(1));

        assertThat(time.settle()).isEqualTo(32);
        assertThat(time.finish(closed)).isNull();
        assertThat(log.closed).hasSize(301).endsWith("tx", "db");
    }

    @Test
    void hooksThatHangDoNotKeepTheOtherScopesFromClosing() {
        Container app = time.container(b -> {
            b.scoped(String.class).from(() -> "").onClose(text -> time.sleep(Duration.ofDays(1)));
            b.scoped(Resource.class).from(() -> log.open("quick"));
        });
        app.openScope().get(Resource.class);
        for (int i = 0; i < 40; i++) {
            app.openScope().get(String.class);
        }

        assertThat(time.finish(app.closeAsync())).hasMessage("A scope's close hook hangs, and was passed over.");
        assertThat(log.closed).containsExactly("quick");
    }

    @Test
    void aResetWaitsForAHookThatIsAlreadyRunning() {
        try (Container app = time.container(b -> {
                    b.single(named("db")).from(() -> log.open("db"));
                    b.scoped(named("tx"))
                            .from(db -> log.open("tx", db), named("db"))
                            .onClose(slowly());
                })
                .start()) {
            Scope scope = app.openScope();
            scope.get(named("tx"));
            scope.closeAsync();
            time.settle();

            assertThat(time.finish(app.resetAsync(named("db")))).isNull();

            assertThat(log.closed).containsExactly("tx", "db");
        }
    }

    @Test
    void aSpanClosesBeforeTheSingletonsThoughOneOfItsUsersHangs() {
        Container app = time.container(b -> {
                    b.single(named("db")).from(() -> log.open("db"));
                    b.scoped(named("tenant"))
                            .from(db -> log.open("tenant", db), named("db"))
                            .per((Lifespan) () -> "acme");
                    b.scoped(String.class)
                            .from(tenant -> "", named("tenant"))
                            .onClose(text -> time.sleep(Duration.ofDays(1)));
                })
                .start();
        app.openScope().get(String.class);

        assertThat(time.finish(app.closeAsync()))
                .hasMessageStartingWith("A scope's close hook hangs")
                .hasNoSuppressedExceptions();

        assertThat(log.closed).containsExactly("tenant", "db");
    }
}
