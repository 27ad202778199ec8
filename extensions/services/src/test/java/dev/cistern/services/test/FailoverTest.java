package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.services.Balancer;
import dev.cistern.services.CallTimeoutException;
import dev.cistern.services.Channel;
import dev.cistern.services.Instance;
import dev.cistern.services.Remote;
import dev.cistern.services.Request;
import dev.cistern.services.Response;
import dev.cistern.services.ServiceMethod;
import dev.cistern.services.ServiceServer;
import dev.cistern.services.Services;
import dev.cistern.services.TransportException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class FailoverTest {
    @RegisterExtension
    final Apps apps = new Apps();

    private final Stock.Real second = new Stock.Real();
    private final Remote remote = Stock.WAREHOUSE.remote(Channel.json());

    private ServiceServer serveSecond() {
        return apps.serve(binder -> binder.provide(Stock.class, second));
    }

    @Test
    void stoppingOneOfTwoInstancesUnderLoadFailsNoCallAndRepeatsNone() throws Exception {
        ServiceServer stopping = apps.serve();
        Stock stock = apps.client(remote.at(stopping.url(), serveSecond().url()));
        AtomicBoolean done = new AtomicBoolean();
        CountDownLatch busy = new CountDownLatch(200);
        ExecutorService threads = Executors.newCachedThreadPool();
        List<Future<Integer>> callers = IntStream.range(0, 16)
                .mapToObj(unused -> threads.submit(() -> {
                    int calls = 0;
                    for (; !done.get(); busy.countDown()) {
                        calls += stock.level("x");
                    }
                    return calls;
                }))
                .toList();
        assertThat(busy.await(20, TimeUnit.SECONDS)).isTrue();

        stopping.close();
        done.set(true);

        int calls = 0;
        for (Future<Integer> caller : callers) {
            calls += caller.get();
        }
        threads.shutdown();
        assertThat(apps.real.calls).hasPositiveValue();
        assertThat(apps.real.calls.get() + second.calls.get()).isEqualTo(calls);
    }

    @Test
    void theBalancerChoosesAmongTheInstances() {
        apps.serve();
        serveSecond();
        Stock inTurn = apps.client(remote);
        Stock first = apps.client(remote.balancer(Balancer.first()));
        Stock last = apps.client(remote.balancer(candidates -> candidates.get(candidates.size() - 1)));

        Stream.of(inTurn, inTurn, first, first, last).forEach(stock -> stock.level("x"));

        assertThat(List.of(apps.real.calls.get(), second.calls.get())).containsExactly(3, 2);
    }

    @Test
    void anotherInstanceIsTriedAfterARefusedConnectionButNotAfterABrokenOne() throws Exception {
        String sound = apps.serve().url();
        String other;
        try (ServerSocket hangingUp = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            other = "http://127.0.0.1:" + hangingUp.getLocalPort();
            CompletableFuture<String> call = apps.client(remote.at(other, sound).balancer(Balancer.first()))
                    .later(1);
            try (Socket accepted = hangingUp.accept()) {
                assertThat(accepted.getInputStream().read()).isEqualTo('P');
            }
            assertThatThrownBy(call::get)
                    .cause()
                    .isInstanceOfSatisfying(
                            TransportException.class,
                            failure ->
                                    assertThat(failure.mayHaveBeenProcessed()).isTrue());
            assertThat(apps.real.pending).isEmpty();
        }

        assertThat(apps.client(remote.at(other, sound).balancer(Balancer.first()))
                        .level("x"))
                .isOne();
        assertThatThrownBy(() -> apps.client(remote.at(other)).level("x"))
                .hasMessageStartingWith(
                        "No instance of the component warehouse took the call. " + other + ": Cannot connect")
                .isInstanceOfSatisfying(
                        TransportException.class,
                        failure -> assertThat(failure.mayHaveBeenProcessed()).isFalse());
    }

    @Test
    void anInstanceThatLetACallTimeOutIsAvoided() throws Exception {
        String sound = apps.serve().url();
        apps.client(remote.at(sound)).level("warm");
        try (ServerSocket silent = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Stock stock = apps.client(remote.at("http://127.0.0.1:" + silent.getLocalPort(), sound)
                    .balancer(Balancer.first())
                    .timeout(Duration.ofSeconds(2)));

            assertThatThrownBy(() -> stock.level("x")).isInstanceOf(CallTimeoutException.class);

            assertThat(stock.level("x")).isOne();
        }
    }

    @Test
    void aCallHasItsWholeTimeoutOnAConnectionThatAHastierOneOpened() throws Exception {
        String url = apps.serve().url().replace("127.0.0.1", "localhost");
        Channel hasty = new Channel() {
            @Override
            public String name() {
                return "hasty";
            }

            @Override
            public Codec codecFor(ServiceMethod method) {
                return Channel.json().codecFor(method);
            }

            @Override
            public Carrier carrier(Carrier http) {
                return (instance, request, patience) -> http.send(instance, request, Duration.ofMillis(500));
            }
        };
        CompletableFuture<String> call =
                apps.client(Stock.WAREHOUSE.remote(hasty).at(url)).later(1);

        // The library looks for idle connections once a second.
        apps.real.pending.take().completeOnTimeout("late", 1700, TimeUnit.MILLISECONDS);

        assertThat(call.get()).isEqualTo("late");
    }

    @Test
    void anAddressThatNobodyCouldReachIsNotAnnounced() {
        Services services = apps.start(Stock.WAREHOUSE, binder -> binder.provide(Stock.class, second))
                .get(Services.class);

        assertThatThrownBy(() -> services.announce("http://0.0.0.0:80"))
                .hasMessageContaining("nobody can call the address");
        assertThatThrownBy(() -> services.announce("http://[::]:80"))
                .hasMessageContaining("nobody can call the address");
    }

    @Test
    void aChannelOfOnesOwnMayEncodeAndCarry() {
        Channel echo = new Channel() {
            @Override
            public String name() {
                return "echo";
            }

            @Override
            public Codec codecFor(ServiceMethod method) {
                return new Codec() {
                    @Override
                    public Request encode(List<Object> arguments) {
                        return Request.of("POST", "/", (method + " " + arguments).getBytes(StandardCharsets.UTF_8));
                    }

                    @Override
                    public Object decode(Response response) {
                        return response.body().length;
                    }
                };
            }

            @Override
            public Carrier carrier(Carrier http) {
                return (instance, request, patience) ->
                        CompletableFuture.completedFuture(Response.of(200, request.body()));
            }
        };
        Remote own = Stock.WAREHOUSE
                .remote(echo)
                .via(component -> () -> List.of(Instance.of("one", Map.of("echo", URI.create("echo:/")))));

        assertThat(apps.client(own).level("x")).isEqualTo("warehouse:stock:level [x]".length());
    }

    @Test
    void anInterruptedCallerDoesNotCountAgainstAnInstance() {
        Stock stock =
                apps.client(remote.at(apps.serve().url(), serveSecond().url()).balancer(Balancer.first()));

        Thread.currentThread().interrupt();
        assertThatThrownBy(() -> stock.level("x")).isInstanceOf(CancellationException.class);
        assertThat(Thread.interrupted()).isTrue();

        assertThat(stock.level("x")).isOne();
        assertThat(second.calls).hasValue(0);
    }

    @Test
    void aPortThatIsTakenIsABindException() {
        int port = URI.create(apps.serve().url()).getPort();
        Container app = apps.start(Stock.WAREHOUSE, binder -> binder.provide(Stock.class, second));

        assertThatThrownBy(() -> ServiceServer.start(app, port)).isInstanceOf(BindException.class);
    }
}
