package sample.bank

import java.sql.DriverManager
import java.util.logging.Level
import java.util.logging.Logger

/** Not a data class, whose `toString` would show the password in the URL. */
class Settings(
    val port: Int = 8080,
    val poolSize: Int = 10,
    databaseUrl: String = "jdbc:h2:mem:bank;DB_CLOSE_DELAY=-1",
    val timeoutMillis: Long = 12_000,
) {
    val databaseUrl = keptOpen(databaseUrl.trim())

    init {
        require(port in 0..65535) { "BANK_PORT must be from 0 to 65535, but is $port." }
        require(poolSize in 1..1000) { "BANK_POOL_SIZE must be from 1 to 1000, but is $poolSize." }
        require(timeoutMillis > 0) { "BANK_TIMEOUT_MILLIS must be positive, but is $timeoutMillis." }
        require(hasDriver(this.databaseUrl)) {
            "BANK_DATABASE_URL must be a well-formed jdbc:h2: or jdbc:postgresql: URL."
        }
    }
}

private fun hasDriver(url: String): Boolean {
    // This driver would log a malformed URL, password and all.
    val log = Logger.getLogger("org.postgresql").apply { level = Level.OFF }
    return runCatching { DriverManager.getDriver(url) }.isSuccess.also { log.level = null }
}

/** Left to itself, H2 closes on SIGTERM under the requests that are still finishing. */
private fun keptOpen(url: String): String {
    val decided = listOf("DB_CLOSE_ON_EXIT", "AUTO_SERVER").any { url.contains(it, ignoreCase = true) }
    return if (url.startsWith("jdbc:h2:") && !decided) "$url;DB_CLOSE_ON_EXIT=FALSE" else url
}
