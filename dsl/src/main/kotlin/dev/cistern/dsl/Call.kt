@file:Suppress("ktlint:standard:max-line-length", "TooManyFunctions")

package dev.cistern.dsl

import kotlin.reflect.KType

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal suspend fun <T> SuspendingResolver.parameter(token: Class<*>, nullable: Boolean): T =
    (if (nullable) getOrNull(keyOf<Any>(token, null)) else get(keyOf<Any>(token, null))) as T

/** For code that was compiled against earlier releases. */
@PublishedApi
@Suppress("UNCHECKED_CAST")
internal suspend fun <T> SuspendingResolver.parameter(type: KType): T =
    (if (type.isMarkedNullable) getOrNull(type.toKey(null)) else get(type.toKey(null))) as T

/**
 * Calls a function, plain or suspending, with its parameters resolved, and returns its result. It may have up to twelve,
 * and a nullable one is optional. What it throws is rethrown.
 */
public suspend inline fun <reified A, R> SuspendingResolver.call(function: suspend (A) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A))

public suspend inline fun <reified A, reified B, R> SuspendingResolver.call(function: suspend (A, B) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B))

public suspend inline fun <reified A, reified B, reified C, R> SuspendingResolver.call(function: suspend (A, B, C) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C))

public suspend inline fun <reified A, reified B, reified C, reified D, R> SuspendingResolver.call(function: suspend (A, B, C, D) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C), parameter(object : TypeOf<D>() {}.javaClass, null is D))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, R> SuspendingResolver.call(function: suspend (A, B, C, D, E) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C), parameter(object : TypeOf<D>() {}.javaClass, null is D), parameter(object : TypeOf<E>() {}.javaClass, null is E))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C), parameter(object : TypeOf<D>() {}.javaClass, null is D), parameter(object : TypeOf<E>() {}.javaClass, null is E), parameter(object : TypeOf<F>() {}.javaClass, null is F))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C), parameter(object : TypeOf<D>() {}.javaClass, null is D), parameter(object : TypeOf<E>() {}.javaClass, null is E), parameter(object : TypeOf<F>() {}.javaClass, null is F), parameter(object : TypeOf<G>() {}.javaClass, null is G))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C), parameter(object : TypeOf<D>() {}.javaClass, null is D), parameter(object : TypeOf<E>() {}.javaClass, null is E), parameter(object : TypeOf<F>() {}.javaClass, null is F), parameter(object : TypeOf<G>() {}.javaClass, null is G), parameter(object : TypeOf<H>() {}.javaClass, null is H))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C), parameter(object : TypeOf<D>() {}.javaClass, null is D), parameter(object : TypeOf<E>() {}.javaClass, null is E), parameter(object : TypeOf<F>() {}.javaClass, null is F), parameter(object : TypeOf<G>() {}.javaClass, null is G), parameter(object : TypeOf<H>() {}.javaClass, null is H), parameter(object : TypeOf<I>() {}.javaClass, null is I))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I, J) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C), parameter(object : TypeOf<D>() {}.javaClass, null is D), parameter(object : TypeOf<E>() {}.javaClass, null is E), parameter(object : TypeOf<F>() {}.javaClass, null is F), parameter(object : TypeOf<G>() {}.javaClass, null is G), parameter(object : TypeOf<H>() {}.javaClass, null is H), parameter(object : TypeOf<I>() {}.javaClass, null is I), parameter(object : TypeOf<J>() {}.javaClass, null is J))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I, J, K) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C), parameter(object : TypeOf<D>() {}.javaClass, null is D), parameter(object : TypeOf<E>() {}.javaClass, null is E), parameter(object : TypeOf<F>() {}.javaClass, null is F), parameter(object : TypeOf<G>() {}.javaClass, null is G), parameter(object : TypeOf<H>() {}.javaClass, null is H), parameter(object : TypeOf<I>() {}.javaClass, null is I), parameter(object : TypeOf<J>() {}.javaClass, null is J), parameter(object : TypeOf<K>() {}.javaClass, null is K))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, reified L, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I, J, K, L) -> R): R = function(parameter(object : TypeOf<A>() {}.javaClass, null is A), parameter(object : TypeOf<B>() {}.javaClass, null is B), parameter(object : TypeOf<C>() {}.javaClass, null is C), parameter(object : TypeOf<D>() {}.javaClass, null is D), parameter(object : TypeOf<E>() {}.javaClass, null is E), parameter(object : TypeOf<F>() {}.javaClass, null is F), parameter(object : TypeOf<G>() {}.javaClass, null is G), parameter(object : TypeOf<H>() {}.javaClass, null is H), parameter(object : TypeOf<I>() {}.javaClass, null is I), parameter(object : TypeOf<J>() {}.javaClass, null is J), parameter(object : TypeOf<K>() {}.javaClass, null is K), parameter(object : TypeOf<L>() {}.javaClass, null is L))
