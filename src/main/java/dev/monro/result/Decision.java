package dev.monro.result;

import dev.monro.storage.Column;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What was decided for one key.
 *
 * @param parameters a number or a label for each
 * @param cells its own columns of {@code decisions}
 * @param details its rows of the other tables
 */
public record Decision(
    List<String> key,
    Map<String, Object> parameters,
    List<@Nullable Object> cells,
    Map<ResultTable, List<@Nullable Object[]>> details)
    implements Serializable {
  /** The other tables that have rows for each key. Their {@code scenario} names it. */
  public static final List<ResultTable> DETAILS =
      List.of(
          ResultTable.PARAMETERS,
          ResultTable.POLICY,
          ResultTable.OUTPUTS,
          ResultTable.CONSTRAINTS,
          ResultTable.HOURS,
          ResultTable.FINDINGS);

  /**
   * The name among a replication's gains of its improvement on seeds that did not choose between
   * the answer and the start.
   */
  public static final String CROSS_FITTED = "cross-fitted-improvement";

  private static final List<String> VERDICT =
      List.of(
          "score", "score_low", "score_high", "improvement", "improvement_low", "improvement_high");

  /** Takes the tables of the key's own job, and why that stopped, if it did. */
  public static Decision of(
      List<String> key, String label, long seed, Tables tables, String failure) {
    Optional<ResultRow> best =
        rows(tables, ResultTable.RECOMMENDED, row -> true).stream().findFirst();
    Predicate<ResultRow> isBest =
        row -> best.map(own -> own.replication() == row.replication()).orElse(false);
    Optional<ResultRow> last =
        rows(tables, ResultTable.FINALS, isBest.or(row -> best.isEmpty())).stream().findFirst();
    String status = last.map(row -> row.text("status")).orElse("failed");
    String message = last.map(row -> row.text("message")).orElse(failure);
    Map<ResultTable, List<@Nullable Object[]>> details = new EnumMap<>(ResultTable.class);
    DETAILS.forEach(
        table ->
            details.put(
                table, rows(tables, table, isBest).stream().map(ResultRow::cells).toList()));
    details.values().removeIf(List::isEmpty);
    Map<String, Object> parameters = new LinkedHashMap<>();
    rows(tables, ResultTable.PARAMETERS, isBest)
        .forEach(
            row ->
                parameters.put(
                    row.text("name"),
                    row.get("label") != null ? row.text("label") : (Object) row.number("value")));
    List<@Nullable Object> cells =
        new ArrayList<>(
            VERDICT.stream().map(column -> best.map(row -> row.get(column)).orElse(null)).toList());
    Object gain =
        rows(tables, ResultTable.GAINS, isBest.and(row -> row.text("name").equals(CROSS_FITTED)))
            .stream()
            .findFirst()
            .map(row -> row.get("value"))
            .orElse(cells.get(3));
    Set<String> findings =
        rows(tables, ResultTable.FINDINGS, isBest).stream()
            .map(row -> row.text("kind"))
            .collect(Collectors.toSet());
    boolean unfit = status.equals("infeasible") || findings.contains("broken_start");
    Optional<Map<String, Double>> today =
        best.flatMap(
            row -> TodaysRoster.kept(rows(tables, ResultTable.PROFILE, isBest), row, unfit));
    if (today.isPresent()) {
      parameters.replaceAll((name, found) -> today.get().getOrDefault(name, 0.0));
      cells =
          new ArrayList<>(
              Arrays.asList(best.orElseThrow().get("start_score"), null, null, 0.0, 0.0, 0.0));
      gain = 0.0;
      message = ("No saving over today's roster was shown, so it is kept.\n" + message).strip();
    } else if (best.filter(row -> row.number("improvement") != 0).isPresent()
        && findings.contains("no_improvement")) {
      message = "This row has the best that was found, and not the start.\n" + message;
    }
    cells.addAll(Arrays.asList(status, message.isEmpty() ? null : message, gain, seed, label));
    return new Decision(key, parameters, cells, details);
  }

  private static List<ResultRow> rows(
      Tables tables, ResultTable table, Predicate<ResultRow> wanted) {
    List<ResultRow> rows = new ArrayList<>();
    tables.forEach(
        table,
        row -> {
          if (wanted.test(row)) {
            rows.add(row);
          }
        });
    return rows;
  }

  public boolean hasFailed() {
    return "failed".equals(cells.get(VERDICT.size()));
  }

  /**
   * Returns the columns of {@code decisions}. A name that is taken gains an underscore; SQL does
   * not tell cases apart.
   */
  public static List<Column> columns(List<Column> keys, List<Column> parameters) {
    Set<String> taken =
        ResultTable.DECISIONS.columns().stream()
            .map(Column::name)
            .collect(Collectors.toCollection(HashSet::new));
    return Stream.concat(
            Stream.concat(keys.stream(), parameters.stream())
                .map(
                    own ->
                        new Column(
                            Stream.iterate(own.name(), name -> name + "_")
                                .filter(name -> taken.add(name.toLowerCase(Locale.ROOT)))
                                .findFirst()
                                .orElseThrow(),
                            own.type())),
            ResultTable.DECISIONS.columns().stream())
        .toList();
  }

  public @Nullable Object[] row(List<Column> keys, List<Column> names) {
    return Stream.of(
            IntStream.range(0, keys.size())
                .<Object>mapToObj(
                    k ->
                        keys.get(k).type() == Column.Type.LONG
                            ? (Object) Long.valueOf(key.get(k))
                            : key.get(k)),
            names.stream()
                .map(
                    own ->
                        Optional.ofNullable(parameters.get(own.name()))
                            .map(value -> own.type() == Column.Type.TEXT ? value.toString() : value)
                            .orElse(null)),
            cells.stream())
        .flatMap(own -> own)
        .toArray();
  }
}
