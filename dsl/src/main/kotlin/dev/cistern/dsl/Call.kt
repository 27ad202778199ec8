@file:Suppress("ktlint:standard:max-line-length", "ktlint:standard:binary-expression-wrapping", "TooManyFunctions", "MagicNumber")

package dev.cistern.dsl

import dev.cistern.container.Key
import kotlin.reflect.KFunction1
import kotlin.reflect.KFunction10
import kotlin.reflect.KFunction11
import kotlin.reflect.KFunction12
import kotlin.reflect.KFunction2
import kotlin.reflect.KFunction3
import kotlin.reflect.KFunction4
import kotlin.reflect.KFunction5
import kotlin.reflect.KFunction6
import kotlin.reflect.KFunction7
import kotlin.reflect.KFunction8
import kotlin.reflect.KFunction9
import kotlin.reflect.KSuspendFunction1
import kotlin.reflect.KSuspendFunction10
import kotlin.reflect.KSuspendFunction11
import kotlin.reflect.KSuspendFunction12
import kotlin.reflect.KSuspendFunction2
import kotlin.reflect.KSuspendFunction3
import kotlin.reflect.KSuspendFunction4
import kotlin.reflect.KSuspendFunction5
import kotlin.reflect.KSuspendFunction6
import kotlin.reflect.KSuspendFunction7
import kotlin.reflect.KSuspendFunction8
import kotlin.reflect.KSuspendFunction9
import kotlin.reflect.KType

/** For code that was compiled against earlier releases. */
@PublishedApi
internal suspend fun <T> SuspendingResolver.parameter(type: KType): T = argument(type.toKey(null), type.isMarkedNullable)

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal suspend fun <T> SuspendingResolver.argument(key: Key<Any>, nullable: Boolean): T =
    (if (nullable) getOrNull(key) else get(key)) as T

@PublishedApi
internal suspend inline fun <reified T> SuspendingResolver.argument(): T =
    argument(keyOf(object : TypeOf<T>() {}.javaClass, TypeOf::class.java, null), null is T)

/**
 * @param token stands for the type of [function] as a plain function
 * @param nullable has a bit for each parameter, the lowest for the first
 */
@PublishedApi
@Suppress("UNCHECKED_CAST")
internal suspend fun <R> SuspendingResolver.callReference(function: Function<*>, suspends: Boolean, token: Class<*>, nullable: Int): R =
    CalledFunction.of(function, token, nullable).call(FunctionCall(function), suspends, this) as R

@PublishedApi
internal inline fun <reified T> ifNullable(bit: Int): Int = if (null is T) bit else 0

/**
 * Calls a lambda or function value, plain or suspending, with its parameters resolved by their types, and returns its
 * result. It may have up to twelve, and a nullable one is optional. What it throws is rethrown.
 */
public suspend inline fun <reified A, R> SuspendingResolver.call(function: suspend (A) -> R): R = function(argument<A>())

public suspend inline fun <reified A, reified B, R> SuspendingResolver.call(function: suspend (A, B) -> R): R = function(argument<A>(), argument<B>())

public suspend inline fun <reified A, reified B, reified C, R> SuspendingResolver.call(function: suspend (A, B, C) -> R): R = function(argument<A>(), argument<B>(), argument<C>())

