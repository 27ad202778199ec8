package sample.shop

/** Options of the forms `--name=value` and `--name`. No message quotes a value, which may hold a password. */
class Options(args: List<String>, vararg known: String) {
    private val given = args.groupBy({ it.substringBefore('=') }, { it.substringAfter('=', "") })

    init {
        given.forEach { (name, values) ->
            if (name !in known) {
                val quotable = name.matches(Regex("--[\\w-]+"))
                val problem = if (quotable) "There is no option $name." else "Write an option as --name=value."
                throw UsageException("$problem This command takes only ${known.joinToString(" and ")}.")
            }
            if (values.size > 1) throw UsageException("$name is given more than once.")
        }
    }

    fun value(name: String): String? =
        given[name]?.single()?.trim()?.ifEmpty { throw UsageException("$name needs a value, as in $name=VALUE.") }

    fun port(name: String): Int? = value(name)?.let { text ->
        text.toIntOrNull()?.takeIf { it in 0..65535 }
            ?: throw UsageException("$name takes a number up to 65535, or 0 for any free port.")
    }

    fun flag(name: String): Boolean {
        if (!given[name]?.single().isNullOrEmpty()) throw UsageException("$name takes no value.")
        return name in given
    }
}
