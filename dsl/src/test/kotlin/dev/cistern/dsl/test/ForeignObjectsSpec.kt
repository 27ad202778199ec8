package dev.cistern.dsl.test

import dev.cistern.dsl.awaitStart
import dev.cistern.dsl.container
import dev.cistern.dsl.getBlocking
import dev.cistern.dsl.lazy
import dev.cistern.dsl.running
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.CoroutineStart
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.Job
import kotlinx.coroutines.NonCancellable
import kotlinx.coroutines.SupervisorJob
import kotlinx.coroutines.awaitCancellation
import kotlinx.coroutines.cancelAndJoin
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.isActive
import kotlinx.coroutines.launch
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield

private class Poller(scope: CoroutineScope, log: Log, db: Resource) {
    val job = scope.launch(start = CoroutineStart.UNDISPATCHED) {
        try {
            awaitCancellation()
        } finally {
            withContext(NonCancellable) { yield() }
            log.closed += "job on ${db.name}"
        }
    }
}

/** What users bind from kotlinx.coroutines. */
class ForeignObjectsSpec :
    FunSpec({
        test("the shared dispatchers are left alone") {
            container {
                single { Dispatchers.IO }
                single("cpu") { Dispatchers.Default }
            }.running { }

            withContext(Dispatchers.IO) { withContext(Dispatchers.Default) { "alive" } } shouldBe "alive"
        }

        test("the jobs of a user's scope are cancelled and joined before what they use closes") {
            val log = Log()

            val poller = container {
                provide(log)
                single { CoroutineScope(SupervisorJob()) }
                single { log.open("db") }
                single(::Poller)
            }.running { get<Poller>() }

            poller.job.isCompleted shouldBe true
            log.closed shouldBe listOf("job on db", "db")
        }

        test("that holds in whichever order they were made, also in a scope") {
            val log = Log()
            val app = container {
                provide(log)
                single { CoroutineScope(SupervisorJob()) }.lazy()
                single { log.open("db") }.lazy()
                single(::Poller).lazy()
            }
            val scoped = container {
                provide(log)
                scoped { CoroutineScope(SupervisorJob()) }
                scoped { log.open("tx") }
                scoped(::Poller)
            }

            app.running { get<Poller>() }
            scoped.running { withScope { get<Poller>() } }

            log.closed shouldBe listOf("job on db", "db", "job on tx", "tx")
        }

        test("an outer job and its other children go on") {
            val outer = CoroutineScope(SupervisorJob())
            val other = outer.launch { awaitCancellation() }

            val own = container { single { outer } }.running { get<CoroutineScope>().launch { awaitCancellation() } }

            own.isCompleted shouldBe true
            outer.isActive shouldBe true
            other.isActive shouldBe true
            other.cancelAndJoin()
        }

        test("the scope of a coroutine is left as it is, so that the coroutine can end") {
            val app = coroutineScope { container { single<CoroutineScope> { this@coroutineScope } }.awaitStart() }

            app.getBlocking<CoroutineScope>().isActive shouldBe false
            app.close()
        }

        test("a job may close the scope that it belongs to") {
            container { scoped { CoroutineScope(Dispatchers.Default) } }.use { app ->
                val scope = app.openScope()

                scope.getBlocking<CoroutineScope>().launch { scope.close() }.join()

                shouldThrow<IllegalStateException> { scope.complete() }
            }
        }

        test("a scoped one ends with its scope") {
            container { scoped { CoroutineScope(Job()) } }.running {
                withScope { get<CoroutineScope>().launch { awaitCancellation() } }.isCompleted shouldBe true
            }
        }
    })
