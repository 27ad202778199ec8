import dev.cistern.dsl.container
import dev.cistern.dsl.get
import dev.cistern.dsl.running
import kotlinx.coroutines.runBlocking

class Greeter(val greeting: String = "hello")

fun main() = runBlocking {
    container { single<Greeter>() }.running { check(get<Greeter>().greeting == "hello") }
    println("  ok      the DSL alone, on Kotlin ${KotlinVersion.CURRENT}")
}
