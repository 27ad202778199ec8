package sample.notes

import dev.cistern.ktor.cistern
import dev.cistern.ktor.inject
import io.ktor.http.HttpStatusCode
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.auth.authentication
import io.ktor.server.auth.bearer
import io.ktor.server.auth.principal
import io.ktor.server.response.respond
import io.ktor.server.routing.post
import io.ktor.server.routing.routing
import kotlinx.serialization.Serializable
import org.jetbrains.exposed.v1.core.Table
import org.jetbrains.exposed.v1.core.eq
import org.jetbrains.exposed.v1.jdbc.insert
import org.jetbrains.exposed.v1.jdbc.selectAll
import java.security.MessageDigest
import java.util.UUID

fun Application.users() {
    cistern {
        single<Users>()
        scoped<User> { checkNotNull(get<ApplicationCall>().principal()) { "The route is not in authenticate { }." } }
    }
    val users by inject<Users>()

    authentication {
        bearer { authenticate { users.withToken(it.token) } }
    }
    routing {
        post("/users") { call.respond(HttpStatusCode.Created, users.signUp()) }
    }
}

data class User(val id: Long)

@Serializable
class Credentials(val token: String)

/** Makes a random token for each user, and stores only its hash. */
class Users(private val storage: Storage) {
    suspend fun signUp(): Credentials = storage.query {
        val token = UUID.randomUUID().toString()
        UserTable.insert { it[tokenHash] = hash(token) }
        Credentials(token)
    }

    suspend fun withToken(token: String): User? = storage.query {
        val row = UserTable.selectAll().where { UserTable.tokenHash eq hash(token) }.singleOrNull()
        row?.let { User(it[UserTable.id]) }
    }

    private fun hash(token: String) = MessageDigest.getInstance("SHA-256").digest(token.toByteArray()).toHexString()
}

private object UserTable : Table("users") {
    val id = long("id").autoIncrement()
    val tokenHash = varchar("token_hash", 64)
}
