package sample.shop

import org.apache.activemq.artemis.api.core.SimpleString
import org.apache.activemq.artemis.core.config.impl.ConfigurationImpl
import org.apache.activemq.artemis.core.server.ActiveMQServer
import org.apache.activemq.artemis.core.server.ActiveMQServers
import org.apache.activemq.artemis.core.server.JournalType
import org.apache.activemq.artemis.core.settings.impl.AddressSettings
import java.io.IOException
import java.net.InetAddress
import java.net.ServerSocket
import java.nio.channels.FileChannel
import java.nio.file.Files
import java.nio.file.Path
import java.nio.file.StandardOpenOption.CREATE
import java.nio.file.StandardOpenOption.WRITE

private const val HOST = "127.0.0.1"

/** An ActiveMQ Artemis that speaks AMQP and STOMP on one port. It asks for no password, so it is on loopback only. */
class Broker private constructor(private val server: ActiveMQServer, private val claim: FileChannel) : AutoCloseable {
    val port: Int get() = server.remotingService.getAcceptor("shop").actualPort

    override fun close() = claim.use { server.stop() }

    companion object {
        fun start(folder: Path, port: Int): Broker {
            // From JDK 25 on, Artemis cannot otherwise load its journal.
            System.setProperty("io.netty.noUnsafe", "false")
            checkFree(port)
            val broker = Broker(ActiveMQServers.newActiveMQServer(configuration(folder, port), true), claim(folder))
            // Artemis only logs most failures to start.
            var failure: Throwable? = null
            broker.server.registerActivationFailureListener { failure = it }
            runCatching { broker.server.start() }.onFailure { failure = it }
            if (failure != null || !broker.server.isActive) {
                broker.close()
                val reason = failure?.message ?: "it gave no reason"
                throw Refusal("The broker cannot start on port $port with its data in $folder: $reason", failure)
            }
            return broker
        }
    }
}

private fun checkFree(port: Int) = try {
    ServerSocket(port, 1, InetAddress.getByName(HOST)).close()
} catch (e: IOException) {
    throw Refusal("The broker cannot have port $port: ${e.message}. Choose another with --port=N.", e)
}

/** A second Artemis on the same data would wait in silence for the first to end. */
private fun claim(folder: Path): FileChannel = try {
    FileChannel.open(Files.createDirectories(folder).resolve("shop.lock"), CREATE, WRITE).also {
        if (it.tryLock() == null) {
            it.close()
            throw Refusal("Another broker is using $folder. Stop it, or set SHOP_DATA to another folder.")
        }
    }
} catch (e: IOException) {
    throw Refusal("The broker cannot keep its data in $folder (${e.message}). Set SHOP_DATA to another folder.", e)
}

private fun configuration(folder: Path, port: Int) = ConfigurationImpl().apply {
    brokerInstance = folder.toAbsolutePath().toFile()
    isSecurityEnabled = false
    isJMXManagementEnabled = false
    journalType = JournalType.NIO
    journalFileSize = 1 shl 20
    maxDiskUsage = -1
    addAcceptorConfiguration("shop", "tcp://$HOST:$port?protocols=AMQP,STOMP;quietPeriod=0")
    val settings = AddressSettings().apply {
        // A listener's queue must go on collecting events while no process runs the listener.
        setAutoDeleteQueues(false)
        setAutoDeleteAddresses(false)
        // Otherwise the broker drops a message that is rejected unread.
        setDeadLetterAddress(SimpleString.of("DLQ"))
        setAutoCreateDeadLetterResources(true)
    }
    addAddressSetting("#", settings)
}
