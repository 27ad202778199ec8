package dev.cistern.dsl.test

import dev.cistern.container.WiringException
import dev.cistern.dsl.bindings
import dev.cistern.dsl.container
import dev.cistern.dsl.dropUnusedSingletons
import dev.cistern.dsl.running
import dev.cistern.dsl.strictOverrides
import io.kotest.assertions.throwables.shouldThrow
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.types.shouldBeInstanceOf

private interface Accounts

private class SqlAccounts(val database: Resource) : Accounts

private class FakeAccounts : Accounts

class StrictOverridesSpec :
    FunSpec({
        fun bank(log: Log) = bindings {
            single { log.open("database") }
            single<Resource, Accounts>(::SqlAccounts)
        }

        test("a fake under its own class is refused with the key that was meant") {
            shouldThrow<WiringException> {
                container {
                    include(bank(Log()))
                    overrides {
                        strictOverrides()
                        provide(FakeAccounts())
                    }
                }
            }.text shouldContain "To replace Accounts, bind it under that key."
        }

        test("mocking the one repository opens no database") {
            val log = Log()

            container {
                include(bank(log))
                overrides {
                    dropUnusedSingletons()
                    provide<Accounts>(FakeAccounts())
                }
            }.running { get<Accounts>().shouldBeInstanceOf<FakeAccounts>() }

            log.opened shouldBe emptyList()
        }
    })
