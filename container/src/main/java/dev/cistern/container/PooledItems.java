package dev.cistern.container;

import dev.cistern.pool.Pool;
import dev.cistern.pool.PoolBuilder;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;

/** Joins a pool to its container, which makes the items and closes each with the factory objects made for it. */
final class PooledItems {
    record Item(Object instance, List<Owned> owned) {}

    private final Engine engine;
    private final Node node;
    final Pool<Object> pool;

    /** Sealed when the pool closes and not before, since a dependent's close hook may still need a new item. */
    private final Store underWay = new Store(0);

    /** Counts the items whose hooks are running. The pool may give up on them, but what they use must stay open. */
    private final Store closing = new Store(0);

    /** Guarded by itself. A factory may return one object more than once, hence the queues. */
    private final IdentityHashMap<Object, Deque<Item>> items = new IdentityHashMap<>();

    private PooledItems(Engine engine, Node node) {
        this.engine = engine;
        this.node = node;
        Declaration declaration = Objects.requireNonNull(node.declaration);
        PoolBuilder<Object> builder =
                Pool.asyncBuilder(this::make).name(node.key.toString()).closeTimeout(engine.gracePeriod);
        declaration.poolOptions.forEach(option -> option.accept(builder));
        Code validate = declaration.validate;
        if (validate != null && validate.suspending() != null) {
            builder.validateAsync(item -> launch(validate, item).thenApply(Boolean.TRUE::equals));
        } else if (validate != null) {
            builder.validate(item -> Boolean.TRUE.equals(engine.running.call(validate, engine, new Object[] {item})));
        }
        Code reset = declaration.reset;
        if (reset != null && reset.suspending() != null) {
            builder.resetAsync(item -> launch(reset, item));
        } else if (reset != null) {
            builder.reset(item -> engine.running.call(reset, engine, new Object[] {item}));
        }
        pool = builder.destroyAsync(this::destroy).build();
    }

    /** The factory of a pool's node. */
    static Code opener() {
        return Code.of(Code.Style.CONSTRUCTOR, (resolver, none) -> {
            Creation creation = (Creation) resolver;
            PooledItems items = new PooledItems(creation.engine(), Objects.requireNonNull(creation.node.items));
            creation.resource = items;
            return items.pool;
        });
    }

    /** Tries the options on a builder that is never built. */
    static void checkOptions(Declaration declaration, Report report) {
        PoolBuilder<Object> trial = Pool.builder(Object::new);
        for (var option : declaration.poolOptions) {
            try {
                option.accept(trial);
            } catch (IllegalArgumentException refused) {
                report.mistake(declaration, String.valueOf(refused.getMessage()));
            }
        }
    }

    CompletableFuture<Void> closeAsync() {
        CompletableFuture<Void> closed = pool.closeAsync();
        CompletableFuture<Void> quiet = underWay.seal();
        return CompletableFuture.allOf(closed, Grace.forFactories(engine, underWay, quiet))
                .thenCompose(done -> itemsClosed());
    }

    /** It needs no limit, since each hook has its own. */
    private CompletableFuture<Void> itemsClosed() {
        return Objects.requireNonNullElse(closing.seal(), CompletableFuture.completedFuture(null));
    }

    private CompletableFuture<Object> make() {
        CompletableFuture<Object> made = new CompletableFuture<>();
        Creation creation = new Creation(node, engine, null, underWay, null);
        underWay.enter(null);
        engine.itemsUnderWay.incrementAndGet();
        engine.threads.maker().execute(() -> {
            Resolution.detached(engine, node, creation).runAsync().whenComplete((item, failure) -> {
                if (failure == null) {
                    made.complete(register((Item) item));
                } else {
                    made.completeExceptionally(failure);
                }
                engine.itemsUnderWay.decrementAndGet();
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
                Teardown.ofOrphans(engine, item.owned(), null).runAsync();
        closed.whenComplete((outcome, failure) -> closing.leave(null));
        return closed.copy();
    }

    private CompletableFuture<Object> launch(Code hook, Object item) {
        CompletableFuture<Object> result = new CompletableFuture<>();
        Objects.requireNonNull(hook.suspending()).launch(engine, new Object[] {item}, true, (value, failure) -> {
            if (failure == null) {
                result.complete(value);
            } else {
                result.completeExceptionally(failure);
            }
        });
        return result;
    }
}
