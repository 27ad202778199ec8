package dev.cistern.dsl.test

import dev.cistern.container.Lifespan
import dev.cistern.container.Provider
import dev.cistern.dsl.container
import dev.cistern.dsl.per
import dev.cistern.dsl.scopeOptions
import dev.cistern.dsl.withScope
import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain

private class Form

private class FormReader(val form: Form)

private class Wizard(val reader: FormReader)

private class LateReader(val form: Provider<Form>)

private class LateWizard(val reader: LateReader)

class NestedScopesSpec : FunSpec({
    test("an outer scope's object may not keep an inner one's through a plain scoped binding") {
        for (outer in listOf("session", Lifespan.THREAD)) {
            val text = refusal {
                nest("session", "request")
                scoped(::Form).per("request")
                scoped(::FormReader)
                scoped(::Wizard).per(outer)
            }
            text shouldContain "1 problem"
            text shouldContain "would keep Form, which lives for one \"request\" scope."
            text shouldContain "path  Wizard (here) -> FormReader (here) -> Form (here)"
        }
    }

    test("a singleton above that plain scoped binding is reported once") {
        refusal {
            nest("session", "request")
            scoped(::Form).per("request")
            scoped(::FormReader)
            single(::Wizard)
        } shouldContain "1 problem"
    }

    test("an inner scope's object may keep an outer one's that way") {
        container {
            nest("session", "request")
            scoped(::Form).per("session")
            scoped(::FormReader)
            scoped(::Wizard).per("request")
        }.use { app ->
            app.withScope(scopeOptions("session")) {
                withScope(scopeOptions("request")) { get<Wizard>().reader.form } shouldBe get<Form>()
            }
        }
    }

    test("a provider on the way is no error, since the outer scope's object may never call it") {
        container {
            nest("session", "request")
            scoped(::Form).per("request")
            scoped(::LateReader)
            scoped(::LateWizard).per("session")
        }.use { app -> app.withScope(scopeOptions("session")) { get<LateWizard>() } }
    }
})
