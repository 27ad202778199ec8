package dev.cistern.container;

import org.jspecify.annotations.Nullable;

/** The shapes of code that the container calls. All may throw checked exceptions. */
public final class Functions {
    private Functions() {}

    /** A function of one argument. */
    @FunctionalInterface
    public interface Of1<A, R extends @Nullable Object> {
        R apply(A a) throws Exception;
    }

    /** A function of two arguments. */
    @FunctionalInterface
    public interface Of2<A, B, R extends @Nullable Object> {
        R apply(A a, B b) throws Exception;
    }

    /** A function of three arguments. */
    @FunctionalInterface
    public interface Of3<A, B, C, R extends @Nullable Object> {
        R apply(A a, B b, C c) throws Exception;
    }

    /** A function of four arguments. */
    @FunctionalInterface
    public interface Of4<A, B, C, D, R extends @Nullable Object> {
        R apply(A a, B b, C c, D d) throws Exception;
    }

    /** A function of five arguments. */
    @FunctionalInterface
    public interface Of5<A, B, C, D, E, R extends @Nullable Object> {
        R apply(A a, B b, C c, D d, E e) throws Exception;
    }

    /** A function of six arguments. */
    @FunctionalInterface
    public interface Of6<A, B, C, D, E, F, R extends @Nullable Object> {
        R apply(A a, B b, C c, D d, E e, F f) throws Exception;
    }

    /** A function of seven arguments. */
    @FunctionalInterface
    public interface Of7<A, B, C, D, E, F, G, R extends @Nullable Object> {
        R apply(A a, B b, C c, D d, E e, F f, G g) throws Exception;
    }

    /** A function of eight arguments. */
    @FunctionalInterface
    public interface Of8<A, B, C, D, E, F, G, H, R extends @Nullable Object> {
        R apply(A a, B b, C c, D d, E e, F f, G g, H h) throws Exception;
    }

    /** A hook that closes an instance, knowing how the work that used it ended. */
    @FunctionalInterface
    public interface CloseHook<T> {
        void close(T instance, Outcome outcome) throws Exception;
    }

    /** Work in a scope that gives a result. */
    @FunctionalInterface
    public interface ScopeFunction<R extends @Nullable Object, E extends Exception> {
        R apply(Scope scope) throws E;
    }

    /** Work in a scope that gives no result. */
    @FunctionalInterface
    public interface ScopeAction<E extends Exception> {
        void run(Scope scope) throws E;
    }

    /** What {@link Binder#prepare(Key, Preparation)} does with an instance. The resolver gives whatever else that takes. */
    @FunctionalInterface
    public interface Preparation<T> {
        /** Readies the instance. */
        void prepare(T instance, Resolver resolver) throws Exception;
    }
}
