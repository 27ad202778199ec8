package sample.movies;

import java.lang.System.Logger.Level;
import java.util.Collections;
import java.util.List;
import java.util.Locale;

/**
 * Reads CSV as spreadsheets save it. The columns are title, year and director, unless a header gives another order or
 * names more. A missing header is warned of, as are the lines skipped above one. Every other row must be a movie.
 */
final class CsvMovieFinder implements MovieFinder {
    private static final System.Logger LOG = System.getLogger(CsvMovieFinder.class.getName());
    private static final List<String> COLUMNS = List.of("title", "year", "director");
    private static final int MAX_ROWS_ABOVE_HEADER = 20;

    private final Location file;

    CsvMovieFinder(Location file) {
        this.file = file;
    }

    @Override
    public List<Movie> findAll() {
        List<Row> rows = Row.split(file.read(), file.path());
        if (rows.isEmpty()) {
            throw new InputException(file.path() + " is empty.");
        }
        int header = headerOf(rows);
        if (header < 0 && !Movie.isYear(rows.get(0).cell(1))) {
            throw new InputException(
                    "%s: expected title, year and director, or a header with these names, but found %.80s."
                            .formatted(rows.get(0).where(), rows.get(0).cells()));
        }
        List<String> columns = header < 0 ? COLUMNS : names(rows.get(header));
        if (COLUMNS.stream().anyMatch(name -> Collections.frequency(columns, name) > 1)) {
            throw new InputException(rows.get(header).where() + ": the header names a column twice. Keep one.");
        }
        List<Movie> movies = rows.stream()
                .skip(header + 1L)
                .filter(row -> !names(row).equals(columns)) // Files that were joined repeat their header.
                .map(row -> movie(row, columns))
                .toList();
        if (header < 0) {
            AssumedOrder.check(movies, rows.get(0).where());
        }
        rows.stream()
                .limit(Math.max(header, 0))
                .forEach(row -> LOG.log(Level.WARNING, row.where() + ": skipped, as it is above the header."));
        return movies;
    }

    /** The header's index, or -1 if none comes before what looks like a movie. */
    private static int headerOf(List<Row> rows) {
        for (int i = 0; i < rows.size() && i <= MAX_ROWS_ABOVE_HEADER; i++) {
            List<String> names = names(rows.get(i));
            if (names.containsAll(COLUMNS)) {
                return i;
            }
            if (names.size() >= COLUMNS.size() && names.stream().anyMatch(Movie::isYear)) {
                break;
            }
        }
        return -1;
    }

    private static List<String> names(Row row) {
        return row.cells().stream().map(cell -> cell.toLowerCase(Locale.ROOT)).toList();
    }

    private static Movie movie(Row row, List<String> columns) {
        if (row.cells().size() > columns.size()) {
            throw new InputException(
                    "%s: expected %d cells, but found %d. Put quotes around text with a separator, or name the column in a header."
                            .formatted(row.where(), columns.size(), row.cells().size()));
        }
        return Movie.parse(
                row.cell(columns.indexOf("title")),
                row.cell(columns.indexOf("year")),
                row.cell(columns.indexOf("director")),
                row.where());
    }
}
