package dev.monro.report;

import dev.monro.job.Registry;
import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import dev.monro.stats.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The charts that every job has: how the methods converge, and how their replications differ. */
final class ConvergenceCharts {
  private static final int MOST_POINTS = 110;

  private ConvergenceCharts() {}

  /**
   * Returns the checkpoints that most replications reach; the rest would be percentiles of a few.
   */
  static List<ResultRow> common(MethodDigest digest) {
    return digest.percentiles.stream()
        .filter(row -> 2 * row.number("n") > digest.summary.number("n"))
        .toList();
  }

  static PageBlock of(List<MethodDigest> methods, int followedInAll) {
    boolean errors = methods.get(0).line.kind().equals(Registry.REWARD.name());
    String step = errors ? "epoch" : "iteration";
    String bands = "Lines are medians; bands hold the middle 40% and 80% of the replications.";
    PageBlock byIteration =
        PageBlock.chart("Score by " + step, step, "score").with("note", bands).with("logY", errors);
    PageBlock byBudget =
        PageBlock.chart("Score by budget", "budget spent", "score")
            .with("note", bands)
            .with("logY", errors);
    PageBlock singles =
        PageBlock.chart("Single replications", step, "score")
            .with("note", "The first few of each method.")
            .with("logY", errors);
    PageBlock solved =
        PageBlock.chart("Share of replications solved", "budget spent", "share solved")
            .with(
                "note",
                "Solved means within "
                    + Wording.percent(ResultDigest.SOLVED)
                    + " of the way from the best score found back to the start.");
    PageBlock means =
        PageBlock.chart("Mean error by epoch", step, "mean score")
            .with("note", "Bands are one standard error either way.")
            .with("logY", true);
    PageBlock standardErrors =
        PageBlock.chart("Its standard error by epoch", step, "standard error").with("logY", true);
    double longest = methods.stream().mapToDouble(digest -> digest.largestBudget).max().orElse(0);
    for (int m = 0; m < methods.size(); m++) {
      MethodDigest digest = methods.get(m);
      List<ResultRow> rows = ThinnedSequence.of(common(digest), MOST_POINTS);
      percentiles(byIteration, digest.method(), m, rows, "iteration");
      if (digest.largestBudget > 0) {
        percentiles(byBudget, digest.method(), m, rising(rows), "budget");
      } else {
        byBudget.series(
            digest.method(),
            "dashed",
            m,
            DoubleStream.of(longest / 1e3, longest)
                .filter(x -> x > 0)
                .mapToObj(x -> new double[] {x, digest.summary.number("median")}));
      }
      for (int k = 0;
          k < Math.min(MethodDigest.FOLLOWED, Math.max(1, followedInAll / methods.size()));
          k++) {
        int own = k;
        singles.series(
            digest.method(),
            "faint",
            m,
            points(
                ThinnedSequence.of(
                    digest.traces.stream().filter(row -> row.replication() == own).toList(),
                    MOST_POINTS),
                "iteration",
                "score"));
      }
      if (longest > 0) {
        solved.series(digest.method(), "step", m, solved(digest, longest));
      }
      means
          .series(
              digest.method(),
              "band",
              m,
              rows.stream()
                  .map(
                      row ->
                          new double[] {
                            row.number("iteration"),
                            row.number("mean") - row.number("std_error"),
                            row.number("mean") + row.number("std_error")
                          }))
          .series(digest.method(), "line", m, points(rows, "iteration", "mean"));
      standardErrors.series(
          digest.method(),
          "line",
          m,
          points(rows, "iteration", "std_error").filter(point -> point[0] > 0));
    }
    // Where iterations differ in number by orders of magnitude, only a log axis shows them all.
    DoubleSummaryStatistics lengths =
        methods.stream()
            .filter(digest -> digest.largestBudget > 0)
            .mapToDouble(
                digest ->
                    digest.percentiles.stream()
                        .mapToDouble(row -> row.number("iteration"))
                        .max()
                        .orElse(0))
            .summaryStatistics();
    boolean spans = lengths.getMax() > 20 * lengths.getMin() || (!errors && lengths.getMax() > 300);
    PageBlock section =
        PageBlock.section("How the methods converge")
            .addIfAny(byIteration.with("logX", spans))
            .addIfAny(byBudget.with("logX", !errors));
    if (errors) {
      section.addIfAny(means).addIfAny(standardErrors);
    }
    return section
        .addIfAny(singles.with("logX", spans))
        .addIfAny(finals(methods).with("logY", errors))
        .addIfAny(solved.with("logX", true));
  }

  /**
   * Returns the checkpoints until the budget first falls, as it does when the quickest spenders
   * have ended.
   */
  private static List<ResultRow> rising(List<ResultRow> rows) {
    int end = Math.min(1, rows.size());
    while (end < rows.size()
        && rows.get(end).number("budget") >= rows.get(end - 1).number("budget")) {
      end++;
    }
    return rows.subList(0, end);
  }

  static Stream<double[]> points(List<ResultRow> rows, String... columns) {
    return rows.stream().map(row -> Arrays.stream(columns).mapToDouble(row::number).toArray());
  }

  private static void percentiles(
      PageBlock chart, String name, int colour, List<ResultRow> rows, String x) {
    List<ResultRow> spread = rows.stream().filter(row -> row.number("n") > 1).toList();
    chart
        .series(name, "band", colour, points(spread, x, "p10", "p90"))
        .series(name, "band", colour, points(spread, x, "p30", "p70"))
        .series(name, "line", colour, points(rows, x, "p50"));
  }

  private static Stream<double[]> solved(MethodDigest digest, double longest) {
    double[] budgets =
        Arrays.stream(digest.solvedAt)
            .filter(Double::isFinite)
            .map(budget -> Math.max(budget, longest / 1e4))
            .sorted()
            .toArray();
    double all = digest.solvedAt.length;
    List<double[]> steps =
        new ArrayList<>(
            List.of(
                new double[] {
                  Math.min(longest / 1e2, budgets.length > 0 ? budgets[0] : longest), 0
                }));
    ThinnedSequence.of(IntStream.range(0, budgets.length).boxed().toList(), MOST_POINTS / 2)
        .forEach(k -> steps.add(new double[] {budgets[k], (k + 1) / all}));
    steps.add(new double[] {longest, budgets.length / all});
    return steps.stream();
  }

  private static PageBlock finals(List<MethodDigest> methods) {
    PageBlock chart =
        PageBlock.chart("Spread of the final scores", "method", "score")
            .categories(methods.stream().map(MethodDigest::method))
            .with("note", "Boxes hold the middle half; whiskers reach the extremes.")
            .with("legend", false);
    for (int m = 0; m < methods.size(); m++) {
      Sample scores = new Sample(Arrays.stream(methods.get(m).scores));
      chart.series(
          methods.get(m).method(),
          "box",
          m,
          Stream.of(
              new double[] {
                m,
                scores.quantile(0),
                scores.quantile(0.25),
                scores.quantile(0.5),
                scores.quantile(0.75),
                scores.quantile(1)
              }));
    }
    return chart;
  }
}
