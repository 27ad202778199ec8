package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.services.Channel;
import dev.cistern.services.Component;
import dev.cistern.services.Discovery;
import dev.cistern.services.Health;
import dev.cistern.services.Interceptor;
import dev.cistern.services.RejectionException;
import dev.cistern.services.RemoteFailureException;
import dev.cistern.services.ServiceServer;
import dev.cistern.services.TransportException;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeoutException;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Resets, closes and early answers in the middle of a call. */
class InterferenceTest {
    public interface Plain {
        String run();
    }

    public interface Later {
        CompletableFuture<String> run();
    }

    private static final Component PLAIN = Component.of("plain", Plain.class);
    private static final Component LATER = Component.of("later", Later.class);

    @RegisterExtension
    final Apps apps = new Apps();

    @Test
    void aServerGoesOnServingAndStaysListedAfterAReset() {
        Container app = apps.start(Stock.WAREHOUSE.check("db", String.class, db -> () -> Health.OK), binder -> {
            binder.provide(Stock.class, apps.real);
            binder.single(String.class).from(() -> "db");
        });
        try (Discovery.Watch watch = apps.directory.watch("warehouse")) {
            try (ServiceServer server = ServiceServer.start(app, 0)) {
                app.reset(String.class);

                assertThat(watch.instances()).anyMatch(instance -> instance.id().contains(server.url()));
                assertThat(apps.client(Stock.WAREHOUSE.remote(Channel.json())).level("x"))
                        .isOne();
            }
            assertThat(watch.instances())
                    .allMatch(instance -> instance.url("local").isPresent());
        }
    }

    @Test
    void aCallInTheMiddleOfAResetIsRefusedAsUnprocessed() throws Exception {
        CompletableFuture<Void> closing = new CompletableFuture<>();
        CompletableFuture<Void> gate = new CompletableFuture<>();
        Container app = apps.start(Stock.WAREHOUSE, binder -> {
            binder.provide(Stock.class, apps.real);
            binder.listOf(Interceptor.class).add(Interceptor.class);
            binder.single(Interceptor.class)
                    .from(() -> (request, next) -> next.apply(request))
                    .onClose(unused -> {
                        closing.complete(null);
                        gate.get();
                    });
        });
        try (ServiceServer server = ServiceServer.start(app, 0)) {
            Stock stock = apps.client(Stock.WAREHOUSE.remote(Channel.json()).at(server.url()));
            CompletableFuture<Void> reset = app.resetAsync(Key.of(Interceptor.class));
            closing.get();

            assertThatThrownBy(() -> stock.level("x"))
                    .isInstanceOfSatisfying(
                            TransportException.class,
                            e -> assertThat(e.mayHaveBeenProcessed()).isFalse());

            gate.complete(null);
            reset.get();
            assertThat(stock.level("x")).isOne();
        }
    }

    @Test
    void anInterceptorsEarlyAnswerLeavesTheScopeOpenUntilTheMethodEnds() throws Exception {
        CompletableFuture<Void> begun = new CompletableFuture<>();
        CompletableFuture<String> gate = new CompletableFuture<>();
        CompletableFuture<Void> closed = new CompletableFuture<>();
        Interceptor hasty = (request, next) -> {
            return next.apply(request)
                    .applyToEither(
                            begun.thenApply(running -> {
                                throw new RejectionException(504, "Too slow.");
                            }),
                            answer -> answer);
        };
        Plain slow = () -> {
            begun.complete(null);
            return gate.join();
        };
        String url = apps.serve(PLAIN, binder -> {
                    binder.scoped(Plain.class).from(() -> slow).onClose(unused -> closed.complete(null));
                    binder.provide(Interceptor.class, hasty);
                    binder.listOf(Interceptor.class).add(Interceptor.class);
                })
                .url();

        assertThatThrownBy(apps.start(PLAIN.remote(Channel.json()).at(url)).get(Plain.class)::run)
                .isInstanceOf(RemoteFailureException.class)
                .hasMessageContaining("Too slow.");

        assertThat(closed).failsWithin(Duration.ofMillis(200)).withThrowableOfType(TimeoutException.class);
        gate.complete("done");
        closed.get();
    }

    @Test
    void aFutureMethodMayResetWhatItUses() throws Exception {
        apps.start(LATER, binder -> {
            binder.single(String.class).from(() -> "db");
            binder.scoped(Later.class)
                    .from(
                            (app, db) -> () -> {
                                app.reset(String.class);
                                return CompletableFuture.completedFuture(db);
                            },
                            Container.class,
                            String.class);
        });

        assertThat(apps.start(LATER.remote(Channel.local()))
                        .get(Later.class)
                        .run()
                        .get())
                .isEqualTo("db");
    }

    @Test
    void aCallFailsOnceItsCallersContainerHasClosed() throws Exception {
        apps.start(Stock.WAREHOUSE, binder -> binder.provide(Stock.class, apps.real));
        Container caller = apps.start(Stock.WAREHOUSE.remote(Channel.local()));
        CompletableFuture<String> call = caller.get(Stock.class).later(1);
        apps.real.pending.take();

        caller.close();

        assertThatThrownBy(call::get)
                .cause()
                .isInstanceOf(TransportException.class)
                .hasMessageContaining("closed");
    }
}
