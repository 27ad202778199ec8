package dev.cistern.container;

import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A request that is kept for later, on behalf of whoever it was injected into: a provider, lazy value or factory. */
final class Deferred
        implements LazyValue<Object>,
                Factory<Object, Object>,
                Factory.Of2<Object, Object, Object>,
                Factory.Of3<Object, Object, Object, Object> {
    private final Requester asker;
    private final Node wanted;

    /** Null unless this is a lazy value. */
    private final @Nullable AtomicReference<@Nullable Object> first;

    private Deferred(Requester asker, Node wanted, boolean lazy) {
        this.first = lazy ? new AtomicReference<>() : null;
        this.asker = asker;
        this.wanted = wanted;
    }

    /** The node that gives one to each who asks for the key. */
    static Node node(Key<?> key, @Nullable Declaration declaration, Node target) {
        boolean lazy = key.rawType() == LazyValue.class;
        // Every other lifetime already makes one instance however many ask.
        boolean shares = lazy && target.lifetime == Lifetime.FACTORY;
        Node node = Node.forAsker(
                key, declaration, asker -> new Deferred(asker, shares ? Node.memo(target, asker) : target, lazy));
        node.deferred = List.of(target);
        return node;
    }

    /** The instance, or a pause. */
    Object inCoroutine(Object[] arguments, @Nullable Requester callerContext) {
        Object known = known();
        return known != null
                ? known
                : request(arguments, Work.Caller.COROUTINE, callerContext).advance(null);
    }

    private @Nullable Object known() {
        return first == null ? null : first.get();
    }

    private Object keep(Object instance) {
        return first == null
                ? instance
                : Objects.requireNonNullElse(first.compareAndExchange(null, instance), instance);
    }

    private Resolution request(Object[] arguments, Work.Caller caller, @Nullable Requester callerContext) {
        for (Object argument : arguments) {
            Objects.requireNonNull(argument, "A factory's argument must not be null.");
        }
        Resolution resolution = asker.request(wanted, caller, callerContext);
        resolution.given = arguments;
        resolution.onResult = this::keep;
        return resolution;
    }

    @Override
    public Object get() {
        Object known = known();
        return known != null ? known : keep(asker.get(wanted));
    }

    @Override
    public CompletableFuture<Object> getAsync() {
        Object known = known();
        return known != null ? CompletableFuture.completedFuture(known) : later();
    }

    @Override
    public Object create(Object a) {
        return now(a);
    }

    @Override
    public Object create(Object a, Object b) {
        return now(a, b);
    }

    @Override
    public Object create(Object a, Object b, Object c) {
        return now(a, b, c);
    }

    @Override
    public CompletableFuture<Object> createAsync(Object a) {
        return later(a);
    }

    @Override
    public CompletableFuture<Object> createAsync(Object a, Object b) {
        return later(a, b);
    }

    @Override
    public CompletableFuture<Object> createAsync(Object a, Object b, Object c) {
        return later(a, b, c);
    }

    private Object now(Object... arguments) {
        return request(arguments, Work.Caller.THREAD, null).runBlocking();
    }

    private CompletableFuture<Object> later(Object... arguments) {
        return Requester.asFuture(() -> request(arguments, Work.Caller.FUTURE, null));
    }

    @Override
    public String toString() {
        return "provider of " + wanted.key;
    }
}
