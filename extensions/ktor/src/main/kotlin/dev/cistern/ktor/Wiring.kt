package dev.cistern.ktor

import dev.cistern.container.Bindings
import dev.cistern.container.Container
import dev.cistern.container.internal.Access
import dev.cistern.dsl.container
import io.ktor.server.application.Application
import io.ktor.server.config.ApplicationConfig
import kotlin.time.Duration

internal class Hosted(val container: Container, val gracePeriod: Duration, val unwrapFailures: Boolean)

internal val Application.wiring: Wiring get() = attributes.computeIfAbsent(Wiring.Key) { Wiring(this) }

/** As [wiring], and from now on the application runs the container. */
internal fun Application.hostedWiring(): Wiring = wiring.also { if (it.becomeHosted()) host(it) }

/** What the modules of one application have said about its container, which is built from that when it is first needed. */
internal class Wiring(private val application: Application) {
    val warnings = Warnings()

    private val blocks = mutableListOf<CisternConfig.() -> Unit>()
    private val overrides = mutableListOf<Bindings>()
    private val unchecked = mutableListOf<Access.Kept>()

    /** Set once nothing more can be declared, to a sentence that says why, or to none. */
    private var closedBecause: String? = null
    private var isBuilding = false
    private var isStarted = false

    @Volatile
    var isHosted = false
        private set

    @Volatile
    var built: Hosted? = null
        private set

    /** True the first time. */
    @Synchronized
    fun becomeHosted(): Boolean = !isHosted.also { isHosted = true }

    @Synchronized
    fun add(block: CisternConfig.() -> Unit) {
        check(closedBecause == null) { TOO_LATE_TO_ADD + closedBecause }
        blocks += block
    }

    @Synchronized
    fun override(bindings: Bindings) {
        check(closedBecause == null) { TOO_LATE_TO_OVERRIDE + closedBecause }
        overrides += bindings
    }

    @Synchronized
    fun adopt(existing: Hosted) {
        check(built == null) { "This application has built a container of its own, so it cannot take another." }
        // Before the refusals, so that the application closes it.
        built = existing
        closedBecause = ""
        check(blocks.isEmpty()) { TOO_LATE_TO_ADD }
        check(overrides.isEmpty()) { TOO_LATE_TO_OVERRIDE }
    }

    /** Has the key checked at start, or now if that is past. */
    @Synchronized
    fun expect(kept: Access.Kept) {
        if (isStarted) Access.get().check(hosted().container, listOf(kept)) else unchecked += kept
    }

    /** The container, once every key that is expected so far has been checked. */
    @Synchronized
    fun checked(why: String = ""): Container = hosted(why).container.also {
        Access.get().check(it, unchecked)
        unchecked.clear()
    }

    fun start() {
        synchronized(this) { checked().also { isStarted = true } }.start()
    }

    /** @param why is told to whoever declares something later, if this call is the one that builds */
    fun hosted(why: String = ""): Hosted = built ?: synchronized(this) {
        if (closedBecause == null) closedBecause = why
        check(!isBuilding) { ASKED_WHILE_BUILDING }
        isBuilding = true
        try {
            built ?: build().also { built = it }
        } finally {
            isBuilding = false
        }
    }

    private fun build(): Hosted {
        lateinit var config: CisternConfig
        val container = container {
            config = CisternConfig(binder)
            blocks.forEach { config.it() }
            binder.defaults(CallBindings)
            binder.defaults {
                it.declaredAt("Ktor").provide(Application::class.java, application)
                it.declaredAt("Ktor").provide(ApplicationConfig::class.java, application.environment.config)
            }
            parallelStart = config.parallelStart
            gracePeriod = config.gracePeriod
            closeTimeout = config.closeTimeout
            this@Wiring.overrides.forEach { overrides(it) }
        }
        return Hosted(container, config.gracePeriod, config.unwrapFailures)
    }

    companion object {
        val Key = attributeKey<Wiring>("Cistern.wiring")
    }
}

private const val ASKED_WHILE_BUILDING = "A cistern { } block reads an injected property or Application.container, " +
    "which needs that very block. Ask inside a factory instead, as in single { Report(get()) }."
private const val TOO_LATE_TO_ADD = "The container is already built, so no bindings can be added to it. " +
    "Call cistern { } before Application.container is used, or add them where an existing container is built."
private const val TOO_LATE_TO_OVERRIDE = "The container is already built, so its bindings cannot be overridden. " +
    "Call overrideBindings before Application.container is used, or override where an existing container is built."
