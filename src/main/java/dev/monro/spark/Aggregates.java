package dev.monro.spark;

import static java.util.Objects.requireNonNull;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.max;
import static org.apache.spark.sql.functions.sort_array;
import static org.apache.spark.sql.functions.struct;

import dev.monro.math.Contest;
import dev.monro.math.Sample;
import dev.monro.math.Scalars;
import dev.monro.model.Goal;
import dev.monro.result.Manifest;
import dev.monro.result.ResultTable;
import dev.monro.result.Staging;
import dev.monro.storage.ParquetSink;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The tables over replications. DataFrames group the scores and sort each group, and executors
 * reduce the sorted groups, so the sums have the same bits however the rows were split.
 */
final class Aggregates {
  /** For fewer, interpreting the queries is quicker than compiling them. */
  private static final int FEW_REPLICATIONS = 2000;

  /** The driver holds the rows of this many lines of the plan at a time. */
  private static final int LINES_AT_ONCE = 500;

  private static final String FACTORY_MODE = "spark.sql.codegen.factoryMode";

  private final SparkSession session;
  private final Staging staging;
  private final List<Manifest.Line> lines;

  /**
   * A row of a table, without its scenario and method; {@code order} sorts the rows of one method.
   */
  private record Line(
      String scenario, String method, ResultTable table, long order, List<@Nullable Object> cells)
      implements Serializable {
    int placeIn(Map<List<String>, Integer> places) {
      return requireNonNull(places.get(List.of(scenario, method)));
    }

    @Nullable Object[] row() {
      return Stream.concat(
              Stream.of(scenario, method),
              cells.stream()
                  .map(cell -> cell instanceof Double number && number.isNaN() ? null : cell))
          .toArray();
    }
  }

  Aggregates(SparkSession session, List<Manifest.Line> lines, Staging staging) {
    this.session = Sessions.forSmallQueries(session, session.sparkContext().defaultParallelism());

    this.staging = staging;
    this.lines = lines;
  }

  void write() {
    boolean few = lines.stream().mapToLong(Manifest.Line::replications).sum() < FEW_REPLICATIONS;
    String before = session.sparkContext().getLocalProperty(FACTORY_MODE);
    session.conf().set(FACTORY_MODE, few ? "NO_CODEGEN" : "FALLBACK");
    // Tasks of an RDD see the thread's properties, and not the session's.
    session.sparkContext().setLocalProperty(FACTORY_MODE, session.conf().get(FACTORY_MODE));
    try {
      aggregate();
    } finally {
      session.sparkContext().setLocalProperty(FACTORY_MODE, before);
    }
  }

  private void aggregate() {
    Map<String, List<String>> methods =
        lines.stream()
            .collect(
                Collectors.groupingBy(
                    Manifest.Line::scenario,
                    Collectors.mapping(Manifest.Line::method, Collectors.toList())));
    Map<String, Goal> goals =
        lines.stream()
            .collect(
                Collectors.toMap(
                    Manifest.Line::scenario, Manifest.Line::goal, (first, same) -> first));
    JavaRDD<Line> percentiles =
        read(ResultTable.TRACE)
            .where(col("score").isNotNull())
            .groupBy("scenario", "method", "iteration")
            .agg(sort_array(collect_list("score")), max("budget"))
            .javaRDD()
            .map(Aggregates::percentiles);
    JavaRDD<Line> summaries =
        read(ResultTable.FINALS)
            .groupBy("scenario")
            .agg(
                sort_array(
                    collect_list(
                        struct(
                            col("method"),
                            col("replication"),
                            col("status").equalTo("failed"),
                            col("score"),
                            col("gap")))))
            .javaRDD()
            .flatMap(
                row ->
                    summaries(
                            row,
                            requireNonNull(methods.get(row.getString(0))),
                            requireNonNull(goals.get(row.getString(0))))
                        .iterator());
    store(percentiles.union(summaries));
  }

