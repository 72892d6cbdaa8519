package dev.monro.report;

import com.fasterxml.jackson.databind.JsonNode;
import dev.monro.experiment.ObservationRows;
import dev.monro.result.ResultRow;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The observations of the recommended search as points, and those that failed. */
final class ObservationSection {
  private static final int MOST_PARAMETERS = 12;

  private ObservationSection() {}

  static PageBlock of(MethodDigest winner, int scenarios) {
    ObservationDigest observed = winner.observations;
    PageBlock section =
        PageBlock.section("The observations").with("folded", observed.failures.seen() == 0);
    if (observed.byPurpose.isEmpty()) {
      return section;
    }
    List<ResultRow> good =
        ThinnedSequence.of(observed.successes.items(), ObservationDigest.MOST_POINTS / scenarios);
    List<ResultRow> failed = observed.failures.items();
    double top = good.stream().mapToDouble(row -> row.number("value")).max().orElse(0);
    String note =
        (good.size() < observed.successes.seen() ? "A sample of " + good.size() + ". " : "")
            + (failed.isEmpty() ? "" : "Failures are drawn along the top.");
    section.add(
        PageBlock.text(
            "text",
            "The budget went to: "
                + observed.byPurpose.entrySet().stream()
                    .map(use -> use.getKey() + " " + use.getValue())
                    .collect(Collectors.joining(", "))
                + "."));
    section.addIfAny(
        points(
            PageBlock.chart("In the order in which they were asked for", "observation", "objective")
                .with("note", note),
            good,
            failed,
            top,
            row -> row.number("observation")));
    for (ResultRow parameter : winner.parameters.stream().limit(MOST_PARAMETERS).toList()) {
      String name = parameter.text("name");
      Function<ResultRow, JsonNode> cell =
          row -> ObservationRows.json(row.text("point")).path(name);
      PageBlock chart = PageBlock.chart("By " + name, name, "objective");
      List<String> labels =
          parameter.get("label") == null
              ? List.of()
              : Stream.concat(good.stream(), failed.stream())
                  .map(row -> cell.apply(row).asText())
                  .distinct()
                  .sorted()
                  .toList();
      if (!labels.isEmpty()) {
        chart.categories(labels.stream());
      }
      section.addIfAny(
          points(
              chart,
              good,
              failed,
              top,
              row ->
                  labels.isEmpty()
                      ? cell.apply(row).asDouble()
                      : labels.indexOf(cell.apply(row).asText())));
    }
    PageBlock table = PageBlock.table("Failures", "kind", "count", "first at", "message");
    observed.firstFailures.forEach(
        (kind, row) ->
            table.row(kind, observed.byStatus.get(kind), Cells.point(row), row.text("message")));
    return section.addIfAny(table);
  }

  private static PageBlock points(
      PageBlock chart,
      List<ResultRow> good,
      List<ResultRow> failed,
      double top,
      ToDoubleFunction<ResultRow> x) {
    List<String> kinds = List.of("search", "answer", "start");
    for (String kind : kinds) {
      chart.series(
          kind,
          "dots",
          List.of(5, 2, 4).get(kinds.indexOf(kind)),
          good.stream()
              .filter(
                  row ->
                      kind.equals(
                          kinds.contains(row.text("purpose")) ? row.text("purpose") : "search"))
              .map(row -> new double[] {x.applyAsDouble(row), row.number("value")}));
    }
    return chart.series(
        "failed", "dots", 1, failed.stream().map(row -> new double[] {x.applyAsDouble(row), top}));
  }
}
