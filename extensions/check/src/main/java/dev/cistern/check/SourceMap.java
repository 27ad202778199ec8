package dev.cistern.check;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A class's source map, in the format of JSR 45. Kotlin gives inlined code, such as every {@code get<T>()}, lines past the end
 * of the file. Its first stratum maps those to the inline function, and its second to the line that calls that.
 */
final class SourceMap {
    private record Range(String file, int sourceStart, int count, int start, int step) {}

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
            int endOfId = line.startsWith("+ ") ? line.indexOf(' ', 2) : -1;
            if (endOfId > 0) {
                files.put(line.substring(2, endOfId), line.substring(endOfId + 1));
            } else if (line.indexOf('#') > 0) {
                addRange(line, files);
            }
        }
    }

    /** The line has the form {@code sourceStart#file,count:start,step}, where a count or step of one may be left out. */
    private void addRange(String line, Map<String, String> files) {
        int hash = line.indexOf('#');
        int colon = line.indexOf(':', hash);
        if (colon < 0) {
            return;
        }
        int endOfFile = commaOrEnd(line, hash, colon);
        int endOfStart = commaOrEnd(line, colon, line.length());
        String file = files.get(line.substring(hash + 1, endOfFile));
        try {
            if (file != null) {
                ranges.add(new Range(
                        file,
                        number(line, 0, hash),
                        number(line, endOfFile + 1, colon),
                        number(line, colon + 1, endOfStart),
                        number(line, endOfStart + 1, line.length())));
            }
        } catch (NumberFormatException ignored) {
            // It is no range, but perhaps the path of a file.
        }
    }

    private static int commaOrEnd(String line, int from, int end) {
        int comma = line.indexOf(',', from);
        return comma < 0 ? end : Math.min(comma, end);
    }

    private static int number(String line, int from, int end) {
        return from > end ? 1 : Integer.parseInt(line, from, end, 10);
    }
}
