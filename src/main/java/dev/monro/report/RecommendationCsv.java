package dev.monro.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.monro.job.Registry;
import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The best replication of each scenario's best method, as a CSV file that a spreadsheet opens
 * properly.
 */
final class RecommendationCsv {
  private RecommendationCsv() {}

  static void write(Result result, List<MethodDigest> winners) {
    Map<String, MethodDigest> byScenario =
        winners.stream()
            .collect(Collectors.toMap(digest -> digest.line.scenario(), digest -> digest));
    String kind = winners.get(0).line.kind();
    ResultTable table =
        kind.equals(Registry.SIMULATION.name())
            ? ResultTable.PARAMETERS
            : kind.equals(Registry.DECISION.name()) ? ResultTable.POLICY : ResultTable.STATE_VALUES;
    List<String> columns = new ArrayList<>(winners.size() > 1 ? List.of("scenario") : List.of());
    if (table == ResultTable.STATE_VALUES
        || winners.stream()
            .flatMap(digest -> digest.policy.items().stream().limit(1))
            .anyMatch(row -> row.get("time") != null)) {
      columns.add("time");
    }
    columns.addAll(
        table == ResultTable.PARAMETERS
            ? List.of("name", "value")
            : List.of("state", table == ResultTable.POLICY ? "action" : "value"));
    if (table == ResultTable.POLICY
        && winners.stream()
            .flatMap(digest -> digest.policy.items().stream().limit(1))
            .anyMatch(row -> row.get("value") != null)) {
      columns.addAll(List.of("value", "next_best", "next_best_value"));
    }
    try (PrintWriter out =
        new PrintWriter(
            new BufferedWriter(
                new OutputStreamWriter(
                    result.folder().resolve(ResultWriter.RECOMMENDATION).create(), UTF_8)))) {
      // Without the byte-order mark, Excel takes the file for the local code page.
      out.print('\ufeff' + Csv.line(columns));
      result.forEach(
          table,
          row -> {
            MethodDigest winner = requireNonNull(byScenario.get(row.text("scenario")));
            if (winner.recommended != null
                && row.belongsTo(winner.line)
                && row.replication() == winner.recommended.replication()) {
              List<@Nullable Object> cells = new ArrayList<>();
              for (String column : columns) {
                cells.add(
                    table == ResultTable.PARAMETERS
                            && column.equals("value")
                            && row.get("label") != null
                        ? row.get("label")
                        : row.get(column));
              }
              out.print(Csv.line(cells));
            }
          });
      if (out.checkError()) {
        throw new IOException(ResultWriter.RECOMMENDATION + " cannot be written");
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
