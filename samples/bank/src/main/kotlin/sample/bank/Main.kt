package sample.bank

import dev.cistern.check.LambdaChecks
import dev.cistern.config.Config
import dev.cistern.config.ConfigException
import dev.cistern.config.get
import dev.cistern.container.CreationException
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.TransactionOptions
import dev.cistern.jdbc.acquireTimeout
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.timeout
import dev.cistern.ktor.Cistern
import io.ktor.server.application.Application
import io.ktor.server.application.install
import io.ktor.server.engine.embeddedServer
import io.ktor.server.netty.Netty
import java.net.BindException
import kotlin.system.exitProcess
import kotlin.time.Duration
import kotlin.time.Duration.Companion.milliseconds
import kotlin.time.Duration.Companion.seconds

fun main() {
    try {
        val settings = Config.builder().environment("BANK").build().get<Settings>()
        embeddedServer(Netty, settings.port, host = "127.0.0.1") { bank(settings) }.start(wait = true)
    } catch (e: ConfigException) {
        quit(e.message)
    } catch (e: CreationException) {
        quit(e.message)
    } catch (e: BindException) {
        quit("BANK_PORT cannot be used: ${e.message}")
    }
}

fun Application.bank(settings: Settings, patience: Duration = 10.seconds) {
    install(Cistern) {
        include(LambdaChecks.BINDINGS.strict().callSitesIn("sample.bank"))
        dataSource(settings.databaseUrl) {
            maxSize(settings.poolSize)
            acquireTimeout(patience)
        }
        provide(TransactionOptions.DEFAULT.timeout(settings.timeoutMillis.milliseconds))
        prepare<PooledDataSource> { createSchema(it) }
        single<Ledger>()
        gracePeriod = patience + 5.seconds
    }
    errorsAsJson()
    routes()
}

private fun quit(reason: String?): Nothing {
    System.err.println("The bank cannot start. $reason")
    exitProcess(1)
}
