package dev.monro.spark.aggregate;

import static org.apache.spark.sql.functions.array;
import static org.apache.spark.sql.functions.array_position;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.lit;
import static org.apache.spark.sql.functions.max;

import dev.monro.result.Manifest;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.ResultDataFrames;
import dev.monro.stats.Estimate;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;

/** Statistics by DataFrame aggregations. The driver receives only those. */
final class DistributedStatistics extends ReplicationStatistics {
  private final Deciles deciles;

  DistributedStatistics(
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
    ResultDataFrames.rows(all.groupBy(Series.key()).agg(MeanAggregator.of("value"), max("budget")))
        .map(
            row ->
                new JavaSerialized<>(
                    new Reduced(
                        Series.of(row), MeanAggregator.read(row.getBinary(4)), row.getLong(5))))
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
  double decile(Series series, int tenth) {
    return deciles.of(series, tenth);
  }
}
