package sample.shop

import kotlin.time.Duration
import kotlin.time.Duration.Companion.seconds

class Command(
    val name: String,
    val parameters: String,
    val summary: String,
    val run: suspend Surroundings.(args: List<String>) -> Unit,
)

/** What a command takes from its process, and a test replaces. Results go to [out], and all else to [err]. */
class Surroundings(
    val environment: Map<String, String> = System.getenv(),
    val out: (String) -> Unit = System.out::println,
    val err: (String) -> Unit = System.err::println,
    val pricingTime: Duration = 2.seconds,
)

/** The command line makes no sense. */
class UsageException(override val message: String, cause: Throwable? = null) : Exception(message, cause)

/** The shop understood, but cannot do it. */
class Refusal(override val message: String, cause: Throwable? = null) : Exception(message, cause)
