package dev.cistern.cache

import dev.cistern.dsl.keyOf
import kotlinx.coroutines.future.await
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** See [CacheBuilder.storeTimeout]. */
public fun CacheBuilder.storeTimeout(timeout: Duration): CacheBuilder = storeTimeout(timeout.toJavaDuration())

/** The function of this name, with results of type [T]. See [Cache.memo]. */
public inline fun <reified T : Any> Cache.memo(name: String): Memo<T> = memo(name, keyOf<T>())

/** This function with a result that may be null. */
@Suppress("UNCHECKED_CAST")
public fun <T : Any> Memo<T>.nullable(): Memo<T?> = this as Memo<T?>

/** See [Memo.expiry]. */
public fun <T> Memo<T>.expiry(expiry: Duration): Memo<T> = expiry(expiry.toJavaDuration())

/** As [Memo.get], without blocking. The computation runs in the caller's context, and is cancelled with it. */
@Suppress("UNCHECKED_CAST")
public suspend fun <T> Memo<T>.await(vararg arguments: Any?, computation: suspend () -> T): T =
    engine.await(CachedFunction.asGiven(arguments), emptyList(), computation) as T

/** The [Cached] methods of [T] that have this name. See [Cache.method]. */
public inline fun <reified T : Any> Cache.method(name: String): CachedFunction = method(T::class.java, name)

/** As [CachedFunction.invalidate], without blocking. Cancellation ends the wait but not the removal. */
public suspend fun CachedFunction.awaitInvalidate(vararg arguments: Any?) {
    invalidateAsync(*arguments).await()
}

/** As [CachedFunction.invalidateAll], without blocking. Cancellation ends the wait but not the removal. */
public suspend fun CachedFunction.awaitInvalidateAll() {
    invalidateAllAsync().await()
}
