package dev.cistern.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A class's source map, in the format of JSR 45. Kotlin gives inlined code, such as every {@code get<T>()}, lines past the end
 * of the file. Its first stratum maps those to the inline function, and its second to the line that calls that.
 */
final class SourceMap {
    private record Range(String file, int sourceStart, int count, int start, int step) {}

    private static final Pattern RANGE = Pattern.compile("(\\d+)#(\\d+)(?:,(\\d+))?:(\\d+)(?:,(\\d+))?");

    private @Nullable String unparsed;
    private final List<Range> ranges = new ArrayList<>();

    SourceMap(@Nullable String text) {
        this.unparsed = text;
    }

    /** The file and line as the user would look for them, or null if the map does not have the line. */
    @Nullable
    String sourceOf(int line) {
        if (unparsed != null) {
            parse(unparsed);
            unparsed = null;
        }
        for (int i = ranges.size() - 1; i >= 0; i--) {
            Range range = ranges.get(i);
            if (line >= range.start && line < range.start + range.count * range.step) {
                return range.file + ":" + (range.sourceStart + (line - range.start) / range.step);
            }
        }
        return null;
    }

    private void parse(String text) {
        Map<String, String> files = new HashMap<>();
        for (String line : text.split("\n", -1)) {
            if (line.startsWith("+ ")) {
                String[] parts = line.split(" ", 3);
                files.put(parts[1], parts[2]);
            } else if (line.indexOf('#') > 0) {
                Matcher range = RANGE.matcher(line);
                String file = range.matches() ? files.get(range.group(2)) : null;
                if (file != null) {
                    ranges.add(new Range(file, number(range, 1), number(range, 3), number(range, 4), number(range, 5)));
                }
            }
        }
    }

    private static int number(Matcher range, int group) {
        return range.group(group) == null ? 1 : Integer.parseInt(range.group(group));
    }
}