public suspend inline fun <reified A, reified B, reified C, reified D, R> SuspendingResolver.call(function: suspend (A, B, C, D) -> R): R = function(argument<A>(), argument<B>(), argument<C>(), argument<D>())

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, R> SuspendingResolver.call(function: suspend (A, B, C, D, E) -> R): R = function(argument<A>(), argument<B>(), argument<C>(), argument<D>(), argument<E>())

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F) -> R): R = function(argument<A>(), argument<B>(), argument<C>(), argument<D>(), argument<E>(), argument<F>())

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G) -> R): R = function(argument<A>(), argument<B>(), argument<C>(), argument<D>(), argument<E>(), argument<F>(), argument<G>())

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H) -> R): R = function(argument<A>(), argument<B>(), argument<C>(), argument<D>(), argument<E>(), argument<F>(), argument<G>(), argument<H>())

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I) -> R): R = function(argument<A>(), argument<B>(), argument<C>(), argument<D>(), argument<E>(), argument<F>(), argument<G>(), argument<H>(), argument<I>())

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I, J) -> R): R = function(argument<A>(), argument<B>(), argument<C>(), argument<D>(), argument<E>(), argument<F>(), argument<G>(), argument<H>(), argument<I>(), argument<J>())

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I, J, K) -> R): R = function(argument<A>(), argument<B>(), argument<C>(), argument<D>(), argument<E>(), argument<F>(), argument<G>(), argument<H>(), argument<I>(), argument<J>(), argument<K>())

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, reified L, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I, J, K, L) -> R): R = function(argument<A>(), argument<B>(), argument<C>(), argument<D>(), argument<E>(), argument<F>(), argument<G>(), argument<H>(), argument<I>(), argument<J>(), argument<K>(), argument<L>())

/**
 * Calls a reference to a constructor or function, plain or suspending, and returns its result. Its parameters, up to
 * twelve, are resolved as those of a binding are, with their qualifiers and default values. What it throws is rethrown.
 */
@JvmName("callPlain1")
public suspend inline fun <reified A, R> SuspendingResolver.call(noinline function: KFunction1<A, R>): R = callReference(function, false, object : TypeOf<(A) -> Any>() {}.javaClass, ifNullable<A>(1))

@JvmName("callPlain2")
public suspend inline fun <reified A, reified B, R> SuspendingResolver.call(noinline function: KFunction2<A, B, R>): R = callReference(function, false, object : TypeOf<(A, B) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2))

@JvmName("callPlain3")
public suspend inline fun <reified A, reified B, reified C, R> SuspendingResolver.call(noinline function: KFunction3<A, B, C, R>): R = callReference(function, false, object : TypeOf<(A, B, C) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4))

@JvmName("callPlain4")
public suspend inline fun <reified A, reified B, reified C, reified D, R> SuspendingResolver.call(noinline function: KFunction4<A, B, C, D, R>): R = callReference(function, false, object : TypeOf<(A, B, C, D) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8))

@JvmName("callPlain5")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, R> SuspendingResolver.call(noinline function: KFunction5<A, B, C, D, E, R>): R = callReference(function, false, object : TypeOf<(A, B, C, D, E) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16))

@JvmName("callPlain6")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, R> SuspendingResolver.call(noinline function: KFunction6<A, B, C, D, E, F, R>): R = callReference(function, false, object : TypeOf<(A, B, C, D, E, F) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32))

@JvmName("callPlain7")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, R> SuspendingResolver.call(noinline function: KFunction7<A, B, C, D, E, F, G, R>): R = callReference(function, false, object : TypeOf<(A, B, C, D, E, F, G) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64))

@JvmName("callPlain8")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, R> SuspendingResolver.call(noinline function: KFunction8<A, B, C, D, E, F, G, H, R>): R = callReference(function, false, object : TypeOf<(A, B, C, D, E, F, G, H) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128))

@JvmName("callPlain9")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, R> SuspendingResolver.call(noinline function: KFunction9<A, B, C, D, E, F, G, H, I, R>): R = callReference(function, false, object : TypeOf<(A, B, C, D, E, F, G, H, I) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128) or ifNullable<I>(256))

@JvmName("callPlain10")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, R> SuspendingResolver.call(noinline function: KFunction10<A, B, C, D, E, F, G, H, I, J, R>): R = callReference(function, false, object : TypeOf<(A, B, C, D, E, F, G, H, I, J) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128) or ifNullable<I>(256) or ifNullable<J>(512))

@JvmName("callPlain11")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, R> SuspendingResolver.call(noinline function: KFunction11<A, B, C, D, E, F, G, H, I, J, K, R>): R = callReference(function, false, object : TypeOf<(A, B, C, D, E, F, G, H, I, J, K) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128) or ifNullable<I>(256) or ifNullable<J>(512) or ifNullable<K>(1024))

