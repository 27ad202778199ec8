package dev.cistern.container.internal.runtime;

import dev.cistern.container.Current;
import dev.cistern.container.Factory;
import dev.cistern.container.LazyValue;
import dev.cistern.container.internal.declare.BindingKind;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.container.internal.graph.Problem;
import dev.cistern.container.internal.runtime.ResumableTask.Caller;
import dev.cistern.pool.internal.support.ThreadContext;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** A request that is kept for later, on behalf of whoever it was injected into: a provider, lazy value or factory. */
public final class InjectedProvider
        implements LazyValue<Object>,
                Current<Object>,
                Factory<Object, Object>,
                Factory.Of2<Object, Object, Object>,
                Factory.Of3<Object, Object, Object, Object> {
    private final AbstractResolver holder;
    private final Node wanted;

    /** Null unless this is a lazy value. */
    private final @Nullable AtomicReference<@Nullable Object> first;

    /** Whether it asks its caller's scope, and not its holder's. */
    private final boolean followsCaller;

    /** What the provider's node gives to one who asks for it. */
    InjectedProvider(Node provider, AbstractResolver holder) {
        Node target = provider.deferred.get(0);
        boolean lazy = provider.key.rawType() == LazyValue.class;
        this.holder = holder;
        // Every other kind already makes one instance however many ask.
        wanted = lazy && target.kind == BindingKind.FACTORY ? PrivateNode.memo(target, holder) : target;
        first = lazy ? new AtomicReference<>() : null;
        followsCaller = provider.key.rawType() == Current.class;
    }

    /** The instance, or a suspension. */
    public Object inCoroutine(Object[] arguments, @Nullable AbstractResolver callerContext) {
        return resolve(Caller.COROUTINE, callerContext, arguments);
    }

    private Object resolve(Caller caller, @Nullable AbstractResolver callerContext, Object... arguments) {
        Object known = first == null ? null : first.get();
        if (known != null) {
            return known;
        }
        Request.Call call = first == null && arguments.length == 0 ? null : new Request.Call(arguments, this::keep);
        Object step = (followsCaller ? callersScope() : holder).resolve(wanted, caller, callerContext, call);
        return step instanceof Suspension || step instanceof Request ? step : keep(step);
    }

    private Object keep(Object instance) {
        return first == null
                ? instance
                : Objects.requireNonNullElse(first.compareAndExchange(null, instance), instance);
    }

    /** The thread's innermost scope, or if that is an unrelated container's, the one that it is in of this tree. */
    private DefaultScope callersScope() {
        DefaultContainer home = holder.container().home(wanted);
        if (ThreadContext.slots()[ThreadContext.SCOPE] instanceof DefaultScope innermost) {
            AbstractResolver running = home.currentCaller.current();
            DefaultScope scope =
                    innermost.container().tree == home.tree || running == null ? innermost : running.scope();
            if (scope != null && scope.container().isWithin(home)) {
                return scope;
            }
        }
        throw Problem.noCurrentScope(wanted).toException();
    }

    @Override
    public Object get() {
        return resolve(Caller.THREAD, null, UserCode.NO_ARGUMENTS);
    }

    @Override
    public CompletableFuture<Object> getAsync() {
        return later();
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
        return resolve(Caller.THREAD, null, arguments);
    }

    private CompletableFuture<Object> later(Object... arguments) {
        return AbstractResolver.asFuture(() -> resolve(Caller.FUTURE, null, arguments));
    }

    @Override
    public String toString() {
        return "provider of " + wanted.key;
    }
}
