package dev.cistern.container.test;

import static dev.cistern.container.test.Fixtures.named;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.CreationException;
import dev.cistern.container.Interop;
import dev.cistern.container.Lifespan;
import dev.cistern.container.Registry;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOpener;
import dev.cistern.pool.Hook;
import java.io.IOException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;
import org.junit.jupiter.api.parallel.ExecutionMode;

/** The order of closing where a time limit runs out. These take real time, so they run side by side. */
class SlowTeardownTest {
    private static final Duration TIMEOUT = Duration.ofSeconds(2);

    private final Log log = new Log();

    private static Container withoutGrace(Bindings bindings) {
        return Container.builder(Registry.of(bindings))
                .gracePeriod(Duration.ZERO)
                .closeTimeout(TIMEOUT)
                .build();
    }

    private static Hook<Resource> closingAfter(long millis) {
        return resource -> {
            new CompletableFuture<Boolean>()
                    .completeOnTimeout(true, millis, TimeUnit.MILLISECONDS)
                    .join();
            resource.close();
        };
    }

    @Test
    void aSpanOutlastsTheUserThatAResetCutsShort() {
        Lifespan tenant = () -> "acme";
        try (Container app = withoutGrace(b -> {
                    b.single(named("db")).from(() -> log.open("db"));
                    b.scoped(named("tenant"))
                            .from(db -> log.open("tenant", db), named("db"))
                            .per(tenant);
                    b.scoped(named("request"))
                            .from(used -> log.open("request", used), named("tenant"))
                            .onClose(closingAfter(200));
                })
                .start()) {
            app.openScope().get(named("request"));

            app.reset(named("db"));

            assertThat(log.closed).containsExactly("request", "tenant", "db");
        }
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void eachPartOfAFailedSingletonHasTheTimeoutToItself() {
        Container app = withoutGrace(b -> {
            b.single(named("db")).from(() -> log.open("db"));
            b.factory(named("part"))
                    .from(db -> log.open("part", db), named("db"))
                    .onClose(closingAfter(600));
            b.single(String.class).using(r -> {
                for (int i = 0; i < 4; i++) {
                    r.get(named("part"));
                }
                throw new IOException();
            });
        });

        assertThatThrownBy(app::start).isInstanceOf(CreationException.class).hasNoSuppressedExceptions();

        assertThat(log.closed).containsExactly("part", "part", "part", "part", "db");
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void nestedScopesThatIgnoreCancellationShareOneTimeout() {
        Container app = withoutGrace(b -> {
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

        app.close();

        assertThat(log.closed).containsExactly("tx", "tx", "tx", "tx", "db");
    }

    @Test
    @Execution(ExecutionMode.CONCURRENT)
    void aFactoryThatAResetPassedOverDoesNotCloseWhatItHandsOn() {
        CompletableFuture<Void> asked = new CompletableFuture<>();
        CompletableFuture<Void> gate = new CompletableFuture<>();
        try (Container app = withoutGrace(b -> {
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

            app.reset(named("db"));
            gate.complete(null);

            assertThat(request.failure()).isInstanceOf(IllegalStateException.class);
        }
        assertThat(log.closed).containsExactly("db");
    }
}
