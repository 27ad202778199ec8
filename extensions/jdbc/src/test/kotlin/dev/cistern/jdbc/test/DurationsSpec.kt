package dev.cistern.jdbc.test

import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.running
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.PooledDataSourceBuilder
import dev.cistern.jdbc.TransactionOptions
import dev.cistern.jdbc.acquireTimeout
import dev.cistern.jdbc.awaitDatabase
import dev.cistern.jdbc.closeTimeout
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.idleTimeout
import dev.cistern.jdbc.keepalive
import dev.cistern.jdbc.leakThreshold
import dev.cistern.jdbc.maxLifetime
import dev.cistern.jdbc.timeout
import dev.cistern.jdbc.transaction
import dev.cistern.jdbc.transactionPerScope
import dev.cistern.jdbc.validationTimeout
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import kotlinx.coroutines.awaitCancellation
import java.sql.SQLTimeoutException
import kotlin.time.Duration
import kotlin.time.Duration.Companion.microseconds
import kotlin.time.Duration.Companion.seconds

class DurationsSpec : FunSpec({
    val url = "jdbc:h2:mem:"

    listOf<Pair<String, PooledDataSourceBuilder.(Duration) -> Unit>>(
        "acquireTimeout must be positive" to { acquireTimeout(it) },
        "validationTimeout must be positive" to { validationTimeout(it) },
        "idleTimeout must not be negative" to { idleTimeout(it) },
        "maxLifetime must not be negative" to { maxLifetime(it) },
        "keepalive must not be negative" to { keepalive(it) },
        "leakThreshold must not be negative" to { leakThreshold(it) },
        "closeTimeout must not be negative" to { closeTimeout(it) },
        "awaitDatabase must not be negative" to { awaitDatabase(it) },
        "timeout must be positive" to { transactionPerScope(it) },
    ).forEach { (rule, set) ->
        test("the time reaches its option: $rule") {
            shouldThrow<IllegalArgumentException> { PooledDataSource.builder(url).set((-2).seconds) }
                .message shouldBe "$rule, but is -2s."
        }

        test("a transaction runs with an infinite time: ${rule.substringBefore(' ')}") {
            container { dataSource(url) { set(Duration.INFINITE) } }.running {
                get<PooledDataSource>().transaction(TransactionOptions.DEFAULT.timeout(Duration.INFINITE)) {
                    it.createStatement().execute("select 1")
                }
            } shouldBe true
        }
    }

    test("a timeout of less than a millisecond is not taken for none") {
        container { dataSource(url) { acquireTimeout(20.seconds) } }.running {
            val options = TransactionOptions.DEFAULT.timeout(250.microseconds)
            shouldThrow<SQLTimeoutException> { get<PooledDataSource>().transaction(options) { awaitCancellation() } }
                .message shouldContain "0.00025s"
        }
    }
})
