package dev.cistern.benchmarks;

import java.math.BigDecimal;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.StringJoiner;

/** Figures as a Markdown table and an SVG chart. */
final class Report {
    private static final int LINE = 22;
    private static final int LEVEL_X = 420;
    private static final int DOUBLING = 50;

    private Report() {}

    static String table(Map<String, Double> figures) {
        StringBuilder table = new StringBuilder("| Work | Cistern | Peers | Ratio | Goal |\n|---|---|---|---|---|\n");
        for (Row row : rows(figures)) {
            StringJoiner peers = new StringJoiner(", ");
            for (int i = 0; i < row.peers().size(); i += 2) {
                peers.add(row.peers().get(i) + " " + cost(figures, row.peers().get(i + 1)));
            }
            double ratio = row.ratio(figures);
            table.append(String.join(
                    " | ",
                    "| " + row.work().replace("get<T>()", "`get<T>()`"),
                    cost(figures, row.ours()),
                    peers.toString(),
                    brief(ratio) + "×",
                    brief(row.goal()) + (ratio < row.goal() ? "×, **missed** |\n" : "× |\n")));
        }
        return table.toString();
    }

    static String allocation(Map<String, Double> figures) {
        StringJoiner text = new StringJoiner(", ", "Bytes allocated: ", ".");
        for (String name : List.of(
                "Singleton.cistern", "Singleton.suspending", "LargeGraph.cistern.1000", "LargeGraph.cistern.10000")) {
            Optional.ofNullable(figures.get(name + ".bytes"))
                    .ifPresent(bytes -> text.add(name + " " + Math.round(bytes)));
        }
        return text.toString();
    }

    /** Bars on a logarithmic scale from "level", with a tick at each goal. */
    static String chart(Map<String, Double> figures) {
        List<Row> rows = rows(figures);
        int height = LINE * (rows.size() + 2);
        StringBuilder svg = new StringBuilder("<svg xmlns='http://www.w3.org/2000/svg' width='820' height='" + height
                + "' font-family='sans-serif' font-size='13'>\n<rect width='100%' height='100%' fill='white'/>\n");
        svg.append(
                "<text x='8' y='18' font-weight='bold'>How many times better than the peer (log scale; a tick marks the goal)</text>\n");
        int y = LINE;
        for (Row row : rows) {
            y += LINE;
            double ratio = row.ratio(figures);
            long end = position(ratio);
            svg.append("""
                    <text x='8' y='%d'>%s</text><rect x='%d' y='%d' width='%d' height='14' fill='%s'/>\
                    <path d='M%d %d v18' stroke='black'/><text x='%d' y='%1$d'>%s×</text>
                    """.formatted(
                            y,
                            row.work().replace("<", "&lt;"),
                            Math.min(end, LEVEL_X),
                            y - 12,
                            Math.max(1, Math.abs(end - LEVEL_X)),
                            ratio < row.goal() ? "#d9822b" : "#2b7bba",
                            position(row.goal()),
                            y - 14,
                            Math.max(Math.max(end, LEVEL_X), position(row.goal())) + 6,
                            brief(ratio)));
        }
        return svg + "</svg>\n";
    }

    private static long position(double ratio) {
        return LEVEL_X + Math.round(DOUBLING * Math.max(-3, Math.min(6.5, Math.log(ratio) / Math.log(2))));
    }

    private static List<Row> rows(Map<String, Double> figures) {
        return Row.ALL.stream().filter(row -> row.isIn(figures)).toList();
    }

    static String cost(Map<String, Double> figures, String name) {
        Double value = figures.get(name);
        if (value == null || name.endsWith(".threads")) {
            return value == null ? "not run" : Long.toString(Math.round(value));
        }
        int unit = (int) Math.max(0, Math.min(3, Math.log10(value) / 3));
        return brief(value / Math.pow(1000, unit)) + " "
                + List.of("ns", "µs", "ms", "s").get(unit);
    }

    private static String brief(double value) {
        return BigDecimal.valueOf(value)
                .round(new java.math.MathContext(value < 10 ? 2 : 3))
                .stripTrailingZeros()
                .toPlainString();
    }
}
