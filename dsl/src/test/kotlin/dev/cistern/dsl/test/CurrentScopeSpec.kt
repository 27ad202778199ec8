package dev.cistern.dsl.test

import dev.cistern.container.Current
import dev.cistern.container.WiringException
import dev.cistern.dsl.await
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.dsl.withScope
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.awaitAll
import kotlinx.coroutines.coroutineScope
import kotlinx.coroutines.withContext
import kotlinx.coroutines.yield

private class Controller(val user: Current<Resource>)

class CurrentScopeSpec :
    FunSpec({
        test("a singleton reaches the scope of each coroutine, on whichever thread") {
            val log = Log()
            val app = container {
                scoped { log.open("user") }
                single(::Controller)
            }

            app.running {
                val user = get<Controller>().user
                coroutineScope {
                    List(50) {
                        async(Dispatchers.Default) {
                            app.withScope {
                                val own = get<Resource>()
                                yield()
                                user.await() shouldBe own
                                withContext(Dispatchers.IO) { user.get() } shouldBe own
                            }
                        }
                    }.awaitAll()
                }
                shouldThrow<WiringException> { user.await() }.text shouldContain "outside any scope"
            }

            log.closed.size shouldBe 50
        }
    })
