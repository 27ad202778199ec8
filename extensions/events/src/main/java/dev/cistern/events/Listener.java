package dev.cistern.events;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Functions;
import dev.cistern.container.Interop;
import dev.cistern.container.Key;
import dev.cistern.container.Resolver;
import dev.cistern.container.Scope;
import dev.cistern.container.ScopeOpener;
import dev.cistern.container.ScopeOptions;
import dev.cistern.pool.internal.support.Futures;
import java.time.Duration;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Code that gets each event of one type, in a scope of its own that is told the outcome. Include it in a registry, or add it with
 * {@link Events#listen}. Its name is that of its queue, so processes that use the same name share the events, and no two
 * listeners of an application may have one name. Listeners are immutable: each method returns a new one.
 */
public final class Listener implements Bindings {
    /** Handles an event, and may block. */
    @FunctionalInterface
    public interface Handler<L, E> {
        /** Returning acknowledges the event, once the scope has closed. */
        void handle(L with, E event) throws Exception;
    }

    /** Opens the delivery's scope, handles the event and closes the scope. It is called where it may block. */
    interface Run {
        CompletionStage<?> start(ScopeOpener parent, ScopeOptions options, Object event) throws Exception;
    }

    record Options(int concurrency, boolean inEveryProcess, int retries, Duration firstPause) {}

    private static final Options DEFAULTS = new Options(1, false, 5, Duration.ofMillis(100));

    final String name;
    final EventType type;
    final Run run;
    final Options options;
    private final @Nullable Key<?> needed;

    Listener(String name, Class<?> event, @Nullable Key<?> needed, Run run) {
        this(Names.checked("a listener", name), EventType.of(event), needed, run, DEFAULTS);
    }

    private Listener(String name, EventType type, @Nullable Key<?> needed, Run run, Options options) {
        this.name = name;
        this.type = type;
        this.needed = needed;
        this.run = run;
        this.options = options;
    }

    /** Calls a method of the object that is bound to {@code type}, as in {@code Mailer.class, Mailer::send}. */
    public static <L, E> Listener of(
            String name, Class<E> event, Class<L> type, Handler<? super L, ? super E> handler) {
        Objects.requireNonNull(handler, "handler");
        return using(name, event, (scope, one) -> handler.handle(scope.get(type), one))
                .needing(type);
    }

    /** As {@link #of}, for a method whose work ends with its stage. */
    public static <L, E> Listener ofAsync(
            String name,
            Class<E> event,
            Class<L> type,
            Functions.Of2<? super L, ? super E, ? extends CompletionStage<?>> handler) {
        Objects.requireNonNull(handler, "handler");
        return usingAsync(name, event, (scope, one) -> handler.apply(scope.get(type), one))
                .needing(type);
    }

    /** Calls a function that asks the delivery's scope for what it needs. */
    public static <E> Listener using(String name, Class<E> event, Handler<Resolver, ? super E> handler) {
        Objects.requireNonNull(handler, "handler");
        return new Listener(name, event, null, (parent, options, one) -> {
            parent.runInScope(options, scope -> handler.handle(scope, event.cast(one)));
            return CompletableFuture.completedFuture(true);
        });
    }

    /** As {@link #using}, for a function whose work ends with its stage. */
    public static <E> Listener usingAsync(
            String name, Class<E> event, Functions.Of2<Resolver, ? super E, ? extends CompletionStage<?>> handler) {
        Objects.requireNonNull(handler, "handler");
        return new Listener(name, event, null, (parent, options, one) -> {
            Scope scope = parent.openScope(options);
            CompletionStage<?> work = Futures.of(() -> inside(scope, () -> handler.apply(scope, event.cast(one))))
                    .thenRun(scope::complete);
            return work.handle((done, failure) -> close(scope, failure)).thenCompose(closed -> closed);
        });
    }

    /** As a scope's block runs, so that a close or reset from there does not wait for its caller. */
    private static <T> T inside(Scope scope, Callable<T> code) throws Exception {
        Object entered = Interop.enter(scope);
        try {
            return code.call();
        } finally {
            Interop.exit(scope, entered);
        }
    }

    private static CompletionStage<?> close(Scope scope, @Nullable Throwable wrapped) {
        if (wrapped == null) {
            return scope.closeAsync();
        }
        Throwable failure = Futures.unwrapped(wrapped);
        scope.fail(failure);
        return scope.closeAsync()
                .whenComplete((closed, ofHook) -> {
                    if (ofHook != null && Futures.unwrapped(ofHook) != failure) {
                        failure.addSuppressed(Futures.unwrapped(ofHook));
                    }
                })
                .handle((closed, ofHook) -> failure)
                .thenCompose(CompletableFuture::failedFuture);
    }

    /** Handles up to this many events at once, in no order. The default is 1, which keeps their order. */
    public Listener concurrency(int count) {
        return with(new Options(
                Limits.count("concurrency", count, 1, 10_000),
                options.inEveryProcess,
                options.retries,
                options.firstPause));
    }

    /** Gets every event in each process that runs it, but only while that process is connected. */
    public Listener inEveryProcess() {
        return with(new Options(options.concurrency, true, options.retries, options.firstPause));
    }

    /** How often a failed delivery is tried again before it is a dead letter. The default is 5. */
    public Listener retries(int count) {
        return with(new Options(
                options.concurrency,
                options.inEveryProcess,
                Limits.count("retries", count, 0, 10_000),
                options.firstPause));
    }

    /** The pause before the first retry, by default 100 ms. It doubles with each, and stops growing at 30 seconds. */
    public Listener backoff(Duration firstPause) {
        return with(new Options(
                options.concurrency, options.inEveryProcess, options.retries, Limits.time("backoff", firstPause)));
    }

    @Override
    public void configure(Binder unplaced) {
        Binder binder = unplaced.declaredAt(this);
        Key<Listener> key = Key.of(Listener.class).named(name);
        binder.include(Events.BINDINGS);
        binder.provide(key, this);
        binder.listOf(Listener.class).add(key, 0);
        if (needed != null) {
            binder.requires(needed);
        }
    }

    Listener needing(Class<?> bound) {
        return needing(Key.of(bound));
    }

    Listener needing(Key<?> bound) {
        return new Listener(name, type, bound, run, options);
    }

    private Listener with(Options other) {
        return new Listener(name, type, needed, run, other);
    }

    @Override
    public String toString() {
        return "the listener " + name + " of " + type.name();
    }
}
