package sample.shop

import java.util.logging.Handler
import java.util.logging.LogRecord
import java.util.logging.Logger

/** While [block] runs, what the logger of this [name] reports becomes one line each, without a stack trace. */
suspend fun Surroundings.withPlainLog(
    name: String,
    line: (LogRecord) -> String = LogRecord::getMessage,
    block: suspend () -> Unit,
) {
    val log = Logger.getLogger(name)
    val lines = object : Handler() {
        override fun publish(record: LogRecord) = err(line(record))

        override fun flush() = Unit

        override fun close() = Unit
    }
    log.useParentHandlers = false
    log.addHandler(lines)
    try {
        block()
    } finally {
        log.removeHandler(lines)
    }
}
