package dev.cistern.jdbc.internal.tx

/** The part of [Rules] that needs Kotlin. */
internal object KotlinResults {
    /** Takes a boxed `Result`, or the bare content of a failed one, which a plain method returns to an aspect. */
    @JvmStatic
    fun failureOf(result: Any?): Throwable? = (result as? Result<*> ?: Result.success(result)).exceptionOrNull()
}
