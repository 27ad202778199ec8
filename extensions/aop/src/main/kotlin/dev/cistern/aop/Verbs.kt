package dev.cistern.aop

import dev.cistern.container.Key
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.keyOf

/** Advises the methods that [pointcut] picks. See [Aspect]. */
public fun BindingsBuilder.aspect(pointcut: Pointcut, order: Int = 0, advice: SuspendingAdvice): Unit =
    include(Aspect.on(pointcut).around(advice).order(order))

/** Advises the methods that [pointcut] picks with the advice that is bound to [A]. */
public inline fun <reified A : Advice> BindingsBuilder.aspect(pointcut: Pointcut, order: Int = 0): Unit =
    aspect(pointcut, order, keyOf<A>())

/** Advises the methods that [pointcut] picks with the advice that is bound to [key]. */
public fun BindingsBuilder.aspect(pointcut: Pointcut, order: Int = 0, key: Key<out Advice>): Unit =
    include(Aspect.on(pointcut).around(key).order(order))

/** Declares the handler of [E]. See [ExceptionHandler]. */
public inline fun <reified E : Throwable> BindingsBuilder.exceptionHandler(handler: ExceptionHandler<E>): Unit =
    include(ExceptionHandlers.on(E::class.java, handler))

/** The methods that have the annotation [A], or whose class has. */
public inline fun <reified A : Annotation> annotated(): Pointcut = Pointcut.annotated(A::class.java)

/** The methods of [T] and its subtypes. */
public inline fun <reified T : Any> within(): Pointcut = Pointcut.within(T::class.java)

/** The methods that both pick. */
@Suppress("EXTENSION_SHADOWED_BY_MEMBER") // Only this one can be written infix.
public infix fun Pointcut.and(other: Pointcut): Pointcut = and(other)

/** The methods that either picks. */
@Suppress("EXTENSION_SHADOWED_BY_MEMBER")
public infix fun Pointcut.or(other: Pointcut): Pointcut = or(other)
