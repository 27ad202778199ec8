package dev.cistern.aop;

import dev.cistern.container.Bindings;
import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.PooledDataSource;
import dev.cistern.jdbc.TransactionOptions;
import java.util.Objects;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * Runs each call in a transaction of a {@link PooledDataSource}, which commits when the call has really succeeded and rolls back
 * on any failure or cancellation. The method takes its connection from the data source. It needs {@code cistern-jdbc}.
 *
 * <p>A call inside another joins its transaction. A future method begins on a thread of the data source's, and must take its
 * connection before it returns. This advice is safe for any thread.
 */
public final class Transactions implements Advice {
    /** Applies this to what is {@link Transactional}, with order -300, on the data source that is bound without a name. */
    public static final Bindings BINDINGS = binder -> {
        binder.single(Transactions.class).from(Transactions::new, PooledDataSource.class);
        binder.include(Transactions.ASPECT);
    };

    private static final Aspect ASPECT = Aspect.on(Pointcut.annotated(Transactional.class))
            .around(Transactions.class)
            .order(-300);

    private final PooledDataSource source;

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
        Isolation[] levels = asked.map(Transactional::isolation).orElse(new Isolation[0]);
        if (levels.length > 1) {
            throw new IllegalArgumentException(operation + " asks for several isolation levels. Keep one.");
        }
        Isolation isolation = levels.length == 0 ? null : levels[0];
        boolean readOnly = asked.map(Transactional::readOnly).orElse(false);
        int retries = asked.map(Transactional::retries).orElse(0);
        TransactionOptions options = optionsOf(isolation, readOnly, retries);
        return switch (operation.style()) {
            case PLAIN ->
                call -> CompletableFuture.completedFuture(source.inTransaction(
                        options, connection -> Stages.outcomeOf(call.proceed().toCompletableFuture())));
            case FUTURE ->
                call -> {
                    CompletableFuture<@Nullable Object> result =
                            source.inTransactionAsync(options, connection -> call.proceed());
                    ((FutureCaller) call.caller).onCancel(() -> result.cancel(false));
                    return result.exceptionallyCompose(Stages::failed);
                };
            case SUSPENDING -> SuspendingTransaction.of(source, isolation, readOnly, retries);
        };
    }

    private static TransactionOptions optionsOf(@Nullable Isolation isolation, boolean readOnly, int retries) {
        TransactionOptions options = TransactionOptions.DEFAULT.retries(retries);
        options = isolation == null ? options : options.isolation(isolation);
        return readOnly ? options.readOnly() : options;
    }
}
