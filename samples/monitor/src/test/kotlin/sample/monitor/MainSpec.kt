package sample.monitor

import dev.cistern.config.Config
import dev.cistern.config.ConfigException
import dev.cistern.config.get
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldNotContain
import io.kotest.matchers.string.shouldStartWith

class MainSpec : FunSpec({
    fun file(yaml: String) = tempfile(suffix = ".yaml").apply { writeText(yaml) }.toPath()

    test("SIGTERM stops the jobs, even in mid-request, and then closes the client") {
        val healthy = autoClose(Site { reply(204) })
        val silent = autoClose(Site { staySilent() })
        val config = file(
            """
            monitors:
              - url: ${healthy.url}
                method: head
                every: 1h
                timeout: 1h
              - url: ${silent.url}
                timeout: 1h
            """.trimIndent(),
        )

        MonitorProcess("--config=$config").use { process ->
            process.awaitLine("answered")
            silent.requests.receive()
            process.terminate()

            process.awaitExit() shouldBe 143
            process.output.map { it.substringAfter(' ').substringBefore(" in ") } shouldBe
                listOf("HEAD ${healthy.url} answered 204", "Stopped polling", "Closed the client")
        }
    }

    test("with no file it watches a server of its own") {
        MonitorProcess().use { process ->
            process.awaitLine("/healthy answered 200")
            process.awaitLine("/broken answered 503")
            process.terminate()

            process.awaitExit() shouldBe 143
        }
    }

    test("a bad file ends the process with one line that says where") {
        val config = file("monitors:\n  - url: http://127.0.0.1\n    every: often\n")

        MonitorProcess("--config=$config").use { process ->
            process.awaitExit() shouldBe 1
            process.output.single().shouldStartWith("The monitor cannot start.").shouldContain("$config:3")
        }
    }

    test("a bad value is named, and a URL is not shown") {
        mapOf(
            "" to "at least one endpoint",
            "{method: GET}" to "url is not set",
            "{url: 'ftp://127.0.0.1/hidden'}" to "url must be a well-formed",
            "{url: 'http://127.0.0.1/a b?code=hidden'}" to "url must be a well-formed",
            "{url: 'http://127.0.0.1:65536'}" to "url must be a well-formed",
            "{url: 'http://127.0.0.1', method: FETCH}" to "must be one of GET, HEAD",
            "{url: 'http://127.0.0.1', timeout: -1s}" to "timeout must be more than 0",
            "{url: 'http://127.0.0.1', every: 0}" to "every must be more than 0",
        ).forEach { (entry, reason) ->
            val config = Config.builder().file(file("monitors: [$entry]")).build()

            shouldThrow<ConfigException> { config.get<Settings>() }.message
                .shouldContain(reason)
                .shouldNotContain("hidden")
        }
    }
})
