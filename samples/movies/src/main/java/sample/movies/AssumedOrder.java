package sample.movies;

import java.lang.System.Logger.Level;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Pattern;

/**
 * Checks a file that has no header. Its years show which column is theirs, but nothing proves which of the other two holds the
 * titles. So it is refused where the cells speak against the order, and otherwise the user is told how it was read.
 */
final class AssumedOrder {
    private static final System.Logger LOG = System.getLogger(AssumedOrder.class.getName());
    private static final String FIX = "Add a first line that names the columns: title, year and director.";

    /** Two or three capitalised words, of which the first is no article. */
    private static final Pattern PERSON = Pattern.compile("(?!(The|An?) )\\p{Lu}\\S*( \\p{Lu}\\S*){1,2}");

    private AssumedOrder() {}

    /** {@code where} names the line of the first movie. */
    static void check(List<Movie> movies, String where) {
        // Either sign alone is common in a good file: remakes share a title, and many titles look like a name.
        if (distinct(movies, Movie::title) < distinct(movies, Movie::director)
                && persons(movies, Movie::title) > persons(movies, Movie::director)) {
            throw new InputException(
                    where + ": there is no header, and the first column seems to hold directors. " + FIX);
        }
        Movie first = movies.get(0);
        LOG.log(
                Level.WARNING,
                "%s: there is no header, so \"%.40s\" is taken for a title and \"%.40s\" for a director. %s"
                        .formatted(where, first.title(), first.director(), FIX));
    }

    private static long distinct(List<Movie> movies, Function<Movie, String> column) {
        return movies.stream().map(column).distinct().count();
    }

    private static long persons(List<Movie> movies, Function<Movie, String> column) {
        return movies.stream().map(column).filter(PERSON.asMatchPredicate()).count();
    }
}
