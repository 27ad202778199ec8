@file:Suppress("ktlint:standard:max-line-length")

package dev.cistern.dsl

import kotlin.coroutines.intrinsics.suspendCoroutineUninterceptedOrReturn

private typealias X = Any?

/** A way to call a factory function. On the JVM a suspend function is a plain one that takes its continuation last. */
internal interface Invoker {
    /** What a bound reference was taken from. */
    val receiver: Any?

    operator fun invoke(a: Array<out Any?>): Any?

    /** The instance for what [invoke] gave, or resumed its continuation with. */
    fun instanceOf(result: Any?): Any? = result
}

/** Calls a suspend function. The last of the [arguments] is left free for the continuation. */
internal suspend fun Invoker.await(arguments: Array<Any?>): Any? = instanceOf(
    suspendCoroutineUninterceptedOrReturn { continuation ->
        arguments[arguments.size - 1] = continuation
        invoke(arguments)
    },
)

/** Calls a reference as the function that it is, which needs no reflection. */
internal class FunctionCall(val function: Function<*>) : Invoker {
    override val receiver get() = receiverOf(function)

    @Suppress("UNCHECKED_CAST")
    override fun invoke(a: Array<out X>): X = when (a.size) {
        0 -> (function as () -> X)()
        1 -> (function as (X) -> X)(a[0])
        2 -> (function as (X, X) -> X)(a[0], a[1])
        3 -> (function as (X, X, X) -> X)(a[0], a[1], a[2])
        4 -> (function as (X, X, X, X) -> X)(a[0], a[1], a[2], a[3])
        5 -> (function as (X, X, X, X, X) -> X)(a[0], a[1], a[2], a[3], a[4])
        6 -> (function as (X, X, X, X, X, X) -> X)(a[0], a[1], a[2], a[3], a[4], a[5])
        7 -> (function as (X, X, X, X, X, X, X) -> X)(a[0], a[1], a[2], a[3], a[4], a[5], a[6])
        8 -> (function as (X, X, X, X, X, X, X, X) -> X)(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7])
        9 -> (function as (X, X, X, X, X, X, X, X, X) -> X)(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8])
        10 -> (function as (X, X, X, X, X, X, X, X, X, X) -> X)(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9])
        11 -> (function as (X, X, X, X, X, X, X, X, X, X, X) -> X)(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10])
        12 -> (function as (X, X, X, X, X, X, X, X, X, X, X, X) -> X)(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11])
        else -> (function as (X, X, X, X, X, X, X, X, X, X, X, X, X) -> X)(a[0], a[1], a[2], a[3], a[4], a[5], a[6], a[7], a[8], a[9], a[10], a[11], a[12])
    }

    companion object {
        const val MOST_PARAMETERS = 12
    }
}
