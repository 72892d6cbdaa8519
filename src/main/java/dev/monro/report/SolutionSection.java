package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.method.FigureSink;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** The recommended solution in detail: parameters, a policy, or whatever figures its model drew. */
final class SolutionSection {
  private static final int MOST_POINTS = 1500;
  private static final int MOST_CELLS = 12_000;

  private static final int MOST_WATCHED = 4;
  private static final int MOST_ACTIONS = 12;

  private SolutionSection() {}

  /** Takes also how many scenarios share the page, and with it the room for points. */
  static PageBlock of(MethodDigest winner, List<MethodDigest> methods, int scenarios) {
    PageBlock section = figures(PageBlock.section("The recommended solution"), winner, scenarios);
    if (!winner.parameters.isEmpty() && methods.size() == 1 && winner.line.replications() == 1) {
      PageBlock table = PageBlock.table("Parameters", "parameter", "value");
      winner.parameters.forEach(row -> table.row(row.text("name"), shown(row)));
      section.add(table);
    } else if (!winner.parameters.isEmpty()) {
      parameters(section, winner, methods, scenarios);
    }
    if (winner.policy.seen() > 0) {
      section.add(policy(winner)).addIfAny(values(methods));
      methods.stream()
          .filter(digest -> digest.learnsProbabilities)
          .min(Comparator.comparingDouble(digest -> digest.sign() * digest.summary.number("mean")))
          .ifPresent(learner -> probabilities(section, learner, scenarios));
    }
    return section;
  }

  /** Adds the figures that the model and the method drew. */
  static PageBlock figures(PageBlock section, MethodDigest winner, int scenarios) {
    winner.profile.stream()
        .filter(row -> row.text("figure").contains(" | "))
        .collect(
            Collectors.groupingBy(
                row -> row.text("figure"), LinkedHashMap::new, Collectors.toList()))
        .forEach((figure, rows) -> section.addIfAny(figure(figure, rows, scenarios)));
    return section;
  }

