package sample.notes

import dev.cistern.dsl.onClose
import dev.cistern.ktor.cistern
import dev.cistern.ktor.get
import io.ktor.http.HttpStatusCode
import io.ktor.server.application.Application
import io.ktor.server.application.ApplicationCall
import io.ktor.server.application.log
import io.ktor.server.auth.authenticate
import io.ktor.server.request.receive
import io.ktor.server.response.respond
import io.ktor.server.routing.delete
import io.ktor.server.routing.get
import io.ktor.server.routing.post
import io.ktor.server.routing.route
import io.ktor.server.routing.routing

fun Application.notes() {
    cistern {
        scoped<Notebook>().onClose { notebook, outcome ->
            if (!outcome.isSuccess) log.info("Nothing was saved for user {}", notebook.owner.id)
        }
        // The note that the path names.
        scoped<Note> {
            val id = get<ApplicationCall>().parameters["id"]?.toLongOrNull()
            id?.let { get<Notebook>().find(it) } ?: throw Refusal(HttpStatusCode.NotFound, "You have no such note.")
        }
    }
    routing {
        authenticate {
            route("/notes") {
                get { call.respond(call.get<Notebook>().all()) }
                get("/{id}") { call.respond(call.get<Note>()) }
                post { call.respond(HttpStatusCode.Created, call.get<Notebook>().add(call.receive())) }
                // The call is one transaction, so this saves all the drafts or none.
                post("/import") {
                    val notebook = call.get<Notebook>()
                    call.respond(HttpStatusCode.Created, call.receive<List<Draft>>().map { notebook.add(it) })
                }
                delete("/{id}") {
                    call.get<Notebook>().remove(call.get<Note>())
                    call.respond(HttpStatusCode.NoContent)
                }
            }
        }
    }
}
