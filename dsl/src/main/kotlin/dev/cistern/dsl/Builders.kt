package dev.cistern.dsl

import dev.cistern.container.Binder
import dev.cistern.container.Bindings
import dev.cistern.container.Condition
import dev.cistern.container.Container
import dev.cistern.container.Definition
import dev.cistern.container.Interop
import dev.cistern.container.Key
import dev.cistern.container.Registry
import dev.cistern.container.internal.Access
import dev.cistern.container.internal.declare.DeclarationSet
import dev.cistern.container.internal.declare.SourceLocation
import kotlinx.coroutines.CoroutineDispatcher
import kotlinx.coroutines.Dispatchers
import kotlinx.coroutines.asExecutor
import kotlin.coroutines.CoroutineContext
import kotlin.time.Duration
import kotlin.time.toJavaDuration

/** Keeps the verbs of a builder out of reach inside a factory. It is for Cistern's own DSL. */
@DslMarker
public annotation class CisternDsl

/** Reusable declarations, of the same type that Java writes. [declare] runs once for each registry that includes them. */
public fun bindings(declare: BindingsBuilder.() -> Unit): Bindings = Bindings { BindingsBuilder(it).declare() }

/**
 * Validates the declarations and returns a container that has made nothing yet. Close it, with [running] or
 * [awaitClose].
 *
 * @param context where singletons and pooled items are made, and background jobs run. A `Job` in it is not adopted, and
 *     its dispatcher stays the caller's.
 * @throws dev.cistern.container.WiringException with every problem that can be known before a factory runs
 */
public fun container(context: CoroutineContext = Dispatchers.IO, declare: ContainerBuilder.() -> Unit): Container {
    lateinit var builder: ContainerBuilder
    val registry = Interop.registry({ builder = ContainerBuilder(it).apply(declare) }, { builder.overrides })
    val settings = Container.builder(registry)
    builder.parallelStart?.let { settings.parallelStart(it.asExecutor()) }
    builder.gracePeriod?.let { settings.gracePeriod(it.toJavaDuration()) }
    builder.closeTimeout?.let { settings.closeTimeout(it.toJavaDuration()) }
    return settings.executor(ContextHost(context)).build()
}

/** A container with these bindings on top of this one's. See [Container.child]. */
public fun Container.childContainer(declare: BindingsBuilder.() -> Unit): Container = child(bindings(declare))

/**
 * The verbs that declare bindings. Each is a property that is called like a function, as in `single(::SqlUsers)`, so
 * that all share one set of overloads and know the line they are used on. A builder belongs to the thread that builds
 * the registry, and refuses use once that is built.
 *
 * Get one from [bindings] or [container]. It is open, and its constructor public, only for Cistern's own extensions.
 */
