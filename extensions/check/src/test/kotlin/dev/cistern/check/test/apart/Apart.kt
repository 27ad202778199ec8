package dev.cistern.check.test.apart

import dev.cistern.container.Binder
import dev.cistern.container.Bindings
import dev.cistern.container.Container
import dev.cistern.dsl.bindings
import dev.cistern.dsl.getBlocking

/** Is loaded by class loaders of the tests' own. */
class Apart : Bindings {
    override fun configure(binder: Binder) {
        binder.include(bindings { single { get<Int>("kotlin").toString() } })
        binder.single(CharSequence::class.java).using { it.getBlocking<Int>("java").toString() }
    }

    fun handle(app: Container) = app.getBlocking<Int>("call site")
}
