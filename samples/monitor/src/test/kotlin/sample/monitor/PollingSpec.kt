package sample.monitor

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldContain
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldMatch
import io.kotest.matchers.string.shouldNotContain
import kotlinx.coroutines.flow.first
import kotlinx.coroutines.flow.take
import java.util.concurrent.atomic.AtomicInteger
import kotlin.time.Duration.Companion.hours
import kotlin.time.Duration.Companion.milliseconds

class PollingSpec : FunSpec({
    val often = 20.milliseconds

    test("each answer is logged as it came, with no retry or redirect, and polling outlives a failure") {
        val polls = AtomicInteger()
        val site = autoClose(Site {
            when (polls.incrementAndGet()) {
                1 -> reply(503)
                2 -> close()
                3 -> reply(302, "Location: /elsewhere")
                else -> reply(200)
            }
        })

        watching(Endpoint("${site.url}/health", timeout = 1.hours, every = often)) { log ->
            listOf("answered 503", "failed with \\w+", "answered 302", "answered 200").forEach { result ->
                log.first() shouldMatch "GET ${site.url}/health $result in \\d+ ms"
            }
        }
    }

    test("an endless body is not waited for, and its connection is dropped") {
        val site = autoClose(Site {
            reply(200, "Content-Type: text/plain")
            while (true) getOutputStream().write(ByteArray(1024))
        })

        watching(Endpoint(site.url, timeout = 1.hours, every = 1.hours)) { log ->
            log.first() shouldContain "answered 200"
            site.ended.receive()
        }
    }

    test("a silent endpoint times out, loses its connection and is polled again") {
        val site = autoClose(Site { staySilent() })

        watching(Endpoint(site.url, timeout = 100.milliseconds, every = often)) { log ->
            repeat(2) {
                log.first() shouldContain "timed out"
                site.ended.receive()
            }
        }
    }

    test("silent endpoints hold up no other, even on the same server") {
        val polls = AtomicInteger()
        val site = autoClose(Site { if (polls.incrementAndGet() <= 30) staySilent() else reply(200) })

        watching(*Array(31) { Endpoint(site.url, timeout = 1.hours, every = often) }) { log ->
            log.take(3).collect { it shouldContain "answered 200" }
        }
    }

    test("secrets in a URL reach the server and not the log") {
        val site = autoClose(Site { close() })
        val target = "/hooks/secret-0123456789abcdef/run;id=secret?code=secret%2F1"

        watching(Endpoint(site.url.replace("//", "//me:secret@") + target, Method.POST, 1.hours)) { log ->
            log.first().shouldContain("POST ${site.url}/hooks/***/run*** failed").shouldNotContain("secret")
            val request = site.requests.receive()
            request.first() shouldBe "POST $target HTTP/1.1"
            request shouldContain "Authorization: Basic bWU6c2VjcmV0"
        }
    }
})
