package dev.cistern.services.test;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.cistern.container.Container;
import dev.cistern.container.Registry;
import dev.cistern.services.Channel;
import dev.cistern.services.Consul;
import dev.cistern.services.Discovery;
import dev.cistern.services.Health;
import dev.cistern.services.Instance;
import dev.cistern.services.ServiceServer;
import dev.cistern.services.ServiceSettings;
import dev.cistern.services.TransportException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicReference;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What holds with any Consul agent. */
abstract class ConsulContract {
    static final String TOKEN = "3f6c1d52-7b0e-4a39-9c84-5d21e0a7b6f1";

    /** An agent on loopback that lets only {@link #TOKEN} in. */
    interface Agent {
        /** Gives its URL, which is the same each time. It starts with nothing registered. */
        String start() throws Exception;

        void stop() throws Exception;
    }

    private final Agent agent;
    private final Duration interval;

    @RegisterExtension
    final Apps apps = new Apps();

    @RegisterExtension
    final ConsulWarnings warnings = new ConsulWarnings();

    private final AtomicReference<Health> health = new AtomicReference<>(Health.OK);
    private final Deque<AutoCloseable> open = new ArrayDeque<>();
    private Consul consul;
    private Discovery.Watch watch;

    ConsulContract(Agent agent, Duration interval) {
        this.agent = agent;
        this.interval = interval;
    }

    /** Polls, since neither a watch nor an agent tells of a change. */
    static void eventually(String what, Callable<Boolean> condition) throws Exception {
        long deadline = System.nanoTime() + TimeUnit.SECONDS.toNanos(25);
        while (!condition.call()) {
            assertThat(System.nanoTime() - deadline).as(what).isNegative();
            LockSupport.parkNanos(TimeUnit.MILLISECONDS.toNanos(10));
        }
    }

    static List<String> urlsIn(Discovery.Watch watch) {
        return watch.instances().stream()
                .map(instance -> instance.url("dispatch-json").orElseThrow().toString())
                .toList();
    }

    @BeforeEach
    void startAgent() throws Exception {
        open.push(agent::stop);
        consul = Consul.at(agent.start()).token(TOKEN).interval(interval);
        watch = consul.watch("warehouse");
        open.push(watch);
    }

    @AfterEach
    void closeAll() throws Exception {
        for (AutoCloseable each : open) {
            each.close();
        }
    }

    private static void awaitInstances(Discovery.Watch watch, ServiceServer... servers) throws Exception {
        Set<String> urls = Stream.of(servers).map(ServiceServer::url).collect(Collectors.toSet());
        eventually("the instances are " + urls, () -> Set.copyOf(urlsIn(watch)).equals(urls));
    }

    private ServiceServer serve(Discovery discovery, Stock stock) {
        Container app = Container.of(Registry.of(binder -> {
            binder.provide(Discovery.class, discovery);
            binder.provide(Stock.class, stock);
            binder.provide(ServiceSettings.class, ServiceSettings.DEFAULT.healthCacheTime(Duration.ofMillis(1)));
            binder.include(Stock.WAREHOUSE.check("disk", Stock.class, checked -> health::get));
        }));
        open.push(app);
        ServiceServer server = ServiceServer.start(app, 0);
        open.push(() -> closeInterrupted(server));
        return server;
    }

    /** The interrupt spares the half second for which a stopping server goes on refusing, and must not keep it registered. */
    private static void closeInterrupted(ServiceServer server) {
        Thread.currentThread().interrupt();
        try {
            server.close();
        } finally {
            Thread.interrupted();
        }
    }

    @Test
    void clientsOfEachChannelFindTheServersUntilTheyLeave() throws Exception {
        Stock.Real other = new Stock.Real();
        ServiceServer leaving = serve(consul, apps.real);
        ServiceServer staying = serve(consul, other);
        awaitInstances(watch, leaving, staying);

        for (Channel channel : List.of(Channel.json(), Channel.messagePack(), Channel.rest())) {
            Stock stock = apps.client(Stock.WAREHOUSE.remote(channel).via(consul));
            assertThat(stock.level("x") + stock.level("x")).isEqualTo(2);
        }
        assertThat(List.of(apps.real.calls.get(), other.calls.get())).containsExactly(3, 3);

        closeInterrupted(leaving);
        awaitInstances(watch, staying);
        assertThat(warnings.all()).isEmpty();
    }

    @Test
    void anInstanceIsLeftOutWhileItsHealthIsNotOk() throws Exception {
        ServiceServer ailing = serve(consul, apps.real);
        awaitInstances(watch, ailing);

        for (Health.Status status : List.of(Health.Status.ERROR, Health.Status.WARNING)) {
            health.set(new Health(status, "It is full."));
            awaitInstances(watch);
            health.set(Health.OK);
            awaitInstances(watch, ailing);
        }
    }

    @Test
    void callsGoOnWhileTheAgentIsDownAndAServerThatItForgotComesBack() throws Exception {
        ServiceServer server = serve(consul, apps.real);
        awaitInstances(watch, server);
        List<Instance> before = watch.instances();
        Stock stock = apps.client(Stock.WAREHOUSE.remote(Channel.json()).via(consul));

        agent.stop();
        warnings.await("The last known instances of warehouse stay in use.");
        assertThat(watch.instances()).isEqualTo(before);
        assertThat(stock.level("x")).isOne();

        try (Discovery.Watch begunInTheOutage = consul.watch("warehouse")) {
            assertThat(begunInTheOutage.instances()).isEmpty();
            agent.start();
            awaitInstances(begunInTheOutage, server);
        }
    }

    @Test
    void aWrongTokenFailsTheStartAndIsNotShown() {
        String secret = "00000000-1111-2222-3333-444444444444";
        Consul refused = consul.token(secret);

        assertThatThrownBy(() -> serve(refused, apps.real))
                .isInstanceOf(TransportException.class)
                .hasMessageContaining("HTTP 403 (ACL not found)")
                .hasMessageNotContaining(secret);
        assertThatThrownBy(() -> refused.watch("warehouse"))
                .isInstanceOf(TransportException.class)
                .hasMessage("Cannot watch warehouse. " + consul + " answered HTTP 403 (ACL not found).");
        assertThat(refused.toString()).doesNotContain(secret);
    }

    @Test
    void aNameWithSignsOfAUrlReachesTheAgentAsItIs() throws Exception {
        String url = apps.serve().url();
        String name = "a b?c#d%41+é";

        try (Discovery.Watch odd = consul.watch(name)) {
            AutoCloseable registration = consul.register(name, URI.create(url));
            eventually("it is listed", () -> urlsIn(odd).equals(List.of(url)));
            registration.close();
            eventually("it has left", () -> odd.instances().isEmpty());
        }
    }

    @Test
    void leavingIsNoErrorIfTheAgentHasForgottenTheInstance() throws Exception {
        URI url = URI.create(apps.serve().url());
        Consul seldom = consul.interval(Duration.ofMinutes(1));
        AutoCloseable registration = seldom.register("warehouse", url);
        seldom.register("warehouse", url).close();

        registration.close();
    }
}
