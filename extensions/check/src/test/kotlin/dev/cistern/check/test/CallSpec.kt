package dev.cistern.check.test

import dev.cistern.container.Resolver
import dev.cistern.dsl.annotations.Named
import dev.cistern.dsl.call
import dev.cistern.dsl.get
import io.kotest.core.spec.style.StringSpec
import io.kotest.matchers.shouldBe

private fun assemble(@Named("replica") database: Database, session: Session?, cache: Cache, size: Int = 3) =
    Service(database, session, cache, size)

private suspend fun assembleLater(resolver: Resolver, vararg sessions: Session) =
    Service(resolver.get<Cache>(), sessions)

private class Assembler {
    fun assemble(@Named("replica") database: Database, size: Int = 3) = Service(database, size)
}

class CallSpec : StringSpec({
    "a reference that is called asks for its parameters as a binding does" {
        errors { single { call(::assemble) } } shouldBe missing("Cache", "Database named \"replica\"")
        errors { single { call(Assembler()::assemble) } } shouldBe missing("Database named \"replica\"")
        clean {
            single<Cache>()
            single<Database>(name = "replica")
            single { call(::assemble) }
        }
    }

    "a resolver is followed into a reference that is called" {
        errors { single { call(::assembleLater) } } shouldBe missing("Cache")
    }
})
