package dev.cistern.docs.shop

import dev.cistern.check.LambdaChecks
import dev.cistern.dsl.acquireTimeout
import dev.cistern.dsl.annotations.Named
import dev.cistern.dsl.bind
import dev.cistern.dsl.bindings
import dev.cistern.dsl.borrow
import dev.cistern.dsl.container
import dev.cistern.dsl.currentScope
import dev.cistern.dsl.lazy
import dev.cistern.dsl.maxSize
import dev.cistern.dsl.onClose
import dev.cistern.dsl.openBlocking
import dev.cistern.dsl.reset
import dev.cistern.dsl.running
import dev.cistern.dsl.withScope
import dev.cistern.pool.Pool
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.CoroutineScope
import kotlinx.coroutines.delay
import kotlinx.coroutines.launch
import kotlinx.coroutines.test.runTest
import kotlin.time.Duration.Companion.minutes
import kotlin.time.Duration.Companion.seconds

// example: parameters
class Reports(@Named("replica") val database: Database, val pageSize: Int = 50, val audit: Audit?)

val reporting = bindings {
    single("replica") { Database("replica") }
    single<Reports>()
}
// end

class KotlinPageSpec : FunSpec({
    val url = "db"

    test("the README's example runs") {
        // example: readme
        val app = container {
            include(LambdaChecks.BINDINGS) // so that lambdas are checked too
            provide(Settings(url))
            single(::connect) // suspend fun connect(settings: Settings): Database
            scoped<Users> { SqlUsers(get()) }
            pool<Parser>().maxSize(4)
        }
        val name = app.running { withScope { get<Users>().nameOf(7) } }
        // end
        name shouldBe "user 7 at db"
    }

    // example: reusable
    val storage = bindings {
        single(::connect)
        single(::SqlUsers).bind<Users>()
    }
    // end

    test("bindings are declared and used") {
        // example: declare
        val app = container {
            include(storage)
            provide(Settings(url))
            provide("greeting", "hello")
            single { Cache(get()) }.lazy()
            single("replica") { connect(get()) }
            factory<Mailer>()
            scoped { Audit() }.onClose { audit, outcome -> audit.flush(outcome.isSuccess) }
            pool { Parser() }.maxSize(4).acquireTimeout(2.seconds).reset { it.clear() }
        }
        // end
        // example: use
        val audit = app.running {
            get<Pool<Parser>>().borrow { it.parse("text") }
            withScope {
                launch { currentScope().get<Audit>().lines += get<String>("greeting") }
                get<Audit>()
            }
        }
        // end
        audit.lines shouldBe listOf("hello", "success true")
    }

    test("a parameter gets its binding, its default or null") {
        container { include(reporting) }.running {
            get<Reports>().run { listOf(database.url, pageSize, audit) } shouldBe listOf("replica", 50, null)
        }
    }

    test("a background job runs under virtual time") {
        // example: jobs
        val caching = bindings {
            single {
                val cache = Cache(get())
                get<CoroutineScope>().launch {
                    while (true) {
                        delay(1.minutes)
                        cache.refresh()
                    }
                }
                cache
            }
        }
        // end
        // example: test
        runTest {
            container(coroutineContext) {
                include(caching)
                provide(Users { "Ada" })
            }.running {
                delay(150.seconds)
                get<Cache>().refreshes shouldBe 2
            }
        }
        // end
    }

    test("a blocking resource is opened safely") {
        lateinit var database: Database
        container {
            // example: open
            scoped { openBlocking { Database(url) } }
            // end
        }.running { database = withScope { get() } }
        database.open shouldBe false
    }
})
