package dev.cistern.container.internal.runtime;

import dev.cistern.container.internal.declare.Declaration;
import dev.cistern.container.internal.declare.UserCode;
import dev.cistern.container.internal.graph.Node;
import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolBuilder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** Joins a pool to its container, which makes the items and closes each with the factory objects made for it. */
final class PoolBinding {
    record Item(Object instance, List<Owned> owned) {}

    private final DefaultContainer container;
    private final Node node;
    final Pool<Object> pool;

    /** Sealed when the pool closes and not before, since a dependent's close hook may still need a new item. */
    private final InstanceStore underWay = new InstanceStore(0);

    /** Counts the items whose hooks are running. The pool may give up on them, but what they use must stay open. */
    private final InstanceStore closing = new InstanceStore(0);

    /** Guarded by itself. A factory may return one object more than once, hence the queues. */
    private final IdentityHashMap<Object, Deque<Item>> items = new IdentityHashMap<>();

    private PoolBinding(DefaultContainer container, Node node) {
        this.container = container;
        this.node = node;
        Declaration declaration = Objects.requireNonNull(node.declaration);
        PoolBuilder<Object> builder =
                Pool.asyncBuilder(this::make).name(node.key.toString()).closeTimeout(container.gracePeriod);
        declaration.poolOptions.forEach(option -> option.accept(builder));
        UserCode validate = declaration.validate;
        if (validate instanceof UserCode.Suspending hook) {
            builder.validateAsync(item -> launch(hook, item).thenApply(Boolean.TRUE::equals));
        } else if (validate instanceof UserCode.Plain hook) {
            builder.validate(
                    item -> Boolean.TRUE.equals(container.currentCaller.call(hook, container, new Object[] {item})));
        }
        UserCode reset = declaration.reset;
        if (reset instanceof UserCode.Suspending hook) {
            builder.resetAsync(item -> launch(hook, item));
        } else if (reset instanceof UserCode.Plain hook) {
            builder.reset(item -> container.currentCaller.call(hook, container, new Object[] {item}));
        }
        pool = builder.destroyAsync(this::destroy).build();
    }

    /** The factory of a pool's node. */
    static Object open(Frame frame) {
        PoolBinding items = new PoolBinding(frame.container(), Objects.requireNonNull(frame.node.items));
        frame.resource = items;
        return items.pool;
    }

    CompletableFuture<Void> closeAsync() {
        CompletableFuture<Void> closed = pool.closeAsync();
        CompletableFuture<Void> quiet = underWay.seal();
        return CompletableFuture.allOf(closed, Grace.forFactories(container, underWay, quiet))
                .thenCompose(done -> itemsClosed());
    }

    /** It needs no limit, since each hook has its own. */
    private CompletableFuture<Void> itemsClosed() {
        return Objects.requireNonNullElse(closing.seal(), CompletableFuture.completedFuture(null));
    }

    private CompletableFuture<Object> make() {
        CompletableFuture<Object> made = new CompletableFuture<>();
        Frame frame = new Frame(node, container, null, underWay, null);
        underWay.enter(null);
        container.itemsUnderWay.incrementAndGet();
        container.tasks.maker().execute(() -> {
            Request.detached(container, node, frame).runAsync().whenComplete((item, failure) -> {
                if (failure == null) {
                    made.complete(register((Item) item));
                } else {
                    made.completeExceptionally(failure);
                }
                container.itemsUnderWay.decrementAndGet();
                underWay.leave(null);
            });
        });
        return made;
    }

    private Object register(Item item) {
        synchronized (items) {
            items.computeIfAbsent(item.instance(), unused -> new ArrayDeque<>(1))
                    .add(item);
        }
        return item.instance();
    }

    private CompletableFuture<?> destroy(Object instance) {
        Item item;
        synchronized (items) {
            Deque<Item> same = Objects.requireNonNull(items.get(instance));
            item = same.removeFirst();
            if (same.isEmpty()) {
                items.remove(instance);
            }
        }
        closing.enter(null);
        CompletableFuture<?> closed =
                Teardown.ofOrphans(container, item.owned(), null).runAsync();
        closed.whenComplete((outcome, failure) -> closing.leave(null));
        return closed.copy();
    }

    private CompletableFuture<Object> launch(UserCode.Suspending hook, Object item) {
        CompletableFuture<Object> result = new CompletableFuture<>();
        hook.launcher.launch(container, new Object[] {item}, true, (value, failure) -> {
            if (failure == null) {
                result.complete(value);
            } else {
                result.completeExceptionally(failure);
            }
        });
        return result;
    }
}
