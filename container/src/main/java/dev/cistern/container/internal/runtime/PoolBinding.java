package dev.cistern.container.internal.runtime;

import com.google.errorprone.annotations.concurrent.GuardedBy;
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
import org.jspecify.annotations.Nullable;

/** Joins a pool to its container, which makes the items and closes each with the factory objects made for it. */
final class PoolBinding implements CloseSequence.Subject {
    record Item(Object instance, List<Owned> owned) {}

    private final DefaultContainer container;
    private final Node node;
    final Pool<Object> pool;

    /** Sealed when the pool closes and not before, since a dependent's close hook may still need a new item. */
    private final InstanceStore underWay = new InstanceStore(0);

    /** The items whose hooks are running. The pool may give up on them, but what they use must stay open. */
    private final InFlight closing = new InFlight();

    /** A factory may return one object more than once, hence the queues. */
    @GuardedBy("itself")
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

    CompletableFuture<?> closeAsync() {
        return new CloseSequence(container, ResumableTask.Caller.FUTURE, this, CloseReport.after(null)).runAsync();
    }

    /** The pool waits for its borrowers and closes the items. Those being made are cancelled meanwhile. */
    @Override
    public CompletableFuture<?> awaitFactories(CloseReport report) {
        CompletableFuture<Void> closed = pool.closeAsync();
        underWay.seal();
        CompletableFuture<?> quiet = CloseSequence.awaitFactories(
                container,
                underWay,
                null,
                hung -> Failures.log("A pool closed without an item. " + hung.getMessage(), null));
        return quiet == null ? closed : CompletableFuture.allOf(closed, quiet);
    }

    @Override
    public @Nullable Teardown takeObjects() {
        return null;
    }

    /** It needs no limit, since each hook has its own. */
    @Override
    public @Nullable CompletableFuture<?> conclude(CloseReport report) {
        return closing.whenQuiet();
    }

    private CompletableFuture<Object> make() {
        CompletableFuture<Object> made = new CompletableFuture<>();
        Frame frame = new Frame(node, container, null, underWay, null);
        InFlight.Entry own = underWay.add(new InFlight.Entry(node));
        InFlight.Entry ofContainer = container.store.add(InFlight.Entry.unawaited(node));
        container.tasks.maker().execute(() -> {
            Request.detached(container, node, frame).runAsync().whenComplete((item, failure) -> {
                if (failure == null) {
                    made.complete(register((Item) item));
                } else {
                    made.completeExceptionally(failure);
                }
                container.store.remove(ofContainer);
                underWay.remove(own);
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
        InFlight.Entry entry = closing.add(new InFlight.Entry(node));
        CompletableFuture<?> closed = CloseSequence.ofOrphans(container, item.owned(), null);
        closed.whenComplete((outcome, failure) -> closing.remove(entry));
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