  private static PageBlock figure(String figure, List<ResultRow> rows, int scenarios) {
    String[] names =
        figure
            .replaceFirst(
                "^(" + FigureSink.MAP + "|" + FigureSink.STACK + "|" + FigureSink.TABLE + ")", "")
            .split(" \\| ", -1);
    if (figure.startsWith(FigureSink.TABLE)) {
      PageBlock table = PageBlock.table(names[0], Arrays.copyOfRange(names, 1, names.length));
      rows.forEach(
          row ->
              table.row(
                  Arrays.copyOf(
                      new Object[] {
                        row.text("series"), row.text("label"), row.number("value"), row.number("x")
                      },
                      names.length - 1)));
      return table;
    }
    if (figure.startsWith(FigureSink.MAP)) {
      PageBlock map = PageBlock.map(names[0], names[1], names[2]);
      int stride = 1 + rows.size() * scenarios / MOST_CELLS;
      rows.stream()
          .filter(row -> (int) row.number("position") % stride == 0)
          .forEach(row -> map.row(row.number("x"), row.text("series"), row.text("label")));
      return map;
    }
    PageBlock chart = PageBlock.chart(names[0], names[1], names[2]);
    Map<String, List<ResultRow>> series =
        rows.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.text("series"), LinkedHashMap::new, Collectors.toList()));
    int colour = -1;
    List<ResultRow> lows = List.of();
    for (Map.Entry<String, List<ResultRow>> entry : series.entrySet()) {
      List<ResultRow> points =
          ThinnedSequence.of(
              entry.getValue(),
              Math.max(50, Math.min(MOST_POINTS, 4 * MOST_POINTS / series.size()) / scenarios));
      if (entry.getKey().endsWith(FigureSink.LOW)) {
        lows = points;
        continue;
      }
      if (entry.getKey().endsWith(FigureSink.HIGH)) {
        List<ResultRow> below = lows;
        chart.series(
            entry.getKey().replace(FigureSink.HIGH, ""),
            "band",
            -1,
            IntStream.range(0, points.size())
                .mapToObj(
                    k ->
                        new double[] {
                          k, below.get(k).number("value"), points.get(k).number("value")
                        }));
        continue;
      }
      boolean reference = entry.getKey().endsWith(FigureSink.REFERENCE);
      boolean labelled = points.get(0).get("label") != null;
      colour += reference ? 0 : 1;
      if (labelled) {
        chart.categories(points.stream().map(row -> row.text("label")));
      }
      if (reference) {
        chart.with("note", "Dashed lines are exact.");
      }
      chart.series(
          entry.getKey().replace(FigureSink.REFERENCE, ""),
          reference
              ? "dashed"
              : figure.startsWith(FigureSink.STACK) ? "stack" : labelled ? "step" : "line",
          colour,
          IntStream.range(0, points.size())
              .mapToObj(
                  k ->
                      new double[] {
                        labelled ? k : points.get(k).number("x"), points.get(k).number("value")
                      }));
    }
    return chart;
  }

  private static Object shown(ResultRow parameter) {
    return parameter.get("label") != null
        ? parameter.text("label")
        : Double.valueOf(Wording.number(parameter.number("value"), 5));
  }

  private static Sample spread(MethodDigest digest, int position) {
    return new Sample(digest.spread.get(position).stream().mapToDouble(Double::doubleValue));
  }

  private static void parameters(
      PageBlock section, MethodDigest winner, List<MethodDigest> methods, int scenarios) {
    PageBlock table =
        PageBlock.table("Parameters", "parameter", "recommended", "10%", "50%", "90%")
            .with(
                "note",
                "Percentiles are over the replications of "
                    + Wording.quote(winner.method())
                    + "."
                    + (winner.parameterCount > winner.parameters.size()
                        ? " All the parameters are in " + ResultWriter.RECOMMENDATION + "."
                        : ""));
    for (int i = 0; i < winner.parameters.size(); i++) {
      Sample own = spread(winner, i);
      table.row(
          winner.parameters.get(i).text("name"),
          shown(winner.parameters.get(i)),
          own.quantile(0.1),
          own.quantile(0.5),
          own.quantile(0.9));
    }
    List<Integer> shown =
        ThinnedSequence.of(
            IntStream.range(0, winner.parameters.size()).boxed().toList(),
            Math.max(20, 2000 / methods.size() / scenarios));
    PageBlock chart =
        PageBlock.chart("Parameters over the replications", "parameter", "value")
            .categories(shown.stream().map(i -> winner.parameters.get(i).text("name")))
            .with("note", "Medians, with the 10th to 90th percentiles.");
    for (int m = 0; m < methods.size(); m++) {
      MethodDigest digest = methods.get(m);
      chart.series(
          digest.method(),
          "range",
          m,
          IntStream.range(0, digest.spread.isEmpty() ? 0 : shown.size())
              .mapToObj(
                  k -> {
                    Sample own = spread(digest, shown.get(k));
                    return new double[] {
                      k, own.quantile(0.5), own.quantile(0.1), own.quantile(0.9)
                    };
                  }));
    }
    section.add(chart).add(table);
  }

  private static PageBlock policy(MethodDigest winner) {
    ResultRow first = winner.policy.items().get(0);
    Map<String, String> columns = new LinkedHashMap<>(Map.of("state", "state"));
    if (first.get("time") != null) {
      columns.put("time", "step");
    }
    columns.put("action", "action");
    if (first.get("value") != null) {
      List.of("value", "next_best", "next_best_value")
          .forEach(column -> columns.put(column, column.replace('_', ' ')));
    }
    PageBlock table = PageBlock.table("Policy", columns.values().toArray(String[]::new));
    winner
        .policy
        .items()
        .forEach(
            row ->
                table.row(
                    columns.keySet().stream()
                        .map(
                            column ->
                                column.equals("action") && row.number("probability") < 1
                                    ? "as today ("
                                        + row.text(column)
                                        + " "
                                        + Wording.percent(row.number("probability"))
                                        + ")"
                                    : winner.line.outOfSample() && column.endsWith("value")
                                        ? Cells.rounded(row, column)
                                        : row.get(column))
                        .toArray()));
    return table.with(
        "note",
        (winner.line.outOfSample()
                ? "Values take the log at its word, so a rarely tried action may look better than"
                    + " it is. "
                : "")
            + (winner.policy.items().size() == winner.policy.seen()
                ? ""
                : "A sample of "
                    + Wording.count(winner.policy.seen(), "row")
                    + "; all are in "
                    + ResultWriter.RECOMMENDATION
                    + "."));
  }

  /**
   * Under a long-run criterion a method's values are only relative, so there is nothing to set them
   * against.
   */
  private static PageBlock values(List<MethodDigest> methods) {
    PageBlock chart =
        PageBlock.chart(
                "Learned against exact values",
                "optimal value of a state",
                "the method's own value")
            .with("note", "On the dashed line, a value is right.");
    DoubleSummaryStatistics range = new DoubleSummaryStatistics();
    for (int m = 0; m < methods.size(); m++) {
      List<ResultRow> rows =
          methods.get(m).values.items().stream()
              .filter(row -> row.get("optimal_value") != null)
              .toList();
      if (Double.isNaN(methods.get(m).rates.mean(0)) && methods.get(m).largestBudget > 0) {
        chart.series(
            methods.get(m).method(),
            "dots",
            m,
            ConvergenceCharts.points(rows, "optimal_value", "value"));
        rows.forEach(row -> range.accept(row.number("optimal_value")));
      }
    }
    return chart.series(
        "exact",
        "dashed",
        -1,
        DoubleStream.of(range.getMin(), range.getMax()).mapToObj(x -> new double[] {x, x}));
  }

  private static void probabilities(PageBlock section, MethodDigest learner, int scenarios) {
    Map<String, Map<String, List<ResultRow>>> byState =
        learner.policyTrace.stream()
            .collect(
                Collectors.groupingBy(
                    row -> row.text("state"),
                    LinkedHashMap::new,
                    Collectors.groupingBy(
                        row -> row.text("action"), LinkedHashMap::new, Collectors.toList())));
    byState.entrySet().stream()
        .limit(scenarios > 2 ? MOST_WATCHED / 2 : MOST_WATCHED)
        .forEach(
            state -> {
              PageBlock chart =
                  PageBlock.chart(
                          "What " + learner.method() + " learns in state " + state.getKey(),
                          "iteration",
                          "probability of the action")
                      .with("logX", true);
              List<String> actions =
                  state.getValue().keySet().stream().limit(MOST_ACTIONS).toList();
              actions.forEach(
                  action ->
                      chart.series(
                          action,
                          "line",
                          actions.indexOf(action),
                          ConvergenceCharts.points(
                              ThinnedSequence.of(requireNonNull(state.getValue().get(action)), 80),
                              "iteration",
                              "probability")));
              section.add(chart);
            });
  }
}
