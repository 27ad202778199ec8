package sample.movies;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.params.provider.Arguments.arguments;

import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.logging.Logger;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class CsvMovieFinderTest {
    private static final Movie VOLVER = new Movie("Volver", 2006, "Pedro Almodóvar");
    private static final Movie TEXAS = new Movie("Paris, Texas", 1984, "Wim Wenders");

    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(
            strings = {
                "Volver,2006,Pedro Almodóvar\n\"Paris, Texas\",1984,Wim Wenders",
                "title,year,director\r\nVolver,2006,Pedro Almodóvar\r\n\"Paris, Texas\",1984,Wim Wenders\r\n",
                "Volver;2.006E+03;Pedro Almodóvar\rParis, Texas;1984;Wim Wenders\r",
                "sep=;\r\nVolver;2006,00;Pedro Almodóvar\r\nParis, Texas;1.984;Wim Wenders",
                "Volver,2006.0,Pedro Almodóvar,,\n,,,,\n\n\"Paris,\r\nTexas\",\"1,984\",Wim Wenders,,\n",
                "My films, 2024;;\n\nDIRECTOR; Title ;Year\nPedro Almodóvar;Volver;2006\nWim Wenders;Paris, Texas;1984",
                ",year,title,director,seen\n0,2006,Volver,Pedro Almodóvar,yes\n1,1984,\"Paris, Texas\",Wim Wenders,",
                "Volver , 2006 , Pedro\u00A0Almodo\u0301var\n \"Paris, Texas\" , \"1984\" , Wim Wenders",
                "title|year|director\nVolver|2006|Pedro Almodóvar\ntitle|year|director\nParis, Texas|1984|Wim Wenders",
            })
    void everyLayoutGivesTheSameMovies(String text) throws IOException {
        assertThat(read(text, UTF_8)).containsExactly(VOLVER, TEXAS);
    }

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void unicodeIsReadWithAndWithoutItsMark(Charset charset) throws IOException {
        String text = "Volver\t2006\tPedro Almodóvar\r\nParis, Texas\t1984\tWim Wenders\r\n";

        assertThat(read(text, charset)).containsExactly(VOLVER, TEXAS);
        assertThat(read("\uFEFF" + text, charset)).containsExactly(VOLVER, TEXAS);
    }

    @Test
    void titlesKeepTheirQuotesAndNumbers() throws IOException {
        assertThat(read("1917,2019,Sam Mendes\n\"\"\"Crocodile\"\" Dundee\",1986,Peter Faiman", UTF_8))
                .extracting(Movie::title)
                .containsExactly("1917", "\"Crocodile\" Dundee");
    }

    private List<String> warningsOf(String text, Charset charset, Movie... expected) throws IOException {
        List<String> warnings = new ArrayList<>();
        List<Logger> logs = Stream.of(Decoding.class, CsvMovieFinder.class, AssumedOrder.class)
                .map(type -> Logger.getLogger(type.getName()))
                .toList();
        logs.forEach(log -> log.setFilter(entry -> !warnings.add(entry.getMessage())));
        try {
            assertThat(read(text, charset)).containsExactly(expected);
        } finally {
            logs.forEach(log -> log.setFilter(null));
        }
        return warnings;
    }

    @Test
    void withNoHeaderTheUserIsToldWhichColumnIsTakenForWhich() throws IOException {
        assertThat(warningsOf("Pedro Almodóvar,2006,Volver", UTF_8, new Movie("Pedro Almodóvar", 2006, "Volver")))
                .singleElement()
                .asString()
                .contains(
                        "line 1: there is no header, so \"Pedro Almodóvar\" is taken for a title and \"Volver\" for a director.");
    }

    @Test
    void remakesAreNotTakenForDirectors() throws IOException {
        assertThat(read("King Kong,1976,John Guillermin\nKing Kong,2005,Peter Jackson", UTF_8))
                .hasSize(2);
    }

    @Test
    void aGuessedEncodingAndASkippedLineAreWarnedOf() throws IOException {
        String text = "My films\ntitle,year,director\nVolver,2006,Pedro Almodóvar";

        assertThat(warningsOf(text, Charset.forName("windows-1252"), VOLVER))
                .satisfiesExactly(
                        first -> assertThat(first).endsWith("line 3: not UTF-8, so read as Windows-1252."),
                        second -> assertThat(second).endsWith("line 1: skipped, as it is above the header."));
    }

    @Test
    void anotherCodePageIsRefused() {
        assertThatThrownBy(() -> read("Alien,1979,Ridley Scott\nСталкер,1979,Тарковский", Charset.forName("cp1251")))
                .hasMessageEndingWith("line 2: this is not valid UTF-8. Save the file as CSV in UTF-8.");
    }

    static Stream<Arguments> faults() {
        return Stream.of(
                arguments("\n\n", "is empty"),
                arguments("x".repeat(5_000_001), "larger than the limit of 5 MB"),
                arguments("PK\3\4", "line 1: this has a control character"),
                arguments("Film,Year,By\nA,1999,B", "line 1: expected title, year and director, or a header"),
                arguments("1979,Alien,Ridley Scott", "line 1: expected title, year and director, or a header"),
                arguments(
                        "Ridley Scott,1979,Alien\nRidley Scott,1982,Blade Runner",
                        "first column seems to hold directors"),
                arguments("A,199O,B\nC,1999,D", "line 1: expected title, year and director, or a header"),
                arguments("title,year,director,Year\nA,1999,B,2000", "line 1: the header names a column twice"),
                arguments("\"A\na\",1999,B\n\nC,99,D", "line 4: expected a year such as 1999, but found \"99\""),
                arguments("sep=;\nA;1999;B\nC;1999.5;D", "line 3: expected a year"),
                arguments("A,1999,B\nC,1999", "line 2: the director is missing"),
                arguments("A,1999,Coen, Joel", "line 1: expected 3 cells, but found 4"),
                arguments("A,1999,B\n\"C,1999,D\nE,1999,F", "line 2: a quoted cell does not end"),
                arguments("A,1999,B\nyear,title,director\n1999,C,D", "line 2: expected a year"),
                arguments("A,1999,B;2001;C", "either ',' or ';' could separate the cells"));
    }

    @ParameterizedTest(name = "{1}")
    @MethodSource("faults")
    void aFaultIsNamedWithItsLine(String text, String message) {
        assertThatThrownBy(() -> read(text, UTF_8))
                .isInstanceOf(InputException.class)
                .hasMessageContaining(message);
    }

    private List<Movie> read(String text, Charset charset) throws IOException {
        Path file = Files.writeString(folder.resolve("movies.csv"), text, charset);
        return new CsvMovieFinder(new Location(file.toString())).findAll();
    }
}
