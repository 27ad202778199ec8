package dev.cistern.docs

import dev.cistern.dsl.container
import dev.cistern.dsl.running
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.acquireTimeout
import dev.cistern.jdbc.dataSource
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import kotlin.time.Duration.Companion.seconds

class JdbcPageSpec : FunSpec({
    test("one line binds a data source") {
        val url = "jdbc:h2:mem:page"

        // example: jdbc-container
        val app = container {
            dataSource(url) {
                maxSize(1)
                acquireTimeout(2.seconds)
            }
        }
        // end

        app.running { get<PooledDataSource>().maxSize() shouldBe 1 }
    }
})
