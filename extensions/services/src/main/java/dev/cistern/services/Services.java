package dev.cistern.services;

import dev.cistern.aop.ExceptionHandlers;
import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Container;
import dev.cistern.container.Key;
import dev.cistern.container.Provider;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOpener;
import dev.cistern.json.Serialization;
import dev.cistern.pool.internal.support.DaemonThreads;
import dev.cistern.pool.internal.support.Futures;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/**
 * The components that a container serves. Each {@link Component} binds it as a singleton. It is safe for any thread. A server puts
 * it on HTTP, and once the container begins to close, it refuses calls so that clients try another instance.
 */
public final class Services {
    /** The name of each call's scope. */
    public static final String SERVICE_CALL = "service call";

    static final String HEALTH_PATH = "/health";
    static final Bindings BINDINGS = binder -> declare(binder.declaredAt("services"));

    private static final int MOST_PLAIN_CALLS = 200;

    final ServiceSettings settings;

    private final Container container;
    private final Map<String, Hosted> components = new LinkedHashMap<>();
    private final Succession succession;
    private final ThreadPoolExecutor threads = new ThreadPoolExecutor(
            MOST_PLAIN_CALLS,
            MOST_PLAIN_CALLS,
            DaemonThreads.KEEP_ALIVE_SECONDS,
            TimeUnit.SECONDS,
            new LinkedBlockingQueue<>(),
            DaemonThreads.named("cistern-services"));
    private final ExecutorService checkers = Executors.newCachedThreadPool(DaemonThreads.named("cistern-health"));
    private final HealthPage health;
    final Receiver receiver;
    private final Listings listings;
    private volatile boolean closed;

    private Services(
            Container container,
            ServiceSettings settings,
            List<Hosted> hosted,
            List<Interceptor> interceptors,
            Optional<Discovery> discovery,
            Provider<ExceptionHandlers> handlers,
            Succession succession,
            Optional<Serialization> serialization) {
        this.container = container;
        this.settings = settings;
        this.succession = succession;
        threads.allowCoreThreadTimeOut(true);
        hosted.forEach(each -> components.put(each.component.name, each));
        listings = new Listings(discovery.orElse(null), components.keySet());
        health = new HealthPage(hosted, settings, checkers);
        receiver = new Receiver(
                components, health, interceptors, handlers, settings, new Invoker(threads), serialization.orElse(null));
    }

    private static void declare(Binder binder) {
        binder.include(ExceptionHandlers.BINDINGS);
        binder.defaults(ServiceSettings.AS_DEFAULT);
        binder.listOf(Interceptor.class);
        binder.scopeValue(Key.of(Request.class), SERVICE_CALL);
        binder.single(Succession.class).from(Succession::new);
        binder.single(Services.class)
                .from(
                        Services::new,
                        Key.of(Container.class),
                        Key.of(ServiceSettings.class),
                        new Key<List<Hosted>>() {},
                        new Key<List<Interceptor>>() {},
                        new Key<Optional<Discovery>>() {},
                        new Key<Provider<ExceptionHandlers>>() {},
                        Key.of(Succession.class),
                        new Key<Optional<Serialization>>() {})
                .onStart(Services::start)
                .onClose(Services::close);
    }

    /**
     * Where a component is in its life.
     *
     * @throws IllegalArgumentException if this container does not serve it
     */
    public Component.Status status(String component) {
        Hosted hosted = components.get(component);
        if (hosted == null) {
            throw new IllegalArgumentException(
                    "No component is named " + Names.printable(component) + ". There are " + components.keySet() + ".");
        }
        return hosted.status;
    }

    /** What {@code /health} shows: each component's status under its name, and each check as {@code component:check}. */
    public CompletableFuture<Map<String, Health>> healthAsync() {
        return health.ask();
    }

    /**
     * Registers each component under the URL with the bound {@link Discovery}, if there is one, until the result or the container is
     * closed, and again after a reset. It may block. A {@code ServiceServer} does this by itself.
     *
     * @throws IllegalArgumentException if the URL is not one that a client could call
     * @throws TransportException if the discovery fails
     */
    public AutoCloseable announce(String url) {
        Listings.Announcement announcement = new Listings.Announcement(Instance.parse(url));
        succession.announcements.add(announcement);
        try {
            latest().listings.enter(announcement);
        } catch (RuntimeException e) {
            withdraw(announcement);
            throw e;
        }
        return () -> withdraw(announcement);
    }

    /** This, or what a reset has put in its place. */
    Services latest() {
        return Objects.requireNonNullElse(succession.latest, this);
    }

    /**
     * A call under way. Neither future fails.
     *
     * @param response cancelling it cancels the call
     * @param ended comes later than that if a plain method runs on
     */
    record Handling(CompletableFuture<Response> response, CompletableFuture<?> ended) {}

    /**
     * Begins a call.
     *
     * @param parent where the call's scope opens, or null for the container
     * @param context see {@link Invoker#run}
     */
    Handling handle(Request request, @Nullable ScopeOpener parent, @Nullable Object context) {
        Scope permit = closed ? null : permitIn(parent == null ? container : parent);
        if (permit == null) {
            var refusal = CompletableFuture.completedFuture(receiver.unavailable("The server is stopping."));
            return new Handling(refusal, refusal);
        }
        CompletableFuture<Response> response = new CompletableFuture<>();
        CompletableFuture<Void> ended = new CompletableFuture<>();
        Queue<CompletableFuture<?>> runs = new ConcurrentLinkedQueue<>();
        // An interceptor may answer while the method runs on, and its scope must not close under it.
        Runnable endAfterRuns = () -> CompletableFuture.allOf(runs.toArray(CompletableFuture<?>[]::new))
                .whenComplete((done, failure) -> {
                    permit.closeAsync();
                    ended.complete(null);
                });
        Futures.forward(
                receiver.receive(request, new Receiver.Caller(permit, context, response, runs))
                        .whenComplete((answer, failure) -> endAfterRuns.run()),
                response);
        return new Handling(response, ended);
    }

    /** A closing container refuses it, and waits for it once it is open. So after a refusal nothing has run. */
    private static @Nullable Scope permitIn(ScopeOpener parent) {
        try {
            return parent.openScope();
        } catch (IllegalStateException closing) {
            return null;
        }
    }

    private void start() {
        succession.latest = this;
        listings.enterLocally(this);
        for (Listings.Announcement announcement : succession.announcements) {
            try {
                listings.enter(announcement);
            } catch (TransportException e) {
                // Thrown, it would keep the reset from starting anything else.
                Log.warn(announcement.url + " could not be announced again after a reset.", e);
            }
        }
    }

    private void close() {
        closed = true;
        listings.close();
        threads.shutdown();
        checkers.shutdownNow();
    }

    private void withdraw(Listings.Announcement announcement) {
        announcement.withdrawn = true;
        succession.announcements.remove(announcement);
        latest().listings.withdraw(announcement);
    }
}
