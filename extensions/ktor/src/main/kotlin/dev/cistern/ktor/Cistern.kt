package dev.cistern.ktor

import dev.cistern.container.Binder
import dev.cistern.container.Container
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.bindings
import io.ktor.server.application.Application
import io.ktor.server.application.BaseApplicationPlugin
import io.ktor.util.AttributeKey
import kotlinx.coroutines.CoroutineDispatcher
import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds

/**
 * Runs a container with a Ktor application, and gives each call a [scope].
 *
 * The container starts once all modules have loaded and before the server listens; a failure is thrown by the server's
 * `start`. When the server stops, new calls get 503, those under way may finish, and then the container closes.
 *
 * `install(Cistern) { }` does what [cistern] does, but Ktor allows it only once.
 */
public object Cistern : BaseApplicationPlugin<Application, CisternConfig, Unit> {
    override val key: AttributeKey<Unit> = attributeKey("Cistern")

    override fun install(pipeline: Application, configure: CisternConfig.() -> Unit): Unit = pipeline.cistern(configure)

    /**
     * The same plugin for an existing [container]: `install(Cistern(container))`. The application takes it over, so it
     * starts and closes it.
     *
     * @param gracePeriod how long calls under way may take to finish when the server stops
     */
    public operator fun invoke(
        container: Container,
        gracePeriod: Duration = DEFAULT_GRACE_PERIOD,
    ): BaseApplicationPlugin<Application, Unit, Unit> = invoke(container, gracePeriod, unwrapFailures = false)

    /** As the other form, with [CisternConfig.unwrapFailures]. */
    public operator fun invoke(
        container: Container,
        gracePeriod: Duration = DEFAULT_GRACE_PERIOD,
        unwrapFailures: Boolean,
    ): BaseApplicationPlugin<Application, Unit, Unit> {
        require(!gracePeriod.isNegative()) { "gracePeriod must not be negative, but is $gracePeriod." }
        return object : BaseApplicationPlugin<Application, Unit, Unit> {
            override val key = Cistern.key

            override fun install(pipeline: Application, configure: Unit.() -> Unit) =
                pipeline.hostedWiring().adopt(Hosted(container, gracePeriod, unwrapFailures))
        }
    }
}

/**
 * Adds bindings and settings to this application's container, and runs it as [Cistern] does. Any number of modules
 * may call it, in any order. The blocks run, in the order of the calls, when the container is first needed.
 *
 * @throws IllegalStateException if the container exists already
 */
public fun Application.cistern(declare: CisternConfig.() -> Unit): Unit = hostedWiring().add(declare)

/** Declares the bindings and settings of an application's container. Of two blocks that make a setting, the later wins. */
public class CisternConfig internal constructor(binder: Binder) : BindingsBuilder(binder) {
    /**
     * How long calls under way may take to finish when the server stops. It is also the container's
     * [Container.Builder.gracePeriod]. The default is 10 seconds.
     */
    public var gracePeriod: Duration = DEFAULT_GRACE_PERIOD

    /** See [Container.Builder.closeTimeout]. */
    public var closeTimeout: Duration? = null

    /** Where start runs independent blocking constructors in parallel. See [Container.Builder.parallelStart]. */
    public var parallelStart: CoroutineDispatcher? = null

    /**
     * Whether a call that a factory fails ends with what that factory threw, in place of the
     * [dev.cistern.container.CreationException] around it. StatusPages and Ktor's own statuses then go by the cause.
     */
    public var unwrapFailures: Boolean = false
}

/**
 * This application's container, for work outside a call. The application starts and closes it. The first use builds it.
 *
 * @throws IllegalStateException if [Cistern] is not installed
 */
public val Application.container: Container
    get() = checkNotNull(attributes.getOrNull(Wiring.Key)?.takeIf { it.isHosted }) { NOT_INSTALLED }.hosted().container

/**
 * Replaces the bindings with the same keys in this application's [cistern] blocks, which may come before or after this
 * call. It is meant for tests. A later call wins.
 *
 * @throws IllegalStateException if the container exists already
 */
public fun Application.overrideBindings(declare: BindingsBuilder.() -> Unit): Unit = wiring.override(bindings(declare))

private val DEFAULT_GRACE_PERIOD = 10.seconds

internal const val NOT_INSTALLED = "Cistern is not installed in this application. Call install(Cistern) { } first."
