package dev.monro.cli;

import dev.monro.model.Goal;
import dev.monro.report.Cells;
import dev.monro.report.Report;
import dev.monro.report.TextTable;
import dev.monro.result.Manifest;
import dev.monro.result.Result;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.settings.Wording;
import java.io.PrintWriter;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** What a run prints at its end. */
final class RunSummary {
  private static final int MOST_ROWS = 40;
  private static final int MOST_MESSAGES = 5;

  private RunSummary() {}

  /** Prints each method's score and why replications failed, and returns whether any failed. */
  static boolean print(Result result, PrintWriter out) {
    if (result.manifest().hasKeys()) {
      return false;
    }
    List<ResultRow> summary = result.rows(ResultTable.SUMMARY);

    Map<String, Function<ResultRow, @Nullable Object>> columns = new LinkedHashMap<>();
    boolean failures = summary.stream().anyMatch(row -> row.number("failed") > 0);
    if (summary.size() == result.winners().size()
        && result.manifest().plan().stream().allMatch(line -> line.replications() == 1)
        && !failures) {
      // The answers say it all.
      return false;
    }
    if (result.manifest().job().containsKey("sweep")) {
      columns.put("scenario", row -> row.get("scenario"));
    }
    columns.put("method", row -> row.get("method"));
    List<Manifest.Line> plan = result.manifest().plan();
    if (plan.stream().anyMatch(line -> !line.type().equals(line.method()))) {
      columns.put("type", row -> plan.get(summary.indexOf(row)).type());
    }
    columns.put("n", row -> row.get("n"));
    columns.put("mean score (95% interval)", row -> Cells.brief(Cells.interval(row, "mean", "ci")));
    columns.put(
        "median",
        row ->
            row.get("median") == null
                ? null
                : Cells.like(row.number("median"), Cells.interval(row, "mean", "ci")));
    if (summary.stream().anyMatch(row -> row.get("median_gap") != null)) {
      columns.put(
          "median gap",
          row -> row.get("median_gap") == null ? null : Wording.percent(row.number("median_gap")));
    }
    if (failures) {
      columns.put("failed", row -> row.get("failed"));
    }
    TextTable table = new TextTable(columns.keySet().toArray(String[]::new));
    summary.stream()
        .limit(MOST_ROWS)
        .forEach(
            row -> table.add(columns.values().stream().map(column -> column.apply(row)).toArray()));
    printMeanings(plan, out);
    table.print(out);
    if (summary.size() > MOST_ROWS) {
      out.println("... and " + (summary.size() - MOST_ROWS) + " more in the summary table.");
    }
    printMessages(result, out);
    return failures;
  }

  /**
   * Says what the score is, which a sweep over a discount or a goal changes from scenario to
   * scenario.
   */
  private static void printMeanings(List<Manifest.Line> plan, PrintWriter out) {
    Map<String, Set<String>> scenarios =
        plan.stream()
            .collect(
                Collectors.groupingBy(
                    line ->
                        line.score()
                            + "; "
                            + (line.goal() == Goal.MINIMIZE ? "lower" : "higher")
                            + " is better.",
                    LinkedHashMap::new,
                    Collectors.mapping(
                        line -> "[" + line.scenario() + "]",
                        Collectors.toCollection(LinkedHashSet::new))));
    scenarios.entrySet().stream()
        .limit(MOST_ROWS)
        .forEach(
            meaning ->
                out.println(
                    (scenarios.size() == 1
                            ? "The"
                            : "With " + Wording.some(meaning.getValue(), 3) + " the")
                        + " score is the "
                        + meaning.getKey()));
    out.println();
  }

  /** Prints the answers, and where the rest is. */
  static void print(Result result, Report.Written report, boolean verbose, PrintWriter out) {
    if (!report.answers().isEmpty()) {
      out.println();
    }
    report.answers().forEach(answer -> out.println(Wording.printable(answer)));
    report.notes().stream()
        .filter(note -> verbose)
        .forEach(note -> out.println("Method:   " + Wording.printable(note)));
    out.println("\nResults: " + Wording.printable(result.folder().toString()));
    out.println("Answer:  " + Wording.printable(report.recommendation().toString()));
    report
        .bestFound()
        .ifPresent(found -> out.println("Found:   " + Wording.printable(found.toString())));
    report.log().ifPresent(log -> out.println("Log:     " + Wording.printable(log.toString())));
    out.println("Report:  " + Wording.printable(report.page().toString()));
  }

  private static void printMessages(Result result, PrintWriter out) {
    Map<String, String> messages = new LinkedHashMap<>();

    result.forEach(
        ResultTable.FINALS,
        row -> {
          if (row.get("message") != null
              && row.text("status").equals("failed")
              && messages.size() < MOST_MESSAGES) {
            messages.putIfAbsent(
                row.text("method")
                    + (result.manifest().job().containsKey("sweep")
                        ? " with " + row.text("scenario")
                        : "")
                    + " (failed)",
                row.text("message"));
          }
        });
    if (!messages.isEmpty()) {
      out.println();
    }
    messages.forEach(
        (who, message) ->
            out.println(
                (who + ": " + message)
                    .lines()
                    .map(Wording::printable)
                    .collect(Collectors.joining("\n    "))));
  }
}
