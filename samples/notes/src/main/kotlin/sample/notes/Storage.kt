package sample.notes

import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.transaction
import dev.cistern.jdbc.transactionPerScope
import dev.cistern.ktor.cistern
import io.ktor.server.application.Application
import io.ktor.server.config.tryGetString
import org.flywaydb.core.Flyway
import org.jetbrains.exposed.v1.core.DatabaseConfig
import org.jetbrains.exposed.v1.jdbc.Database
import org.jetbrains.exposed.v1.jdbc.transactions.TransactionManager
import org.jetbrains.exposed.v1.jdbc.transactions.transaction
import javax.sql.DataSource
import kotlin.time.Duration.Companion.seconds

fun Application.storage() {
    val config = environment.config.config("database")
    cistern {
        dataSource(config.property("url").getString()) {
            config.tryGetString("user")?.let(::username)
            config.tryGetString("password")?.let(::password)
            transactionPerScope(10.seconds)
        }
        // Nothing gets the data source until this has run.
        prepare<DataSource> { Flyway.configure().dataSource(it).load().migrate() }
        single<Storage>()
    }
}

class Storage(private val pool: PooledDataSource) : AutoCloseable {
    // A statement that fails has failed the call's transaction, so a second attempt would be of no use.
    private val exposed = Database.connect(pool, databaseConfig = DatabaseConfig { defaultMaxAttempts = 1 })

    /** Runs Exposed in the call's transaction, on a thread that may block. The wait for a connection holds none. */
    suspend fun <T> query(block: () -> T): T = pool.transaction { transaction(exposed) { block() } }

    override fun close() = TransactionManager.closeAndUnregister(exposed)
}
