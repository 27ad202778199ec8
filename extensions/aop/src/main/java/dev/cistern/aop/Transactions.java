package dev.cistern.aop;

import dev.cistern.container.Binder;
import dev.cistern.container.Bindings;
import dev.cistern.container.Key;
import dev.cistern.container.Review;
import dev.cistern.jdbc.CommitUnknownException;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.TransactionOptions;
import dev.cistern.jdbc.internal.tx.Access;
import dev.cistern.pool.internal.support.Futures;
import dev.cistern.pool.internal.support.Generics;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import java.util.concurrent.ConcurrentHashMap;
import javax.sql.DataSource;
import org.jspecify.annotations.Nullable;

/**
 * Runs each call in a transaction of a {@link PooledDataSource}, which commits when the call has really succeeded and rolls back
 * on any failure or cancellation. The method takes its connection from the data source. It needs {@code cistern-jdbc}.
 *
 * <p>A future method begins on a thread of the data source's, and must take its connection before it returns. Its future can be
 * cancelled only until the commit begins. A Kotlin {@code Flow} that a method returns gets a transaction for each collection.
 * This advice is safe for any thread.
 */
public final class Transactions implements Advice {
    /** Applies this to what is {@link Transactional}, with order -300, on the data source that is bound without a name. */
    public static final Bindings BINDINGS = binder -> {
        binder.single(Transactions.class).from(Transactions::new, PooledDataSource.class);
        binder.include(Transactions.ASPECT);
        binder.review(Transactions::review);
    };

    private static final Aspect ASPECT = Aspect.on(Pointcut.annotated(Transactional.class))
            .around(Transactions.class)
            .order(-300);

    private static final String FLOW = "kotlinx.coroutines.flow.Flow";

    /** Results whose work runs as they are read, and whose end nothing announces to a transaction. */
    private static final Set<String> LAZY_RESULTS = Set.of(
            "java.util.Iterator",
            "java.util.stream.BaseStream",
            "java.util.concurrent.Flow$Publisher",
            "kotlin.sequences.Sequence",
            "org.reactivestreams.Publisher");

    private final PooledDataSource source;
    private final Set<String> warnings = ConcurrentHashMap.newKeySet();

    /** The data source stays the caller's. A method that is not {@link Transactional} gets the default options. */
    public Transactions(PooledDataSource source) {
        this.source = Objects.requireNonNull(source, "source");
    }

    @Override
    public CompletionStage<?> around(Call call) throws Throwable {
        return prepare(call.operation()).around(call);
    }

    @Override
    public Advice prepare(Operation operation) {
        Optional<Transactional> asked = operation.annotation(Transactional.class);
        TransactionOptions options =
                asked.map(annotation -> optionsOf(annotation, operation)).orElse(TransactionOptions.DEFAULT);
        if (!operation.resultClass().getName().equals(FLOW)) {
            warnIfLazy(operation);
            return inTransaction(operation.style(), options);
        }
        // Such a method seldom does more than build its flow, and its caller does not expect to wait for a connection.
        boolean plain = operation.style() == Operation.Style.PLAIN;
        Advice building = inTransaction(operation.style(), plain ? Access.lazily.apply(options) : options);
        boolean readOnly = asked.map(Transactional::readOnly).orElse(false);
        Runnable stoppedEarly =
                () -> warnOnce("The flow of " + operation + " was not collected to its end, as with first()"
                        + " or take(), so its transaction was rolled back. If it only reads, mark it readOnly.");
        return call -> building.around(call)
                .thenApply(flow -> TransactionalFlow.of(flow, source, options, readOnly, stoppedEarly));
    }

    private static TransactionOptions optionsOf(Transactional asked, Operation operation) {
        if (asked.isolation().length > 1) {
            throw new IllegalArgumentException(operation + " asks for several isolation levels. Keep one.");
        }
        if (asked.timeoutMillis() < 0) {
            throw new IllegalArgumentException(operation + " has a negative timeoutMillis. Use 0 for no limit.");
        }
        TransactionOptions options =
                TransactionOptions.DEFAULT.retries(asked.retries()).propagation(asked.propagation());
        options = asked.isolation().length == 0 ? options : options.isolation(asked.isolation()[0]);
        options = asked.timeoutMillis() == 0 ? options : options.timeout(Duration.ofMillis(asked.timeoutMillis()));
        options = asked.rollbackOnFailedResult() ? options.rollbackOnFailedResult() : options;
        return asked.readOnly() ? options.readOnly() : options;
    }

    private Advice inTransaction(Operation.Style style, TransactionOptions options) {
        return switch (style) {
            case PLAIN ->
                call -> CompletableFuture.completedFuture(source.inTransaction(
                        options, connection -> Futures.outcomeOf(call.proceed().toCompletableFuture())));
            case FUTURE -> call -> inFutureTransaction(call, options);
            case SUSPENDING -> SuspendingTransaction.of(source, options);
        };
    }

    private CompletionStage<?> inFutureTransaction(Call call, TransactionOptions options) {
        FutureCaller caller = (FutureCaller) call.caller;
        CompletableFuture<Boolean> mayCommit = new CompletableFuture<>();
        CompletableFuture<@Nullable Object> result = source.inTransactionAsync(options, connection -> {
            // The transaction cancels this stage when it is cancelled or times out, and that must reach the method's
            // own.
            FutureCaller inner = caller.detached();
            CompletableFuture<@Nullable Object> stage =
                    call.proceedFor(inner).thenCompose(value -> mayCommit.thenApply(yes -> value));
            stage.whenComplete((value, failure) -> {
                if (stage.isCancelled()) {
                    inner.cancel();
                }
            });
            return stage;
        });
        caller.commitTo(
                result,
                () -> result.isCompletedExceptionally()
                        && !(Futures.failureOf(result) instanceof CommitUnknownException));
        mayCommit.complete(true);
        return result.exceptionallyCompose(Futures::failed);
    }

    private void warnIfLazy(Operation operation) {
        if (Generics.hierarchy(operation.resultClass()).stream()
                .map(Class::getName)
                .anyMatch(LAZY_RESULTS::contains)) {
            warnOnce(operation + " returns a " + operation.resultClass().getSimpleName()
                    + ". Work that runs as that is read comes after the method's transaction has ended, and is no part of it."
                    + " Return a list, or in Kotlin a Flow.");
        }
    }

    private void warnOnce(String message) {
        if (warnings.add(message)) {
            warn(message);
        }
    }

    private static void warn(String message) {
        System.getLogger("dev.cistern.aop").log(System.Logger.Level.WARNING, message);
    }

    /** An override of {@code DataSource} alone leaves the transactions on one database and the methods' work on another. */
    private static void review(List<Review.Binding> bindings, Binder binder) {
        Map<Key<?>, Review.Binding> byKey = new HashMap<>();
        bindings.forEach(binding -> byKey.put(binding.key(), binding));
        Review.Binding general = byKey.get(Key.of(DataSource.class));
        Review.Binding pooled = byKey.get(Key.of(PooledDataSource.class));
        if (general != null
                && pooled != null
                && general.origin() == Review.Origin.VALUE
                && general.value() != pooled.value()) {
            warn("@Transactional runs on " + pooled + ", but " + general
                    + " is another object, so work done through it may"
                    + " be in no transaction. To replace the database, override PooledDataSource.");
        }
    }
}
