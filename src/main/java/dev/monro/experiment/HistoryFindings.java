package dev.monro.experiment;

import dev.monro.math.Vectors;
import dev.monro.method.Finding;
import dev.monro.optimize.ConstraintCheck;
import dev.monro.settings.Wording;
import dev.monro.stats.DailySeries;
import dev.monro.stats.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The reasons to doubt any plan that is made from a history. */
final class HistoryFindings {
  private static final int FEW_DAYS = 20;

  private HistoryFindings() {}

  static List<Finding> of(List<String> days, double[] volumes, List<ConstraintCheck> checks) {
    List<String> warnings = new ArrayList<>();
    if (volumes.length < FEW_DAYS) {
      warnings.add(
          volumes.length == 1
              ? "With one day, the plan is scored on the day that it was made for, and has no"
                  + " interval. Give more days."
              : "Only "
                  + Wording.count(volumes.length, "day")
                  + " lie behind this plan, and they may hold none of the bad ones. Give "
                  + FEW_DAYS
                  + " or more.");
    }
    DailySeries.trend(volumes)
        .ifPresent(
            rise ->
                warnings.add(
                    "The days have a trend: arrivals "
                        + (rise > 0 ? "rise" : "fall")
                        + " by "
                        + Wording.percent(Math.abs(rise) / Vectors.mean(volumes))
                        + " of their mean from the first day to the last. The plan and its interval"
                        + " take the days to come to be like all of these. Keep only the recent"
                        + " days, or scale the counts to your forecast."));
    double median = new Sample(Arrays.stream(volumes)).quantile(0.5);
    List<String> quiet =
        IntStream.range(0, volumes.length)
            .filter(day -> volumes[day] < median / 4)
            .mapToObj(days::get)
            .toList();
    if (!quiet.isEmpty()) {
      warnings.add(
          "Some days have under a quarter of the usual arrivals: "
              + Wording.some(quiet, 4)
              + ". They count in full. Delete those that are holidays or cut short, or set by ="
              + " weekday.");
    }
    List<Finding> findings = new ArrayList<>(Finding.warnings(warnings.toArray(String[]::new)));
    checks.stream()
        .filter(ConstraintCheck::broken)
        .forEach(
            check ->
                findings.add(
                    Finding.Kind.BROKEN_CONSTRAINT.saying(
                        "On days that it did not see, the plan breaks "
                            + Wording.quote(check.constraint().text())
                            + ".")));
    return findings;
  }
}
