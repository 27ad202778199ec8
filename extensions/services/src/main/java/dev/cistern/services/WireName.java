package dev.cistern.services;

import java.lang.annotation.Documented;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/** Names a component, service or method on the wire. Without it, a type has its name in kebab-case, and a method its own. */
@Documented
@Retention(RetentionPolicy.RUNTIME)
@Target({ElementType.TYPE, ElementType.METHOD})
public @interface WireName {
    /** Up to 200 ASCII letters, digits, dots, hyphens and underscores. */
    String value();
}
