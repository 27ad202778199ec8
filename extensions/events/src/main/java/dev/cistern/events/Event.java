package dev.cistern.events;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Describes a record or data class as an event. Without this it has its simple name, and is durable. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.TYPE)
public @interface Event {
    /** Its address on a broker: up to 200 ASCII letters, digits, dots, hyphens and underscores. Empty is the simple name. */
    String name() default "";

    /** Whether a broker stores it, so that it survives the broker's restart. */
    boolean durable() default true;
}
