package sample.notes

import io.ktor.http.HttpStatusCode
import kotlinx.serialization.Serializable
import org.jetbrains.exposed.v1.core.ResultRow
import org.jetbrains.exposed.v1.core.Table
import org.jetbrains.exposed.v1.core.and
import org.jetbrains.exposed.v1.core.eq
import org.jetbrains.exposed.v1.exceptions.ExposedSQLException
import org.jetbrains.exposed.v1.jdbc.deleteWhere
import org.jetbrains.exposed.v1.jdbc.insert
import org.jetbrains.exposed.v1.jdbc.selectAll

@Serializable
data class Draft(val title: String, val body: String = "")

@Serializable
data class Note(val id: Long, val title: String, val body: String)

/** The notes of the user who made the call. No method can reach those of another. */
class Notebook(val owner: User, private val storage: Storage) {
    private val owned = NoteTable.ownerId eq owner.id

    suspend fun all(): List<Note> = storage.query {
        NoteTable.selectAll().where(owned).orderBy(NoteTable.id).map { it.toNote() }
    }

    suspend fun find(id: Long): Note? = storage.query {
        NoteTable.selectAll().where(owned and (NoteTable.id eq id)).singleOrNull()?.toNote()
    }

    suspend fun add(draft: Draft): Note = storage.query {
        if (draft.title.length !in 1..MAX_TITLE) {
            throw Refusal(HttpStatusCode.BadRequest, "A title has 1 to $MAX_TITLE characters.")
        }
        try {
            val row = NoteTable.insert {
                it[ownerId] = owner.id
                it[title] = draft.title
                it[body] = draft.body
            }
            Note(row[NoteTable.id], draft.title, draft.body)
        } catch (e: ExposedSQLException) {
            if (e.sqlState != UNIQUE_VIOLATION) throw e
            throw Refusal(HttpStatusCode.Conflict, "You already have a note called ${draft.title}.")
        }
    }

    suspend fun remove(note: Note) {
        storage.query { NoteTable.deleteWhere { owned and (id eq note.id) } }
    }
}

private const val MAX_TITLE = 200
private const val UNIQUE_VIOLATION = "23505"

private object NoteTable : Table("notes") {
    val id = long("id").autoIncrement()
    val ownerId = long("owner_id")
    val title = varchar("title", MAX_TITLE)
    val body = text("body")
}

private fun ResultRow.toNote() = Note(this[NoteTable.id], this[NoteTable.title], this[NoteTable.body])
