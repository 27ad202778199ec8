package dev.cistern.serialization.test

import dev.cistern.cache.Cache
import dev.cistern.cache.CacheStore
import dev.cistern.container.Bindings
import dev.cistern.container.Container
import dev.cistern.container.Key
import dev.cistern.container.Registry
import dev.cistern.events.EventSettings
import dev.cistern.events.Events
import dev.cistern.events.Listener
import dev.cistern.events.Transport
import dev.cistern.services.Channel
import dev.cistern.services.Component
import dev.cistern.services.Discovery
import dev.cistern.services.Interceptor
import dev.cistern.services.Remote
import dev.cistern.services.ServiceServer
import jakarta.ws.rs.POST
import java.time.Duration
import java.time.Instant
import java.util.concurrent.CompletableFuture
import java.util.concurrent.ConcurrentHashMap
import java.util.concurrent.CopyOnWriteArrayList
import java.util.concurrent.TimeUnit

val NO_BINDING = Bindings {}

fun started(vararg bindings: Bindings): Container =
    Container.of(Registry.of({ binder -> bindings.forEach(binder::include) })).start()

/** A store whose entries a test can read and plant. */
class OpenStore(private val memory: CacheStore = CacheStore.memory()) : CacheStore by memory {
    val entries = ConcurrentHashMap<String, ByteArray>()

    override fun read(address: CacheStore.Address, now: Instant) = entries[address.hash()]

    override fun write(address: CacheStore.Address, entry: ByteArray, expiry: Instant?) {
        entries[address.hash()] = entry
    }

    override fun mayBlock() = false
}

fun <R> withCache(bindings: Bindings, store: CacheStore, use: (Cache) -> R): R =
    started(bindings, Cache.bindings("test") { store }).use { use(it.get(Cache::class.java)) }

/** What a second container reads of the result that a first one has stored. */
fun <T : Any> cached(bindings: Bindings, type: Key<T>, value: T, store: CacheStore = OpenStore()): T {
    withCache(bindings, store) { it.memo("f", type).get<Exception>({ value }, 1) }
    return withCache(bindings, store) { it.memo("f", type).get<Exception>({ error("It was not stored.") }, 1) }
}

/** Queues in memory that show what is sent, and take messages from outside. */
class OpenTransport : Transport {
    val sent = CopyOnWriteArrayList<Transport.Message>()
    lateinit var link: Transport.Link

    override fun connect(timeout: Duration): Transport.Link {
        link = Transport.inProcess().connect(timeout)
        return object : Transport.Link by link {
            override fun send(message: Transport.Message) = link.send(message.also(sent::add))
        }
    }
}

fun published(bindings: Bindings, event: Any): Transport.Message {
    val transport = OpenTransport()
    started(bindings, Events.BINDINGS, { it.provide(Transport::class.java, transport) })
        .use { it.get(Events::class.java).publish(event) }
    return transport.sent.single()
}

/** The event that a listener gets, or the reason of the dead letter. */
fun received(bindings: Bindings, type: Class<*>, body: ByteArray, headers: Map<String, String> = emptyMap()): Any {
    val transport = OpenTransport()
    val outcome = CompletableFuture<Any>()
    val listener = Listener.using("test", type) { _, event -> outcome.complete(event) }
    val settings = EventSettings.DEFAULT.onDeadLetter { outcome.complete(it.reason()) }
    return started(bindings, listener, {
        it.provide(Transport::class.java, transport)
        it.provide(EventSettings::class.java, settings)
    }).use {
        transport.link.send(Transport.Message(type.simpleName, headers, body, true))
        outcome.get(20, TimeUnit.SECONDS)
    }
}

fun delivered(sender: Bindings, event: Any, receiver: Bindings = sender): Any =
    published(sender, event).let { received(receiver, event.javaClass, it.body(), it.headers()) }

interface Echo<T> {
    @POST
    fun echo(value: T): T
}

val CHANNELS = listOf(Channel.json(), Channel.messagePack(), Channel.rest())

/** A service that gives back its argument. */
class Echoing<T, S : Echo<T>>(private val service: Class<S>, private val implementation: S) {
    val component: Component = Component.of("test", service)
    val bodies = CopyOnWriteArrayList<ByteArray>()

    val recording = Interceptor { request, next ->
        bodies += request.body()
        next.apply(request).thenApply { response -> response.also { bodies += it.body() } }
    }

    fun <R> served(bindings: Bindings, use: (url: String) -> R): R =
        started(bindings, component, { it.provide(service, implementation) })
            .use { app -> ServiceServer.start(app, 0).use { use(it.url) } }

    fun call(bindings: Bindings, remote: Remote, value: T): T =
        started(bindings, remote.intercept(recording)).use { it.get(service).echo(value) }

    /** The answer on each channel, over a socket. */
    fun answers(client: Bindings, value: T, server: Bindings = client): List<T> =
        served(server) { url -> CHANNELS.map { call(client, component.remote(it).at(url), value) } }

    fun localAnswer(bindings: Bindings, value: T): T {
        val discovery = Discovery.inProcess()
        return started(bindings, component, {
            it.provide(service, implementation)
            it.provide(Discovery::class.java, discovery)
        }).use { call(bindings, component.remote(Channel.local()).via(discovery), value) }
    }
}

inline fun <T, reified S : Echo<T>> echoing(implementation: S) = Echoing(S::class.java, implementation)

fun interface Logins : Echo<Login>

fun interface Mixeds : Echo<Mixed>

fun interface Profiles : Echo<Profile>

fun interface Swaps : Echo<Swapped>

fun ByteArray.text() = toString(Charsets.ISO_8859_1)
