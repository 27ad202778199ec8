package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.aop.ExceptionHandlers;
import dev.cistern.container.Key;
import dev.cistern.services.CallTimeoutException;
import dev.cistern.services.Channel;
import dev.cistern.services.Interceptor;
import dev.cistern.services.RejectionException;
import dev.cistern.services.Remote;
import dev.cistern.services.RemoteFailureException;
import dev.cistern.services.Request;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.ValueSource;

/** What holds on every channel. */
@ParameterizedClass
@ValueSource(strings = {"local", "json", "msgpack", "rest"})
class ChannelsTest {
    @RegisterExtension
    final Apps apps = new Apps();

    private final Remote remote;

    ChannelsTest(String channel) {
        remote = Stock.WAREHOUSE.remote(Map.of(
                        "local",
                        Channel.local(),
                        "json",
                        Channel.json(),
                        "msgpack",
                        Channel.messagePack(),
                        "rest",
                        Channel.rest())
                .get(channel));
    }

    @Test
    void valuesAndTextArriveAsTheyLeftAndAFailureAsItsMessage() throws Exception {
        apps.serve();
        Stock stock = apps.client(remote);
        String odd = "a/b?c=d&e+f %41#é😀;\n";
        Stock.Item item = new Stock.Item(
                odd,
                new BigDecimal("0.100000000000000000001"),
                Instant.EPOCH,
                UUID.randomUUID(),
                Optional.of(2.0),
                Map.of(1, List.of("x")));

        assertThat(stock.echo(item)).isEqualTo(item);
        assertThat(stock.find(odd, List.of(odd, ""), 7)).containsExactly(odd, "7", odd, "");
        stock.refuse("fine");
        assertThatThrownBy(() -> stock.refuse("pears"))
                .hasMessage("No pears.")
                .isInstanceOfSatisfying(
                        RemoteFailureException.class,
                        failure -> assertThat(failure.remoteType()).contains("java.io.IOException"));
    }

    @Test
    void aFutureEndsWithTheServicesAndATimeoutOrCancellationReachesIt() throws Exception {
        apps.serve();
        Stock stock = apps.client(remote);

        CompletableFuture<String> answered = stock.later(1);
        apps.real.pending.take().complete("done");
        assertThat(answered.get()).isEqualTo("done");

        CompletableFuture<String> cancelled = stock.later(1);
        CompletableFuture<String> unwanted = apps.real.pending.take();
        cancelled.cancel(false);
        assertThatThrownBy(() -> unwanted.get(10, TimeUnit.SECONDS)).isInstanceOf(CancellationException.class);

        Stock hasty = apps.client(remote.timeout(Duration.ofMillis(300)));
        CompletableFuture<String> overdue;
        // On a busy machine the time can run out before the call is sent.
        do {
            assertThatThrownBy(hasty.later(1)::get)
                    .cause()
                    .isInstanceOf(CallTimeoutException.class)
                    .hasMessage("warehouse:stock:later had no answer within 300 ms.");
            overdue = apps.real.pending.poll(2, TimeUnit.SECONDS);
        } while (overdue == null);
        assertThat(overdue).failsWithin(10, TimeUnit.SECONDS).withThrowableOfType(CancellationException.class);
    }

    @Test
    void aCallHasAScopeThatKnowsItsRequestAndHasClosedBeforeTheAnswer() {
        List<String> log = new CopyOnWriteArrayList<>();
        apps.serve(binder -> {
            binder.scoped(Stock.class)
                    .from(
                            request -> {
                                log.add(request.headers().get("x-trace"));
                                return new Stock.Real();
                            },
                            Request.class)
                    .onClose((stock, outcome) -> log.add("success " + outcome.isSuccess()));
            binder.provide(Key.of(Interceptor.class).named("auth"), Interceptor.requireBearer("token"::equals));
            binder.listOf(Interceptor.class).add(Key.of(Interceptor.class).named("auth"), 0);
            binder.include(ExceptionHandlers.on(IOException.class, (failure, source) -> {
                throw new RejectionException(409, "Handled.");
            }));
        });
        Remote traced = remote.intercept((request, next) -> next.apply(request.with("X-Trace", "7")));
        Stock stock = apps.client(traced.intercept(Interceptor.bearer(() -> "token")));

        assertThat(stock.level("abc")).isEqualTo(3);
        assertThatThrownBy(() -> stock.refuse("x")).hasMessage("Handled.");
        assertThatThrownBy(() -> apps.client(traced).level("x"))
                .isInstanceOfSatisfying(
                        RemoteFailureException.class,
                        failure -> assertThat(failure.status()).isEqualTo(401));
        assertThat(log).containsExactly("7", "success true", "7", "success false");
    }
}
