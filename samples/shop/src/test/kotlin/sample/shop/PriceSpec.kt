package sample.shop

import io.kotest.core.spec.style.FunSpec
import io.kotest.engine.spec.tempdir
import io.kotest.engine.spec.tempfile
import io.kotest.matchers.collections.shouldBeEmpty
import io.kotest.matchers.file.shouldExist
import io.kotest.matchers.shouldBe
import io.kotest.matchers.string.shouldContain
import io.kotest.matchers.string.shouldMatch
import java.io.File
import java.sql.DriverManager
import java.util.concurrent.CopyOnWriteArrayList
import kotlin.time.Duration
import kotlin.time.Duration.Companion.milliseconds

private class Run(val code: Int, val out: List<String>, val err: List<String>)

private suspend fun shop(
    environment: Map<String, String>,
    vararg args: String,
    pricingTime: Duration = 10.milliseconds,
): Run {
    val out = CopyOnWriteArrayList<String>()
    val err = CopyOnWriteArrayList<String>()
    return Run(dispatch(args.asList(), Surroundings(environment, out::add, err::add, pricingTime)), out, err)
}

private fun data(folder: File) = mapOf("SHOP_DATA" to folder.path)

private fun Run.shouldPriceTheApple() = apply {
    out shouldBe listOf("apple costs 0.60 EUR")
    code shouldBe 0
}

class PriceSpec : FunSpec({
    test("the next run gives the same price without computing it, and both are timed") {
        val data = data(tempdir())
        val first = shop(data, "price", "apple")
        val next = shop(data, "price", "Apple", pricingTime = Duration.INFINITE)

        listOf(first, next).forEach {
            it.shouldPriceTheApple().err.single() shouldMatch """.*Prices\.of.* took \d+ ms"""
        }
        shop(data, "price", "tea").out shouldBe listOf("tea costs 3.90 EUR")
    }

    test("with SHOP_DATA blank the data goes to the user's cache directory") {
        val caches = tempdir()
        shop(mapOf("SHOP_DATA" to "", "XDG_CACHE_HOME" to caches.path), "price", "apple").shouldPriceTheApple()

        caches.resolve("cistern-shop/cache.sqlite").shouldExist()
    }

    test("an unknown item is refused with the choices") {
        val run = shop(data(tempdir()), "price", "anvil")

        run.code shouldBe 1
        run.out.shouldBeEmpty()
        run.err shouldBe listOf("The shop does not sell \"anvil\". It sells apple, bread, cheese, pear, tea.")
    }

    test("wrong usage says what is wrong and lists the commands") {
        mapOf(
            listOf<String>() to "No command was named.",
            listOf("prise", "apple") to "There is no command named \"prise\".",
            listOf("price") to "price takes one item",
            listOf("price", "apple", "pear") to "price takes one item",
        ).forEach { (args, reason) ->
            val run = shop(data(tempdir()), *args.toTypedArray())

            run.code shouldBe 2
            run.out.shouldBeEmpty()
            run.err.first() shouldContain reason
            run.err.joinToString("\n") shouldContain "shop price ITEM"
        }
    }

    test("a data folder that cannot be used is reported once, and the price is still given") {
        mapOf(
            tempfile() to "is not a folder",
            tempdir().apply { resolve("cache.sqlite").writeText("notes ".repeat(1000)) } to "not a database",
            File("a\u0000b") to "no path",
        ).forEach { (folder, reason) ->
            val complaint = shop(data(folder), "price", "apple").shouldPriceTheApple().err.single { " took " !in it }

            complaint.shouldContain(reason).shouldContain("SHOP_DATA")
        }
    }

    test("a corrupt entry is reported, and replaced") {
        val folder = tempdir()
        shop(data(folder), "price", "apple")
        DriverManager.getConnection("jdbc:sqlite:${folder.resolve("cache.sqlite").toURI()}").use {
            it.createStatement().executeUpdate("update cistern_cache set entry = x'00'") shouldBe 1
        }

        shop(data(folder), "price", "apple").shouldPriceTheApple().err.single { " took " !in it } shouldContain "entry"
        shop(data(folder), "price", "apple", pricingTime = Duration.INFINITE).shouldPriceTheApple()
    }
})
