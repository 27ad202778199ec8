package dev.cistern.aop;

import dev.cistern.jdbc.Isolation;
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
}
