@file:Suppress("ktlint:standard:max-line-length", "TooManyFunctions")

package dev.cistern.dsl

import kotlin.reflect.KType
import kotlin.reflect.typeOf

@PublishedApi
@Suppress("UNCHECKED_CAST")
internal suspend fun <T> SuspendingResolver.parameter(type: KType): T =
    (if (type.isMarkedNullable) getOrNull(type.toKey(null)) else get(type.toKey(null))) as T

/**
 * Calls a function, plain or suspending, with its parameters resolved, and returns its result. It may have up to twelve,
 * and a nullable one is optional. What it throws is rethrown.
 */
public suspend inline fun <reified A, R> SuspendingResolver.call(function: suspend (A) -> R): R = function(parameter(typeOf<A>()))

public suspend inline fun <reified A, reified B, R> SuspendingResolver.call(function: suspend (A, B) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()))

public suspend inline fun <reified A, reified B, reified C, R> SuspendingResolver.call(function: suspend (A, B, C) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()))

public suspend inline fun <reified A, reified B, reified C, reified D, R> SuspendingResolver.call(function: suspend (A, B, C, D) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()), parameter(typeOf<D>()))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, R> SuspendingResolver.call(function: suspend (A, B, C, D, E) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()), parameter(typeOf<D>()), parameter(typeOf<E>()))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()), parameter(typeOf<D>()), parameter(typeOf<E>()), parameter(typeOf<F>()))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()), parameter(typeOf<D>()), parameter(typeOf<E>()), parameter(typeOf<F>()), parameter(typeOf<G>()))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()), parameter(typeOf<D>()), parameter(typeOf<E>()), parameter(typeOf<F>()), parameter(typeOf<G>()), parameter(typeOf<H>()))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()), parameter(typeOf<D>()), parameter(typeOf<E>()), parameter(typeOf<F>()), parameter(typeOf<G>()), parameter(typeOf<H>()), parameter(typeOf<I>()))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I, J) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()), parameter(typeOf<D>()), parameter(typeOf<E>()), parameter(typeOf<F>()), parameter(typeOf<G>()), parameter(typeOf<H>()), parameter(typeOf<I>()), parameter(typeOf<J>()))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I, J, K) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()), parameter(typeOf<D>()), parameter(typeOf<E>()), parameter(typeOf<F>()), parameter(typeOf<G>()), parameter(typeOf<H>()), parameter(typeOf<I>()), parameter(typeOf<J>()), parameter(typeOf<K>()))

public suspend inline fun <reified A, reified B, reified C, reified D, reified E, reified F, reified G, reified H, reified I, reified J, reified K, reified L, R> SuspendingResolver.call(function: suspend (A, B, C, D, E, F, G, H, I, J, K, L) -> R): R = function(parameter(typeOf<A>()), parameter(typeOf<B>()), parameter(typeOf<C>()), parameter(typeOf<D>()), parameter(typeOf<E>()), parameter(typeOf<F>()), parameter(typeOf<G>()), parameter(typeOf<H>()), parameter(typeOf<I>()), parameter(typeOf<J>()), parameter(typeOf<K>()), parameter(typeOf<L>()))
