package dev.monro.spark.aggregate;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.array_position;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;

import dev.monro.result.Manifest;
import dev.monro.result.ResultTable;
import dev.monro.result.StagedTables;
import dev.monro.result.aggregate.AggregateWriter;
import dev.monro.result.aggregate.ReplicationStatistics;
import dev.monro.result.aggregate.Series;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.JobScope;
import dev.monro.spark.ResultDataFrames;
import dev.monro.spark.SessionProvider;
import dev.monro.stats.Estimate;
import dev.monro.storage.Location;
import java.io.Serializable;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.functions;

/** Statistics by DataFrame aggregations. The driver receives only those. */
public final class DistributedStatistics extends ReplicationStatistics {
  /** A result with fewer replications, and a smaller trace, is aggregated on the driver. */
  private static final int FEW_REPLICATIONS = 2000;

  private static final long SMALL_TRACE_BYTES = 4 << 20;

  /** The driver holds the statistics of about this many lines of the plan at a time. */
  private static final int LINES_AT_ONCE = 500;

  private final Deciles deciles;

  /**
   * Writes the tables over replications. Only a large result asks for a session, which must be able
   * to read its tables.
   */
  public static void aggregate(
      Supplier<SparkSession> sessions, List<Manifest.Line> plan, StagedTables tables) {
    if (plan.stream().mapToLong(Manifest.Line::replications).sum() < FEW_REPLICATIONS
        && tables.location(ResultTable.TRACE).dataFiles().stream().mapToLong(Location::size).sum()
            < SMALL_TRACE_BYTES) {
      AggregateWriter.writeLocally(plan, tables);
      return;
    }
    SparkSession session = SessionProvider.beside(sessions.get());
    session
        .conf()
        .set("spark.sql.shuffle.partitions", 2L * session.sparkContext().defaultParallelism());
    session.conf().set("spark.sql.autoBroadcastJoinThreshold", -1);
    session.conf().set("spark.sql.objectHashAggregate.sortBased.fallbackThreshold", 1 << 16);
    Function<ResultTable, Dataset<Row>> read =
        table -> ResultDataFrames.read(session, tables.location(table), table);
    try (JobScope ignored = new JobScope(session)) {
      AggregateWriter.write(
          plan,
          tables,
          LINES_AT_ONCE,
          some -> {
            Column wanted =
                col("scenario").isin(some.stream().map(lines -> lines.get(0).scenario()).toArray());
            return new DistributedStatistics(
                read.apply(ResultTable.TRACE).where(wanted),
                read.apply(ResultTable.FINALS).where(wanted),
                some);
          });
    }
  }

  private DistributedStatistics(
      Dataset<Row> trace, Dataset<Row> finals, List<List<Manifest.Line>> scenarios) {
    Dataset<Row> ranked =
        series(trace, Series.Kind.CHECKPOINT, col("iteration"), col("score"), col("budget"))
            .union(series(finals, Series.Kind.SCORE, col("score")))
            .union(series(finals, Series.Kind.GAP, col("gap")));
    Dataset<Row> all =
        ranked.union(
            series(finals.where(col("status").equalTo("failed")), Series.Kind.FAILURE, lit(1.0)));
    if (scenarios.stream()
        .anyMatch(lines -> lines.stream().filter(line -> line.replications() > 1).count() > 1)) {
      all = all.union(differences(finals, scenarios));
    }
    ResultDataFrames.rows(
            all.groupBy(SeriesRows.key()).agg(MeanAggregator.of("value"), max("budget")))
        .map(
            row ->
                new JavaSerialized<>(
                    new Reduced(
                        SeriesRows.series(row),
                        MeanAggregator.read(row.getBinary(4)),
                        row.getLong(5))))
        .collect()
        .forEach(
            reduced -> add(reduced.get().series(), reduced.get().mean(), reduced.get().budget()));
    deciles = new Deciles(ranked.drop("budget"), sizes());
  }

  private record Reduced(Series series, Estimate mean, long budget) implements Serializable {}

  private static Dataset<Row> series(Dataset<Row> rows, Series.Kind kind, Column value) {
    return series(rows, kind, lit(0L), value, lit(0L));
  }

  private static Dataset<Row> series(
      Dataset<Row> rows, Series.Kind kind, Column index, Column value, Column budget) {
    return rows.where(value.isNotNull())
        .select(
            col("scenario"),
            col("method"),
            lit(kind.name()).as("kind"),
            index.as("index"),
            value.as("value"),
            budget.as("budget"));
  }

  /**
   * Pairs the replications of one number, which share their random streams. Scenarios may differ in
   * their methods.
   */
  private static Dataset<Row> differences(
      Dataset<Row> finals, List<List<Manifest.Line>> scenarios) {
    Dataset<Row> others =
        finals.select(
            col("scenario"),
            col("replication"),
            col("method").as("versus"),
            col("score").as("other"));
    Dataset<Row> pairs =
        finals
            .join(others, new String[] {"scenario", "replication"})
            .where(col("method").notEqual(col("versus")));
    Column place =
        array_position(
                array(methods(scenarios).stream().map(functions::lit).toArray(Column[]::new)),
                col("versus"))
            .minus(1);
    return series(pairs, Series.Kind.DIFFERENCE, place, col("score").minus(col("other")), lit(0L));
  }

  @Override
  protected double decile(Series series, int tenth) {
    return deciles.of(series, tenth);
  }
}
