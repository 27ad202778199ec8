package sample.shop

import dev.cistern.cache.Cache
import dev.cistern.cache.CacheFault
import dev.cistern.cache.CacheStore
import dev.cistern.dsl.bindings
import java.nio.file.InvalidPathException
import java.nio.file.Path
import java.util.concurrent.ConcurrentHashMap

/** A cache in the data folder. If that is broken the shop says so, and works without it. */
fun Surroundings.caching() = bindings {
    val reported = ConcurrentHashMap.newKeySet<CacheFault.Kind>()
    single<CacheStore> { openStore() }
    single {
        Cache.builder(get<CacheStore>())
            .namespace("shop")
            .onFault { if (reported.add(it.kind())) err(describe(it)) }
            .build()
    }
    include(Cache.ASPECT)
}

private fun Surroundings.openStore() = try {
    CacheStore.embedded(dataFolder())
} catch (e: InvalidPathException) {
    err("The shop works without its data folder, whose name is no path here: ${e.reason}. Set SHOP_DATA to another.")
    CacheStore.memory()
}

fun Surroundings.dataFolder(): Path {
    fun path(variable: String) = environment[variable]?.takeIf { it.isNotBlank() }?.let { Path.of(it) }
    return path("SHOP_DATA")
        ?: (path("XDG_CACHE_HOME") ?: Path.of(System.getProperty("user.home"), ".cache")).resolve("cistern-shop")
}

private fun Surroundings.describe(fault: CacheFault): String {
    val cause = fault.cause() ?: return fault.message()
    return "The shop works without its data in ${dataFolder()}. If this lasts, delete the cache files there or set " +
        "SHOP_DATA to another folder.\n  ${cause.message}"
}