@JvmName("callPlain12")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, reified L, R> SuspendingResolver.call(noinline function: KFunction12<A, B, C, D, E, F, G, H, I, J, K, L, R>): R = callReference(function, false, object : TypeOf<(A, B, C, D, E, F, G, H, I, J, K, L) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128) or ifNullable<I>(256) or ifNullable<J>(512) or ifNullable<K>(1024) or ifNullable<L>(2048))

@JvmName("callSuspending1")
public suspend inline fun <reified A, R> SuspendingResolver.call(noinline function: KSuspendFunction1<A, R>): R = callReference(function, true, object : TypeOf<(A) -> Any>() {}.javaClass, ifNullable<A>(1))

@JvmName("callSuspending2")
public suspend inline fun <reified A, reified B, R> SuspendingResolver.call(noinline function: KSuspendFunction2<A, B, R>): R = callReference(function, true, object : TypeOf<(A, B) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2))

@JvmName("callSuspending3")
public suspend inline fun <reified A, reified B, reified C, R> SuspendingResolver.call(noinline function: KSuspendFunction3<A, B, C, R>): R = callReference(function, true, object : TypeOf<(A, B, C) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4))

@JvmName("callSuspending4")
public suspend inline fun <reified A, reified B, reified C, reified D, R> SuspendingResolver.call(noinline function: KSuspendFunction4<A, B, C, D, R>): R = callReference(function, true, object : TypeOf<(A, B, C, D) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8))

@JvmName("callSuspending5")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, R> SuspendingResolver.call(noinline function: KSuspendFunction5<A, B, C, D, E, R>): R = callReference(function, true, object : TypeOf<(A, B, C, D, E) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16))

@JvmName("callSuspending6")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, R> SuspendingResolver.call(noinline function: KSuspendFunction6<A, B, C, D, E, F, R>): R = callReference(function, true, object : TypeOf<(A, B, C, D, E, F) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32))

@JvmName("callSuspending7")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, R> SuspendingResolver.call(noinline function: KSuspendFunction7<A, B, C, D, E, F, G, R>): R = callReference(function, true, object : TypeOf<(A, B, C, D, E, F, G) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64))

@JvmName("callSuspending8")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, R> SuspendingResolver.call(noinline function: KSuspendFunction8<A, B, C, D, E, F, G, H, R>): R = callReference(function, true, object : TypeOf<(A, B, C, D, E, F, G, H) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128))

@JvmName("callSuspending9")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, R> SuspendingResolver.call(noinline function: KSuspendFunction9<A, B, C, D, E, F, G, H, I, R>): R = callReference(function, true, object : TypeOf<(A, B, C, D, E, F, G, H, I) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128) or ifNullable<I>(256))

@JvmName("callSuspending10")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, R> SuspendingResolver.call(noinline function: KSuspendFunction10<A, B, C, D, E, F, G, H, I, J, R>): R = callReference(function, true, object : TypeOf<(A, B, C, D, E, F, G, H, I, J) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128) or ifNullable<I>(256) or ifNullable<J>(512))

@JvmName("callSuspending11")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, R> SuspendingResolver.call(noinline function: KSuspendFunction11<A, B, C, D, E, F, G, H, I, J, K, R>): R = callReference(function, true, object : TypeOf<(A, B, C, D, E, F, G, H, I, J, K) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128) or ifNullable<I>(256) or ifNullable<J>(512) or ifNullable<K>(1024))

@JvmName("callSuspending12")
public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, reified L, R> SuspendingResolver.call(noinline function: KSuspendFunction12<A, B, C, D, E, F, G, H, I, J, K, L, R>): R = callReference(function, true, object : TypeOf<(A, B, C, D, E, F, G, H, I, J, K, L) -> Any>() {}.javaClass, ifNullable<A>(1) or ifNullable<B>(2) or ifNullable<C>(4) or ifNullable<D>(8) or ifNullable<E>(16) or ifNullable<F>(32) or ifNullable<G>(64) or ifNullable<H>(128) or ifNullable<I>(256) or ifNullable<J>(512) or ifNullable<K>(1024) or ifNullable<L>(2048))
