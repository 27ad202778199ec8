package dev.cistern.benchmarks;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

class SuiteTest {
    @Test
    @Timeout(120)
    void everyBenchmarkRunsAndFeedsItsRow() throws Exception {
        Map<String, Double> figures = Suite.measure(Pattern.compile(""), true);

        assertThat(figures.values()).allMatch(figure -> figure > 0);
        assertThat(figures).containsKeys("bank.cistern4.wait", "bank.koin4.wait", "calls.cistern.local");
        // A trial has fewer clients and virtual threads than these rows name.
        assertThat(Row.ALL)
                .filteredOn(row -> !row.ours().matches("bank.*|held.*10000.*"))
                .allMatch(row -> row.isIn(figures));
        assertThat(Footprint.describe(1000)).contains("HikariCP 1");
    }

    @Test
    void theCostOfCheckingIsMeasuredOnLambdasThatAreAllRead() throws Exception {
        assertThat(CheckingCost.describe(List.of(10), 1)).contains("| 10 in Kotlin |", "| 10 in Java |");
    }

    @Test
    void theRatioIsToTheBestRivalAndAMissIsMarked() {
        Map<String, Double> figures =
                Map.of("Singleton.cistern", 10.0, "Singleton.guice", 2500.0, "Singleton.spring", 40.0);

        assertThat(Report.table(figures))
                .endsWith(
                        "| Get a singleton, Java | 10 ns | Guice 2.5 µs, Spring 40 ns, Koin not run | 4× | 8×, **missed** |\n");
        assertThat(Report.chart(figures)).contains("width='100'", ">4×<");
    }
}
