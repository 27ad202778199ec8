package dev.cistern.ktor

import dev.cistern.container.Key
import dev.cistern.container.internal.Access
import dev.cistern.dsl.keyOf
import io.ktor.server.application.Application
import io.ktor.server.routing.Route
import io.ktor.server.routing.application
import kotlin.properties.ReadOnlyProperty
import kotlin.reflect.KProperty

/**
 * A property that gives the instance for [T] under [name] from this application's container: `val orders by
 * inject<Orders>()`. It is resolved when it is read, so it sees every module's bindings and overrides, and a read blocks
 * if the instance is yet to be made. A factory binding is made once for the property.
 *
 * The application does not start if nothing provides [T], or if [T] needs a scope: use [get] on the call for that.
 * Reading the property while modules load builds the container, after which no module can add to it.
 */
public inline fun <reified T : Any> Application.inject(name: Any? = null): ReadOnlyProperty<Any?, T> =
    injected(keyOf<T>(name))

/** As on the route's application. */
public inline fun <reified T : Any> Route.inject(name: Any? = null): ReadOnlyProperty<Any?, T> =
    application.injected(keyOf<T>(name))

@PublishedApi
internal fun <T : Any> Application.injected(key: Key<T>): ReadOnlyProperty<Any?, T> {
    val place = placeOfCaller()
    val wiring = hostedWiring()
    wiring.expect(Access.Kept(key, "injected at  $place", "Ask for it in the handler, with call.get."))
    return Injected(wiring, key, place)
}

/** An inlined call has a line beyond the end of its file, so the function is named in its place. */
private fun placeOfCaller(): String = StackWalker.getInstance().walk { frames ->
    frames.filter { it.className != "dev.cistern.ktor.InjectKt" }.findFirst()
}.map { "${it.methodName.substringBefore('$')} in ${it.fileName}" }.orElse("unknown source")

private class Injected<T : Any>(wiring: Wiring, key: Key<T>, place: String) : ReadOnlyProperty<Any?, T> {
    private val source: () -> T by lazy {
        val container = wiring.checked(" It was built to read the $key that $place injects.")
        // A singleton is looked up each time, since it may be reset.
        if (Access.get().isContainerWide(container, key)) {
            ({ container.get(key) })
        } else {
            val made = container.get(key)
            if (made is AutoCloseable) {
                wiring.warnings.once(
                    "The $key that $place injects is no singleton, so nobody closes it if it was made for that " +
                        "property. Bind it with single, or ask for it with call.get.",
                )
            }
            ({ made })
        }
    }

    override fun getValue(thisRef: Any?, property: KProperty<*>): T = source()
}
