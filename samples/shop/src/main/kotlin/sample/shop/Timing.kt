package sample.shop

import dev.cistern.aop.annotated
import dev.cistern.aop.aspect
import dev.cistern.aop.awaitProceed
import dev.cistern.dsl.bindings
import kotlin.time.TimeSource

@Target(AnnotationTarget.FUNCTION)
annotation class Timed

/** Order 0 lies outside the cache's -100, so hits are timed too. */
fun timing(report: (String) -> Unit) = bindings {
    aspect(annotated<Timed>(), order = 0) { call ->
        val start = TimeSource.Monotonic.markNow()
        try {
            call.awaitProceed()
        } finally {
            report("$call took ${start.elapsedNow().inWholeMilliseconds} ms")
        }
    }
}
