package dev.cistern.ktor

import dev.cistern.container.Binder
import dev.cistern.container.Bindings
import dev.cistern.container.Container
import dev.cistern.dsl.BindingsBuilder
import dev.cistern.dsl.bindings
import dev.cistern.dsl.container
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
 * The block of `install(Cistern) { }` runs when the container is first needed, so [overrideBindings] may follow it.
 */
public object Cistern : BaseApplicationPlugin<Application, CisternConfig, Unit> {
    override val key: AttributeKey<Unit> = AttributeKey("Cistern")

    override fun install(pipeline: Application, configure: CisternConfig.() -> Unit) {
        pipeline.host(
            lazy {
                lateinit var config: CisternConfig
                val built = container {
                    config = CisternConfig(binder).apply(configure)
                    binder.defaults(CallBindings)
                    parallelStart = config.parallelStart
                    gracePeriod = config.gracePeriod
                    closeTimeout = config.closeTimeout
                    pipeline.attributes.getOrNull(Overrides)?.forEach { overrides(it) }
                }
                Hosted(built, config.gracePeriod)
            },
        )
    }

    /**
     * The same plugin for an existing [container]: `install(Cistern(container))`. The application takes it over, so it
     * starts and closes it.
     *
     * @param gracePeriod how long calls under way may take to finish when the server stops
     */
    public operator fun invoke(
        container: Container,
        gracePeriod: Duration = DEFAULT_GRACE_PERIOD,
    ): BaseApplicationPlugin<Application, Unit, Unit> {
        require(!gracePeriod.isNegative()) { "gracePeriod must not be negative, but is $gracePeriod." }
        return object : BaseApplicationPlugin<Application, Unit, Unit> {
            override val key = Cistern.key

            override fun install(pipeline: Application, configure: Unit.() -> Unit) {
                pipeline.host(lazyOf(Hosted(container, gracePeriod)))
                check(Overrides !in pipeline.attributes) { TOO_LATE_TO_OVERRIDE }
            }
        }
    }
}

/** Declares the bindings and settings of an application's container. */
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
}

/**
 * This application's container, for work outside a call. The application starts and closes it. The first use builds it.
 *
 * @throws IllegalStateException if [Cistern] is not installed
 */
public val Application.container: Container
    get() = checkNotNull(attributes.getOrNull(Hosted.Key)) { NOT_INSTALLED }.value.container

/**
 * Replaces the bindings with the same keys in this application's `install(Cistern) { }`, which may come before or after
 * this call. It is meant for tests. A later call wins.
 *
 * @throws IllegalStateException if the container exists already
 */
public fun Application.overrideBindings(declare: BindingsBuilder.() -> Unit) {
    check(attributes.getOrNull(Hosted.Key)?.isInitialized() != true) { TOO_LATE_TO_OVERRIDE }
    attributes.put(Overrides, attributes.getOrNull(Overrides).orEmpty() + bindings(declare))
}

private val Overrides = AttributeKey<List<Bindings>>("Cistern.overrides")
private val DEFAULT_GRACE_PERIOD = 10.seconds

internal const val NOT_INSTALLED = "Cistern is not installed in this application. Call install(Cistern) { } first."
private const val TOO_LATE_TO_OVERRIDE = "The container is already built, so its bindings cannot be overridden. " +
    "Call overrideBindings before Application.container is used, or override where an existing container is built."
