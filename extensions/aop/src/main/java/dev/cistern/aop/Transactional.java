package dev.cistern.aop;

import dev.cistern.jdbc.Isolation;
import dev.cistern.jdbc.Propagation;
import dev.cistern.jdbc.TransactionOptions;
import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Runs a method in a transaction. It needs {@link Transactions#BINDINGS}, and {@link TransactionOptions} has the details. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.METHOD, ElementType.TYPE})
public @interface Transactional {
    /** One level, or none for the data source's own. */
    Isolation[] isolation() default {};

    /** Whether the transaction only reads. */
    boolean readOnly() default false;

    /** How often to call the method again after a serialization failure or a deadlock. */
    int retries() default 0;

    /** What the call does inside another transaction. */
    Propagation propagation() default Propagation.JOIN;

    /** The limit for the whole call in milliseconds, or 0 for none. */
    long timeoutMillis() default 0;

    /** Whether to roll back if the method returns a failed Kotlin {@code Result}. */
    boolean rollbackOnFailedResult() default false;
}
