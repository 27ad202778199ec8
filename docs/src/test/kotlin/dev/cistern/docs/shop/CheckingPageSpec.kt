package dev.cistern.docs.shop

import dev.cistern.check.LambdaChecks
import dev.cistern.container.WiringException
import dev.cistern.dsl.bindings
import dev.cistern.dsl.container
import dev.cistern.dsl.getBlocking
import dev.cistern.jdbc.DataSourceBindings
import dev.cistern.jdbc.PooledDataSource
import dev.cistern.jdbc.dataSource
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.string.shouldContain
import java.io.File

class CheckingPageSpec :
    FunSpec({
        test("the page shows the report that its example gives") {
            val refused = shouldThrow<WiringException> {
                // example: check
                container {
                    include(LambdaChecks.BINDINGS)
                    scoped { SqlUsers(get()) }
                }
                // end
            }
            val report = refused.message.orEmpty().replace(Regex("CheckingPageSpec.kt:\\d+"), "App.kt:12")
            File("checking.md").readText() shouldContain "```\n$report\n```"
        }

        test("sound bindings pass strict checks") {
            val storage = bindings {
                for (region in Region.entries) {
                    single(region) { Database(region.name) }
                    single(region) { SqlUsers(get(region)) }
                }
            }
            // example: strict
            val checks = LambdaChecks.BINDINGS.strict().reportingTo { report -> report.warnings().shouldBeEmpty() }
            container {
                include(checks)
                include(storage)
            }.close()
            // end
        }

        test("the function that builds a data source is checked like any lambda") {
            fun withUrlFrom(name: String) = container {
                include(LambdaChecks.BINDINGS.strict())
                provide("url", "jdbc:h2:mem:")
                dataSource("jdbc:h2:mem:")
                include(DataSourceBindings.using("replica") {
                    PooledDataSource.builder(it.getBlocking<String>(name)).build()
                })
            }
            withUrlFrom("url").close()
            shouldThrow<WiringException> { withUrlFrom("other") }.message shouldContain "Nothing provides String named"
        }

        test("a package is named to have its call sites checked") {
            val routes = bindings {
                // example: callSites
                include(LambdaChecks.BINDINGS.callSitesIn("com.example.routes"))
                // end
            }
            shouldThrow<WiringException> {
                container {
                    include(routes)
                    include(LambdaChecks.BINDINGS.strict())
                }
            }.message shouldContain "the package com.example.routes has no classes"
        }
    })
