package sample.notes

import io.kotest.core.spec.style.FunSpec
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.shouldBe
import io.ktor.client.call.body
import io.ktor.client.request.delete
import io.ktor.client.request.get
import io.ktor.client.request.post
import io.ktor.client.request.setBody
import io.ktor.http.HttpStatusCode
import io.zonky.test.db.postgres.embedded.EmbeddedPostgres

class NotesSpec : FunSpec({
    val postgres by autoClose(lazy { EmbeddedPostgres.start() })
    val databases = mapOf("H2" to ::emptyH2, "PostgreSQL" to { postgres.getJdbcUrl("postgres", "postgres") })

    for ((database, url) in databases) {
        test("on $database, a note is kept until it is deleted") {
            notesApplication(url()) {
                val user = newUser()
                val note = user.post("/notes") { setBody(Draft("Shopping", "Tea")) }.body<Note>()

                user.get("/notes/${note.id}").body<Note>() shouldBe Note(note.id, "Shopping", "Tea")
                user.delete("/notes/${note.id}").status shouldBe HttpStatusCode.NoContent
                user.get("/notes").body<List<Note>>().shouldBeEmpty()
            }
        }

        test("on $database, a user can neither see nor delete the notes of another") {
            notesApplication(url()) {
                val owner = newUser()
                val other = newUser()
                val note = owner.post("/notes") { setBody(Draft("Diary")) }.body<Note>()

                other.get("/notes").body<List<Note>>().shouldBeEmpty()
                other.get("/notes/${note.id}").body<Problem>() shouldBe Problem("You have no such note.")
                other.delete("/notes/${note.id}").status shouldBe HttpStatusCode.NotFound
                owner.get("/notes").body<List<Note>>() shouldBe listOf(note)
            }
        }

        test("on $database, a call that fails undoes what Exposed had already committed in it") {
            notesApplication(url()) {
                val user = newUser()
                suspend fun import(vararg titles: String) =
                    user.post("/notes/import") { setBody(titles.map(::Draft)) }.status

                import("First", "") shouldBe HttpStatusCode.BadRequest
                import("Second", "Second") shouldBe HttpStatusCode.Conflict
                import("Third", "Fourth") shouldBe HttpStatusCode.Created

                user.get("/notes").body<List<Note>>().map { it.title } shouldBe listOf("Third", "Fourth")
            }
        }
    }

    test("a call without a valid token gets 401") {
        notesApplication {
            client.get("/notes").status shouldBe HttpStatusCode.Unauthorized
            clientWith("unknown").get("/notes").status shouldBe HttpStatusCode.Unauthorized
        }
    }
})
