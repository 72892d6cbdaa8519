package dev.monro.spark;

import static java.util.Objects.requireNonNull;
import static org.apache.spark.sql.functions.col;
import static org.apache.spark.sql.functions.collect_list;
import static org.apache.spark.sql.functions.struct;

import dev.monro.math.PairedComparison;
import dev.monro.math.Sample;
import dev.monro.math.Vectors;
import dev.monro.result.Manifest;
import dev.monro.result.ResultTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.catalyst.util.ArrayData;
import org.jspecify.annotations.Nullable;

/**
 * Reduces the final scores of one scenario, whose methods are compared replication by replication.
 */
final class Summaries {
  private Summaries() {}

  static JavaRDD<AggregateRow> of(Dataset<Row> finals, List<Manifest.Line> plan) {
    Map<String, List<Manifest.Line>> lines =
        plan.stream().collect(Collectors.groupingBy(Manifest.Line::scenario));
    return ResultDataFrames.rows(
            finals
                .groupBy("scenario")
                .agg(
                    collect_list(
                        struct(
                            col("method"),
                            col("replication"),
                            col("status").equalTo("failed"),
                            col("score"),
                            col("gap")))))
        .flatMap(
            group ->
                reduce(group.getArray(1), requireNonNull(lines.get(group.getString(0))))
                    .iterator());
  }

  private static List<AggregateRow> reduce(ArrayData finals, List<Manifest.Line> lines) {
    List<String> methods = lines.stream().map(Manifest.Line::method).toList();
    List<double[]> scores =
        lines.stream().map(line -> Vectors.of(line.replications(), k -> Double.NaN)).toList();
    List<double[]> gaps = scores.stream().map(double[]::clone).toList();
    long[] failed = new long[lines.size()];
    for (int k = 0; k < finals.numElements(); k++) {
      InternalRow row = finals.getStruct(k, 5);
      int method = methods.indexOf(row.getString(0));
      failed[method] += row.getBoolean(2) ? 1 : 0;
      scores.get(method)[row.getInt(1)] = row.isNullAt(3) ? Double.NaN : row.getDouble(3);
      gaps.get(method)[row.getInt(1)] = row.isNullAt(4) ? Double.NaN : row.getDouble(4);
    }
    String scenario = lines.get(0).scenario();
    PairedComparison comparison = new PairedComparison(scores, lines.get(0).goal().costSign());
    List<AggregateRow> rows = new ArrayList<>();
    for (int m = 0; m < methods.size(); m++) {
      Sample own = comparison.scores(m);
      List<@Nullable Object> cells =
          new ArrayList<>(
              List.of(
                  own.size(),
                  own.mean(),
                  own.mean() - own.margin(1),
                  own.mean() + own.margin(1),
                  own.quantile(0.5),
                  failed[m],
                  new Sample(Arrays.stream(gaps.get(m))).quantile(0.5)));
      for (int other = 0; other < methods.size(); other++) {
        if (other == m) {
          continue;
        }
        PairedComparison.Difference difference = comparison.difference(m, other);
        rows.add(
            new AggregateRow(
                scenario,
                methods.get(m),
                ResultTable.COMPARISONS,
                other,
                Arrays.asList(
                    methods.get(other),
                    difference.pairs(),
                    difference.mean(),
                    difference.low(),
                    difference.high())));
        if (other == comparison.rival(m)) {
          cells.addAll(
              List.of(methods.get(other), difference.mean(), difference.low(), difference.high()));
        }
      }
      rows.add(new AggregateRow(scenario, methods.get(m), ResultTable.SUMMARY, 0, cells));
    }
    return rows;
  }
}
