package dev.cistern.cache.test

import dev.cistern.cache.Cache
import dev.cistern.cache.CacheStore
import dev.cistern.cache.Cached
import dev.cistern.cache.awaitInvalidate
import dev.cistern.cache.method
import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.dataSource
import dev.cistern.jdbc.transaction
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.async
import kotlinx.coroutines.withContext
import java.io.IOException
import java.util.UUID
import javax.sql.DataSource

open class StoredPrices(private val db: PooledDataSource) {
    @Cached
    open suspend fun current(): Int = db.transaction {
        it.createStatement().executeQuery("select price from prices").apply { next() }.getInt(1)
    }
}

class TransactionSpec : FunSpec({
    test("a cached suspending method keeps in step with transactions, on a store in the same database") {
        container {
            dataSource("jdbc:h2:mem:${UUID.randomUUID()}") { maxSize(4) }
            single { CacheStore.jdbc(get<DataSource>()) }
            single { Cache.builder(get()).build() }
            include(Cache.ASPECT)
            single(::StoredPrices)
        }.running {
            val db = get<PooledDataSource>()
            val prices = get<StoredPrices>()
            db.transaction { it.createStatement().execute("create table prices as select 1 as price") }

            shouldThrow<IOException> {
                db.transaction {
                    it.createStatement().execute("update prices set price = 2")
                    withContext(Dispatchers.Default) { prices.current() } shouldBe 2
                    throw IOException()
                }
            }
            prices.current() shouldBe 1

            db.transaction {
                it.createStatement().execute("update prices set price = 3")
                get<Cache>().method<StoredPrices>("current").awaitInvalidate()
                this@running.async { prices.current() }.await() shouldBe 1
            }
            prices.current() shouldBe 3
        }
    }
})
