package dev.monro.spark;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Scalars;
import dev.monro.result.Manifest;
import dev.monro.result.ResultTable;
import dev.monro.result.StagedTables;
import dev.monro.storage.ParquetSink;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.StreamSupport;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;

/**
 * Writes the tables over replications. DataFrames group the scores, and executors put each group in
 * order and reduce it, so the sums have the same bits however the rows were split.
 */
final class AggregateWriter {
  /** For fewer, interpreting the queries is quicker than compiling them. */
  private static final int FEW_REPLICATIONS = 2000;

  /** The driver holds the rows of this many lines of the plan at a time. */
  private static final int LINES_AT_ONCE = 500;

  private static final String FACTORY_MODE = "spark.sql.codegen.factoryMode";

  private final SparkSession session;
  private final StagedTables staging;
  private final List<Manifest.Line> lines;

  AggregateWriter(SparkSession session, List<Manifest.Line> lines, StagedTables staging) {
    this.session =
        SessionProvider.forSmallQueries(session, session.sparkContext().defaultParallelism());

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
      store(
          Percentiles.of(read(ResultTable.TRACE))
              .union(Summaries.of(read(ResultTable.FINALS), lines)));
    } finally {
      session.sparkContext().setLocalProperty(FACTORY_MODE, before);
    }
  }

  /** Writes the rows in the order of the plan. */
  private void store(JavaRDD<AggregateRow> rows) {
    Map<List<String>, Integer> places = new HashMap<>();
    lines.forEach(line -> places.put(List.of(line.scenario(), line.method()), places.size()));
    int parts = (int) Scalars.ceilDiv(lines.size(), LINES_AT_ONCE);
    // A whole number's hash is itself, so the parts come in order.
    Iterator<? extends Iterable<AggregateRow>> sequence =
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
                      Comparator.comparingInt((AggregateRow line) -> line.placeIn(places))
                          .thenComparingLong(AggregateRow::order))
                  .forEach(line -> requireNonNull(sinks.get(line.table())).write(line.row())));
    }
  }

  private Dataset<Row> read(ResultTable table) {
    return ResultDataFrames.read(session, staging.location(table), table);
  }
}
