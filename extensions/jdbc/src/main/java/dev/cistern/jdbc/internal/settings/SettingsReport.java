package dev.cistern.jdbc.internal.settings;

import java.util.ArrayList;
import java.util.List;

/** Gathers what is wrong with some settings, for one numbered report. */
public final class SettingsReport {
    private static final int MOST_SHOWN = 50;

    private final String place;
    private final List<String> found = new ArrayList<>();

    public SettingsReport(String place) {
        this.place = place;
    }

    public void add(String problem) {
        found.add(problem);
    }

    public void throwIfAny() {
        if (found.isEmpty()) {
            return;
        }
        StringBuilder report = new StringBuilder();
        report.append(found.size()).append(found.size() == 1 ? " problem in " : " problems in ");
        report.append(place).append('\n');
        for (int i = 0; i < Math.min(found.size(), MOST_SHOWN); i++) {
            report.append('\n').append(i + 1).append(". ").append(found.get(i));
        }
        if (found.size() > MOST_SHOWN) {
            report.append("\nand ").append(found.size() - MOST_SHOWN).append(" more.");
        }
        throw new IllegalArgumentException(report.toString());
    }
}
