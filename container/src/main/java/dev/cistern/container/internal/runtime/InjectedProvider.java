package dev.cistern.container.internal.runtime;

import dev.cistern.container.Factory;
import dev.cistern.container.LazyValue;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.graph.Node;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A request that is kept for later, on behalf of whoever it was injected into: a provider, lazy value or factory. */
public final class InjectedProvider
        implements LazyValue<Object>,
                Factory<Object, Object>,
                Factory.Of2<Object, Object, Object>,
                Factory.Of3<Object, Object, Object, Object> {
    private final AbstractResolver asker;
    private final Node wanted;

    /** Null unless this is a lazy value. */
    private final @Nullable AtomicReference<@Nullable Object> first;

    private InjectedProvider(AbstractResolver asker, Node wanted, boolean lazy) {
        this.first = lazy ? new AtomicReference<>() : null;
        this.asker = asker;
        this.wanted = wanted;
    }

    /** What the provider's node gives to one asker. */
    static InjectedProvider of(Node provider, AbstractResolver asker) {
        Node target = provider.deferred.get(0);
        boolean lazy = provider.key.rawType() == LazyValue.class;
        // Every other lifetime already makes one instance however many ask.
        boolean shares = lazy && target.kind == BindingKind.FACTORY;
        return new InjectedProvider(asker, shares ? PrivateNode.memo(target, asker) : target, lazy);
    }

    /** The instance, or a pause. */
    public Object inCoroutine(Object[] arguments, @Nullable AbstractResolver callerContext) {
        Object known = known();
        return known != null
                ? known
                : request(arguments, ResumableTask.Caller.COROUTINE, callerContext)
                        .advance(null);
    }

    private @Nullable Object known() {
        return first == null ? null : first.get();
    }

    private Object keep(Object instance) {
        return first == null
                ? instance
                : Objects.requireNonNullElse(first.compareAndExchange(null, instance), instance);
    }

    private Request request(Object[] arguments, ResumableTask.Caller caller, @Nullable AbstractResolver callerContext) {
        for (Object argument : arguments) {
            Objects.requireNonNull(argument, "A factory's argument must not be null.");
        }
        Request request = asker.request(wanted, caller, callerContext);
        request.given = arguments;
        request.onResult = this::keep;
        return request;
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
        return request(arguments, ResumableTask.Caller.THREAD, null).runBlocking();
    }

    private CompletableFuture<Object> later(Object... arguments) {
        return AbstractResolver.asFuture(() -> request(arguments, ResumableTask.Caller.FUTURE, null));
    }

    @Override
    public String toString() {
        return "provider of " + wanted.key;
    }
}
