package dev.cistern.check;

import dev.cistern.container.internal.declare.LambdaReader.Findings;
import dev.cistern.container.internal.declare.LambdaReader.Reading;
import java.util.Collection;
import java.util.List;
import java.util.stream.Stream;

/** What checking one registry has found, apart from its errors. The texts are for people, and their form may change. */
public final class LambdaReport {
    private final int lambdas;
    private final int callSites;
    private final List<String> notChecked;
    private final List<String> warnings;

    LambdaReport(Findings findings, List<String> warnings) {
        this.lambdas = complete(findings.lambdas().values());
        this.callSites = complete(findings.callSites());
        this.notChecked = Stream.concat(findings.lambdas().values().stream(), findings.callSites().stream())
                .filter(reading -> !reading.gaps().isEmpty())
                .map(reading -> String.join(" and ", reading.gaps()))
                .sorted()
                .toList();
        this.warnings = warnings;
    }

    private static int complete(Collection<Reading> readings) {
        return (int)
                readings.stream().filter(reading -> reading.gaps().isEmpty()).count();
    }

    /** How many lambdas and call sites were checked in full. */
    public int checked() {
        return lambdas + callSites;
    }

    /** For each of the others, where and why it could not be read, as in "Storage.kt:18 computes a name". */
    public List<String> notChecked() {
        return notChecked;
    }

    /** The faults that may never be met, such as a missing binding that only one branch asks for. */
    public List<String> warnings() {
        return warnings;
    }

    /** The summary that is logged, as in "41 lambdas checked, 1 not: Storage.kt:18 computes a name". */
    @Override
    public String toString() {
        return counted(lambdas, "lambda")
                + (callSites == 0 ? "" : " and " + counted(callSites, "call site"))
                + " checked"
                + (notChecked.isEmpty() ? "" : ", " + notChecked.size() + " not: " + String.join("; ", notChecked));
    }

    private static String counted(int number, String noun) {
        return number + " " + noun + (number == 1 ? "" : "s");
    }
}
