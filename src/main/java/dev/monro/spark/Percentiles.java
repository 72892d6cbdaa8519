package dev.monro.spark;

import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.max;

import dev.monro.math.Sample;
import dev.monro.result.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** Reduces the scores at one checkpoint. */
final class Percentiles {
  private Percentiles() {}

  static JavaRDD<AggregateRow> of(Dataset<Row> trace) {
    return ResultDataFrames.rows(
            trace
                .where(col("score").isNotNull())
                .groupBy("scenario", "method", "iteration")
                .agg(collect_list("score"), max("budget")))
        .map(Percentiles::reduce);
  }

  private static AggregateRow reduce(InternalRow group) {
    Sample scores = new Sample(Arrays.stream(group.getArray(3).toDoubleArray()));
    List<@Nullable Object> cells =
        new ArrayList<>(
            List.of(group.getLong(2), scores.size(), scores.mean(), scores.standardError()));
    for (int tenth = 1; tenth <= 9; tenth++) {
      cells.add(scores.quantile(tenth / 10.0));
    }
    cells.add(group.getLong(4));
    return new AggregateRow(
        group.getString(0), group.getString(1), ResultTable.PERCENTILES, group.getLong(2), cells);
  }
}
