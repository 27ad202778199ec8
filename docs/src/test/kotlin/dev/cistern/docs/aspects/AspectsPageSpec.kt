package dev.cistern.docs.aspects

import dev.cistern.aop.Call
import dev.cistern.aop.ExceptionHandlers
import dev.cistern.aop.Exclusive
import dev.cistern.aop.MutualExclusion
import dev.cistern.aop.Pointcut
import dev.cistern.aop.SuspendingAdvice
import dev.cistern.aop.Transactional
import dev.cistern.aop.Transactions
import dev.cistern.aop.and
import dev.cistern.aop.annotated
import dev.cistern.aop.aspect
import dev.cistern.aop.awaitProceed
import dev.cistern.aop.exceptionHandler
import dev.cistern.aop.within
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.jdbc.dataSource
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldStartWith
import kotlinx.coroutines.withTimeout
import java.io.FileNotFoundException
import java.io.IOException
import java.io.UncheckedIOException
import java.sql.Connection
import javax.sql.DataSource
import kotlin.time.Duration.Companion.seconds
import kotlin.time.measureTimedValue

annotation class Timed

class Log(val lines: MutableList<String> = mutableListOf()) {
    fun write(line: String) = lines.add(line)
}

open class Prices {
    @Timed
    open suspend fun of(find: () -> Long) = find()
}

class Timing(private val log: Log) : SuspendingAdvice {
    override suspend fun advise(call: Call): Any? {
        val (result, time) = measureTimedValue { call.awaitProceed() }
        log.write("$call took $time")
        return result
    }
}

@Transactional
open class Orders(private val database: DataSource) {
    @Exclusive
    open suspend fun add(item: String) = database.connection.use { it.insertOrder(item) }
}

/** Gives whether that happened in a transaction. */
private fun Connection.insertOrder(item: String) = prepareStatement("insert into orders values (?)").use {
    it.setString(1, item)
    it.executeUpdate() == 1 && hasUncommittedChanges()
}

private fun Connection.hasUncommittedChanges() = createStatement().use {
    it.executeQuery("select transaction_id()").run { next() && getString(1) != null }
}

class AspectsPageSpec : FunSpec({
    test("timing") {
        val log = Log()
        container {
            provide(log)
            single(::Prices)
            single(::Timing)
            aspect<Timing>(annotated<Timed>())
            aspect(within<Prices>() and Pointcut.asynchronous(), order = 1) { call ->
                withTimeout(2.seconds) { call.awaitProceed() }
            }
        }.running { get<Prices>().of { 3 } } shouldBe 3
        log.lines.single() shouldStartWith "Prices.of took "
    }

    test("ready advice") {
        container {
            dataSource("jdbc:h2:mem:;INIT=create table orders (item varchar)")
            include(Transactions.BINDINGS)
            include(MutualExclusion.BINDINGS)
            single(::Orders)
        }.running { get<Orders>().add("tea") } shouldBe true
    }

    test("exception handlers") {
        val log = Log()
        container {
            single(::Prices)
            exceptionHandler<FileNotFoundException> { _, _ -> 0L } // recovers
            exceptionHandler<IOException> { failure, _ -> throw UncheckedIOException(failure) } // translates
            exceptionHandler<Exception> { failure, source ->
                log.write("$source failed")
                throw failure // passes on
            }
            aspect<ExceptionHandlers>(within<Prices>())
        }.running {
            get<Prices>().of { throw FileNotFoundException() } shouldBe 0
            shouldThrow<UncheckedIOException> { get<Prices>().of { throw IOException() } }
            shouldThrow<IllegalStateException> { get<Prices>().of { error("no") } }
        }
        log.lines shouldBe listOf("Prices.of failed")
    }
})
