package dev.cistern.cache;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Memoises a plain, future or suspending method. It needs {@link Cache#bindings} or {@link Cache#ASPECT}. The key is made of the
 * method and its arguments; the object's fields are no part of it unless it has a {@link CacheIdentity}.
 */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface Cached {
    /** The function's name in the store. By default it is made of the class, the method and its parameter types. */
    String name() default "";

    /** Change it when the method comes to give other results, and the old entries are no longer found. */
    String version() default "";

    /** How long an entry lasts, such as {@code "30s"}, {@code "10m"}, {@code "7d"} or {@code "PT1H30M"}. By default, for good. */
    String expiry() default "";
}
