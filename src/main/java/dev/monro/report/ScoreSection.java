package dev.monro.report;

import dev.monro.result.ResultRow;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import java.util.Comparator;
import java.util.List;

/** The scores of a job's methods, and across the scenarios of a sweep. */
final class ScoreSection {
  static final int MOST_METHODS = 12;
  static final int MOST_ROWS = 500;

  private ScoreSection() {}

  static PageBlock table(List<MethodDigest> lines, boolean swept) {
    PageBlock table =
        PageBlock.table(
            "Scores",
            swept ? "scenario: method" : "method",
            "replications",
            "mean score (95% interval)",
            "median",
            "failed");
    lines.stream()
        .limit(MOST_ROWS)
        .forEach(
            digest -> {
              ResultRow row = digest.summary;
              table.row(
                  (swept ? shortName(digest) + ": " : "") + digest.method(),
                  row.get("n"),
                  Cells.brief(Cells.interval(row, "mean", "ci")),
                  Cells.like(row.number("median"), Cells.interval(row, "mean", "ci")),
                  row.get("failed"));
            });
    return lines.size() > MOST_ROWS
        ? table.with("note", "The first " + MOST_ROWS + " rows of the summary table.")
        : table;
  }

  static String shortName(MethodDigest digest) {
    return digest.line.scenario().replace("problem.", "");
  }

  static PageBlock sweep(List<MethodDigest> lines, long scenarios, int shown) {
    List<String> names =
        ThinnedSequence.of(lines.stream().map(ScoreSection::shortName).distinct().toList(), 100);
    List<String> methods =
        lines.stream().map(MethodDigest::method).distinct().limit(MOST_METHODS).toList();
    PageBlock chart =
        PageBlock.chart("Score by scenario", "scenario", "mean score")
            .categories(names.stream())
            .with("note", "With 95% confidence intervals.");
    PageBlock frontier =
        PageBlock.chart(
                "The mean-variance frontier", "variance per unit of time", "mean per unit of time")
            .with("note", "A point for each scenario, averaged over the replications.");
    for (String method : methods) {
      List<MethodDigest> own =
          lines.stream()
              .filter(digest -> digest.method().equals(method) && names.contains(shortName(digest)))
              .toList();
      chart.series(
          method,
          "range",
          methods.indexOf(method),
          own.stream()
              .map(
                  digest ->
                      new double[] {
                        names.indexOf(shortName(digest)),
                        digest.summary.number("mean"),
                        digest.summary.number("ci_low"),
                        digest.summary.number("ci_high")
                      }));
      frontier.series(
          method,
          "joined",
          methods.indexOf(method),
          own.stream()
              .map(digest -> new double[] {digest.rates.mean(0), digest.rates.mean(1)})
              .sorted(Comparator.comparingDouble(point -> point[0])));
    }
    PageBlock section = PageBlock.section("Across the scenarios");
    if (scenarios > shown) {
      section.add(
          PageBlock.text(
              "text",
              shown
                  + " of the "
                  + scenarios
                  + " scenarios are shown in detail below;  "
                  + ResultWriter.RECOMMENDATION
                  + " covers all."));
    }
    long failed = lines.stream().mapToLong(digest -> (long) digest.summary.number("failed")).sum();
    if (failed > 0) {
      section.add(
          PageBlock.text("warning", Wording.count(failed, "replication") + " failed in all."));
    }
    return section.addIfAny(chart).addIfAny(frontier).add(table(lines, true));
  }
}
