package dev.cistern.benchmarks

import dev.cistern.container.Binder
import dev.cistern.container.Bindings
import dev.cistern.dsl.bindings

/** What [CheckingCost] copies. */
class KotlinModule00000 : Bindings {
    override fun configure(binder: Binder) = binder.include(
        bindings {
            single<Any>("a00000") { listOf(get<String>(), get<List<String>>()) }
            single<Any>("b00000") { listOf(get<Any>("a00000"), get<String>()) }
            factory<Any>("c00000") { listOf(get<Any>("b00000"), getOrNull<Long>()) }
            scoped<Any>("d00000") { listOf(get<Any>("c00000"), get<String>()) }
            scoped<Any>("e00000") { listOf(get<Any>("d00000"), get<String>()) }
        },
    )
}