@CisternDsl
public open class BindingsBuilder(
    /** The Java binder underneath, for libraries that extend it. */
    public val binder: Binder,
) {
    init {
        binder.defaults(BuiltIns)
    }

    /** The binding whose chain of options has last come to `Unit`, and the count of changes at that time. */
    private var lastChain: Binding<*, *>? = null
    private var declaredThen = 0

    /** Binds a value that stays the caller's: Cistern never closes it. */
    public val provide: ProvideVerb get() = ProvideVerb(this)

    /** One instance for the container, made at start unless lazy and closed with the container. */
    public val single: Verb<Kind.Single> get() = Verb(this) { single(it).also { _ -> ownJobsIfScope(it) } }

    /** A new instance for each injection, closed with the scope, singleton or pooled item that it was made for. */
    public val factory: Verb<Kind.Factory> get() = Verb(this) { factory(it) }

    /** One instance for each scope, closed with it. */
    public val scoped: Verb<Kind.Scoped> get() = Verb(this) { scoped(it).also { _ -> ownJobsIfScope(it) } }

    /** Binds `Pool<T>`, closed with the container, and `T` as one lease for each scope that asks. */
    public val pool: Verb<Kind.Pooled> get() = Verb(this) { pool(it) }

    /** Binds a value that is handed in as a scope opens. */
    public val scopeValue: ScopeValueVerb get() = ScopeValueVerb(here())

    /** Binds a key that picks among other bindings each time it is asked for. Only the one picked is made. */
    public val select: SelectVerb get() = SelectVerb(this)

    /** Wraps the instances of a key for all who ask. See [Binder.decorate]. */
    public val decorate: DecorateVerb get() = DecorateVerb(this)

    /** Readies the instances of a key before anybody gets them, such as by a migration. See [Binder.prepare]. */
    public val prepare: PrepareVerb get() = PrepareVerb(here())

    /** Says that these bindings need a key from outside. The container is refused without it. */
    public val requires: KeyVerb get() = here().run { KeyVerb { requires(it) } }

    /** Binds `List<T>` even if nothing is added with [intoList]. */
    public val declareList: KeyVerb get() = here().run { KeyVerb { listOf(it) } }

    /** Binds `Set<T>` even if nothing is added with [intoSet]. */
    public val declareSet: KeyVerb get() = here().run { KeyVerb { setOf(it) } }

    /** Binds `Map<K, V>` even if nothing is added with [intoMap]. */
    public val declareMap: MapVerb get() = MapVerb(here())

    /** Replaces what each binding with a matching key makes by what [process] returns. See [Binder.postProcess]. */
    public fun postProcess(
        order: Int,
        appliesTo: (Key<*>) -> Boolean = { true },
        process: suspend FactoryReceiver.(instance: Any, key: Key<*>) -> Any,
    ): Unit = here().postProcess(appliesTo, order).fromLambda(
        process,
        listOf(keyOf<Any>(), keyOf<Key<*>>()),
        SuspendingCode { resolver, (instance, key) -> FactoryReceiver(resolver).process(instance, key as Key<*>) },
    )

    /** Switches on a profile or feature, for the whole container and its children. */
    public fun activate(profile: Any): Unit = here().activate(profile)

    /** Declares these bindings only if the [profile] is activated. */
    public fun profile(profile: Any, declare: BindingsBuilder.() -> Unit): Unit =
        onlyIf(Condition.profile(profile), declare)

    /** Declares these bindings only if the [condition] holds. */
    public fun onlyIf(condition: Condition, declare: BindingsBuilder.() -> Unit): Unit =
        binder.onlyIf(condition, bindings(declare))

    /** Declares bindings that give way to any other of the same key. */
    public fun defaults(declare: BindingsBuilder.() -> Unit): Unit = binder.defaults(bindings(declare))

    /** Says that scopes named [inner] open inside [outer], whose bindings then may not keep theirs. */
    public fun nest(outer: Any, inner: Any): Unit = binder.nest(outer, inner)

    /** Adds the declarations of [bindings], once, however often they are included. */
    public fun include(bindings: Bindings): Unit = binder.include(bindings)

    // `bind`, `taking` and `intoList` return Unit, and programs rely on that. So the options that may follow them are
    // declared on Unit, and refused if anything else has been declared in between.

    /** After `bind`, gives that binding the key of one more supertype. The registry checks that [S] is one. */
    public inline fun <reified S : Any> Unit.bind(): Unit = bindAgain(keyOf<S>())

    /** After `bind`, as [Binding.dependsOn]. */
    public inline fun <reified D : Any> Unit.dependsOn(name: Any? = null): Unit = dependsOnAfterBind(keyOf<D>(name))

    /** After `bind`, makes that singleton when it is first needed. */
    public fun Unit.lazy(): Unit = afterBind("lazy") { recipeFor<Definition<*>>("lazy")?.lazy() }

    /** After `bind`, keeps that scoped binding in the nearest scope of this name. See [Definition.per]. */
    public fun Unit.per(scope: Any): Unit = afterBind("per") { recipeFor<Definition<*>>("per")?.per(scope) }

    @PublishedApi
    internal fun bindAgain(supertype: Key<*>): Unit = afterBind("bind") {
        if (fits(key.type(), supertype.type())) {
            bindAs(supertype)
        } else {
            val what = "$key is bound as $supertype, which is not a supertype of it."
            binder.problem(supertype.under(key.name()), what, "Remove that bind.")
        }
    }

    @PublishedApi
    internal fun dependsOnAfterBind(key: Key<*>): Unit = afterBind("dependsOn") { dependsOn(key) }

    internal fun chainMayGoOn(binding: Binding<*, *>) {
        lastChain = binding
        declaredThen = declarations.changes
    }

    @Suppress("ThrowingExceptionsWithoutMessageOrCause") // Only its stack is wanted.
    private fun afterBind(option: String, set: Binding<*, *>.() -> Unit) {
        val binding = lastChain.takeIf { declaredThen == declarations.changes }
        if (binding == null) {
            val what = "$option is called on something that is not a binding (${SourceLocation(Throwable())})."
            binder.problem(null, what, "Call it on what a verb such as single gives, or right after bind.")
        } else {
            chainMayGoOn(binding.apply(set))
        }
    }

    private val declarations get() = Access.get().declarationsOf(binder) as DeclarationSet

    @Suppress("ThrowingExceptionsWithoutMessageOrCause") // Only its stack is wanted.
    internal fun here(): Binder = binder.declaredAt(Throwable())
}

/** Declares the bindings and settings of a [container]. */
public class ContainerBuilder internal constructor(binder: Binder) : BindingsBuilder(binder) {
    internal val overrides = mutableListOf<Bindings>()

    /** See [Container.Builder.gracePeriod]. It passes in the time of the container's context, which may be virtual. */
    public var gracePeriod: Duration? = null

    /** See [Container.Builder.closeTimeout]. */
    public var closeTimeout: Duration? = null

    /** Where start runs independent blocking constructors in parallel. See [Container.Builder.parallelStart]. */
    public var parallelStart: CoroutineDispatcher? = null

    /** Replaces the bindings that have the same keys, as [Registry.overriddenBy] does. A later call wins. */
    public fun overrides(bindings: Bindings) {
        overrides += bindings
    }

    /** Replaces the bindings that have the same keys, as [Registry.overriddenBy] does. A later call wins. */
    public fun overrides(declare: BindingsBuilder.() -> Unit): Unit = overrides(bindings(declare))
}

/** Makes the overrides of this block strict: one that replaces nothing is an error. See [Binder.strictOverrides]. */
public fun BindingsBuilder.strictOverrides(): Unit = binder.strictOverrides()

/** Keeps start from making what only the replaced bindings needed. See [Binder.dropUnusedSingletons]. */
public fun BindingsBuilder.dropUnusedSingletons(): Unit = binder.dropUnusedSingletons()
