package dev.monro.report;

import dev.monro.job.Registry;
import dev.monro.result.Manifest;
import dev.monro.result.PointList;
import dev.monro.result.Result;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The best replication of each scenario's best method, as a CSV file that a spreadsheet opens
 * properly.
 */
final class RecommendationCsv {
  private RecommendationCsv() {}

  /** Takes also, by scenario, any parameters that stand in place of those that were found. */
  static void write(
      Result result, List<Manifest.Line> winners, Map<String, Map<String, Double>> instead) {
    Map<String, String> methods =
        winners.stream().collect(Collectors.toMap(Manifest.Line::scenario, Manifest.Line::method));
    Map<String, ResultRow> best =
        result.rows(ResultTable.RECOMMENDED).stream()
            .filter(row -> row.text("method").equals(methods.get(row.text("scenario"))))
            .collect(Collectors.toMap(row -> row.text("scenario"), row -> row));
    Predicate<ResultRow> isRecommended =
        row -> {
          ResultRow own = best.get(row.text("scenario"));
          return own != null
              && own.replication() == row.replication()
              && own.text("method").equals(row.text("method"));
        };
    PointList front =
        new PointList(
            ResultTable.FRONT,
            result.rows(ResultTable.POINTS).stream().filter(isRecommended).toList());
    if (front.rows().findAny().isPresent()) {
      // Of the keys, only a sweep's scenario is kept.
      IntPredicate shown =
          i -> i >= ResultTable.FRONT.columns().size() || (i == 0 && winners.size() > 1);
      int[] places = IntStream.range(0, front.columns().size()).filter(shown).toArray();
      Csv.write(
          result.folder().resolve(ResultWriter.RECOMMENDATION),
          out -> {
            out.accept(IntStream.of(places).mapToObj(i -> front.columns().get(i).name()).toList());
            front
                .rows()
                .forEach(
                    row ->
                        out.accept(
                            Arrays.asList(IntStream.of(places).mapToObj(i -> row[i]).toArray())));
          });
      return;
    }
    if (winners.get(0).kind().equals(Registry.NETWORK.name())) {
      int first = winners.size() > 1 ? 0 : 1;
      Csv.write(
          result.folder().resolve(ResultWriter.RECOMMENDATION),
          out -> {
            out.accept(List.of("scenario", "control", "term", "value").subList(first, 4));
            new ResultDigest(result)
                .all().stream()
                    .filter(digest -> winners.contains(digest.line) && digest.recommended != null)
                    .forEach(
                        digest ->
                            NetworkSection.list(
                                digest,
                                cells ->
                                    out.accept(
                                        Stream.concat(
                                                Stream.of(digest.line.scenario()), cells.stream())
                                            .skip(first)
                                            .toList())));
          });
      return;
    }
    Map<String, ResultRow> firsts = new HashMap<>();
    result.readWhile(
        ResultTable.POLICY,
        row -> {
          if (isRecommended.test(row)) {
            firsts.putIfAbsent(row.text("scenario"), row);
          }
          return firsts.size() < best.size();
        });
    String kind = winners.get(0).kind();
    ResultTable table =
        kind.equals(Registry.SIMULATION.name())
            ? ResultTable.PARAMETERS
            : kind.equals(Registry.DECISION.name()) ? ResultTable.POLICY : ResultTable.STATE_VALUES;
    List<String> columns = new ArrayList<>(winners.size() > 1 ? List.of("scenario") : List.of());
    if (table == ResultTable.STATE_VALUES
        || firsts.values().stream().anyMatch(row -> row.get("time") != null)) {
      columns.add("time");
    }
    columns.addAll(
        table == ResultTable.PARAMETERS
            ? List.of("name", "value")
            : List.of("state", table == ResultTable.POLICY ? "action" : "value"));
    if (table == ResultTable.POLICY
        && firsts.values().stream().anyMatch(row -> row.get("value") != null)) {
      columns.addAll(List.of("value", "next_best", "next_best_value"));
    }
    if (table == ResultTable.POLICY && winners.get(0).outOfSample()) {
      columns.add("probability");
    }
    Csv.write(
        result.folder().resolve(ResultWriter.RECOMMENDATION),
        out -> {
          out.accept(columns);
          result.forEach(
              table,
              row -> {
                if (isRecommended.test(row)) {
                  List<@Nullable Object> cells = new ArrayList<>();
                  for (String column : columns) {
                    cells.add(
                        table == ResultTable.PARAMETERS
                                && column.equals("value")
                                && row.get("label") != null
                            ? row.get("label")
                            : row.get(column));
                  }
                  Map<String, Double> kept = instead.get(row.text("scenario"));
                  if (kept != null) {
                    cells.set(columns.indexOf("value"), kept.getOrDefault(row.text("name"), 0.0));
                  }
                  out.accept(cells);
                }
              });
        });
  }
}