  /** Writes the rows in the order of the plan. */
  private void store(JavaRDD<Line> rows) {
    Map<List<String>, Integer> places = new HashMap<>();
    lines.forEach(line -> places.put(List.of(line.scenario(), line.method()), places.size()));
    int parts = (int) Scalars.ceilDiv(lines.size(), LINES_AT_ONCE);
    // A whole number's hash is itself, so the parts come in order.
    Iterator<? extends Iterable<Line>> sequence =
        parts == 1
            ? List.of(rows.collect()).iterator()
            : rows.groupBy(line -> line.placeIn(places) / LINES_AT_ONCE, parts)
                .values()
                .toLocalIterator();
    try (ParquetSink percentiles = staging.sink(ResultTable.PERCENTILES);
        ParquetSink summary = staging.sink(ResultTable.SUMMARY);
        ParquetSink comparisons = staging.sink(ResultTable.COMPARISONS)) {
      Map<ResultTable, ParquetSink> sinks =
          Map.of(
              ResultTable.PERCENTILES,
              percentiles,
              ResultTable.SUMMARY,
              summary,
              ResultTable.COMPARISONS,
              comparisons);
      sequence.forEachRemaining(
          part ->
              StreamSupport.stream(part.spliterator(), false)
                  .sorted(
                      Comparator.comparingInt((Line line) -> line.placeIn(places))
                          .thenComparingLong(Line::order))
                  .forEach(line -> requireNonNull(sinks.get(line.table())).write(line.row())));
    }
  }

  private Dataset<Row> read(ResultTable table) {
    return Tables.read(session, staging.location(table), table);
  }

  private static Line percentiles(Row group) {
    Sample scores = new Sample(group.<Double>getList(3).stream().mapToDouble(Double::doubleValue));
    List<@Nullable Object> cells =
        new ArrayList<>(
            List.of(group.getLong(2), scores.size(), scores.mean(), scores.standardError()));
    for (int tenth = 1; tenth <= 9; tenth++) {
      cells.add(scores.quantile(tenth / 10.0));
    }
    cells.add(group.getLong(4));
    return new Line(
        group.getString(0), group.getString(1), ResultTable.PERCENTILES, group.getLong(2), cells);
  }

  private static List<Line> summaries(Row scenario, List<String> methods, Goal goal) {
    Map<String, List<Row>> finals =
        scenario.<Row>getList(1).stream().collect(Collectors.groupingBy(row -> row.getString(0)));
    List<List<Row>> rows =
        methods.stream().map(method -> requireNonNull(finals.get(method))).toList();
    Contest contest =
        new Contest(rows.stream().map(own -> column(own, 3)).toList(), goal.costSign());
    List<Line> lines = new ArrayList<>();
    for (int m = 0; m < methods.size(); m++) {
      Sample scores = contest.scores(m);
      List<@Nullable Object> cells =
          new ArrayList<>(
              List.of(
                  scores.size(),
                  scores.mean(),
                  scores.mean() - scores.margin(1),
                  scores.mean() + scores.margin(1),
                  scores.quantile(0.5),
                  rows.get(m).stream().filter(row -> row.getBoolean(2)).count(),
                  new Sample(Arrays.stream(column(rows.get(m), 4))).quantile(0.5)));
      for (int other = 0; other < methods.size(); other++) {
        if (other == m) {
          continue;
        }
        Contest.Difference difference = contest.difference(m, other);
        lines.add(
            new Line(
                scenario.getString(0),
                methods.get(m),
                ResultTable.COMPARISONS,
                other,
                Arrays.asList(
                    methods.get(other),
                    difference.pairs(),
                    difference.mean(),
                    difference.low(),
                    difference.high())));
        if (other == contest.rival(m)) {
          cells.addAll(
              List.of(methods.get(other), difference.mean(), difference.low(), difference.high()));
        }
      }
      lines.add(new Line(scenario.getString(0), methods.get(m), ResultTable.SUMMARY, 0, cells));
    }
    return lines;
  }

  private static double[] column(List<Row> rows, int field) {
    return rows.stream()
        .mapToDouble(row -> row.isNullAt(field) ? Double.NaN : row.getDouble(field))
        .toArray();
  }
}
