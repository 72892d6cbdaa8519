package dev.monro.spark.aggregate;

import static java.util.Objects.requireNonNull;

import dev.monro.result.aggregate.Series;
import dev.monro.spark.JavaSerialized;
import dev.monro.spark.ResultDataFrames;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;

/**
 * Exact deciles, by linear interpolation between order statistics. Spark sorts the values over many
 * partitions; each then finds the ranks that fall within it, so no task holds a whole series.
 */
final class Deciles {
  private final Map<Series, Map<Long, Double>> found = new HashMap<>();
  private final Map<Series, Long> sizes;

  /** Takes rows of a series' key and a value, and the size of each series. */
  Deciles(Dataset<Row> values, Map<Series, Long> sizes) {
    this.sizes = sizes;
    Column[] order =
        Stream.concat(Arrays.stream(SeriesRows.key()), Stream.of(functions.col("value")))
            .toArray(Column[]::new);
    JavaRDD<InternalRow> sorted = ResultDataFrames.rows(values.sort(order));
    List<Map<Series, Long>> starts = starts(sorted);
    for (var picked :
        sorted
            .mapPartitionsWithIndex(
                (partition, rows) ->
                    List.of(new JavaSerialized<>(pick(rows, starts.get(partition), sizes)))
                        .iterator(),
                false)
            .collect()) {
      picked
          .get()
          .forEach(
              (series, ranks) ->
                  found.computeIfAbsent(series, fresh -> new HashMap<>()).putAll(ranks));
    }
  }

  /** Returns, for each partition, how many values of its first series came before it. */
  private static List<Map<Series, Long>> starts(JavaRDD<InternalRow> sorted) {
    List<Map<Series, Long>> starts = new ArrayList<>();
    Map<Series, Long> seen = new HashMap<>();
    for (JavaSerialized<Map<Series, Long>> counts :
        sorted
            .mapPartitions(rows -> List.of(new JavaSerialized<>(count(rows))).iterator())
            .collect()) {
      starts.add(
          counts.get().keySet().stream()
              .filter(seen::containsKey)
              .collect(Collectors.toMap(series -> series, seen::get)));
      counts.get().forEach((series, count) -> seen.merge(series, count, Long::sum));
    }
    return starts;
  }

  private static Map<Series, Long> count(Iterator<InternalRow> rows) {
    Map<Series, Long> counts = new HashMap<>();
    rows.forEachRemaining(row -> counts.merge(SeriesRows.series(row), 1L, Long::sum));
    return counts;
  }

  private static Map<Series, Map<Long, Double>> pick(
      Iterator<InternalRow> rows, Map<Series, Long> starts, Map<Series, Long> sizes) {
    Map<Series, Map<Long, Double>> picked = new HashMap<>();
    Map<Series, Long> seen = new HashMap<>(starts);
    rows.forEachRemaining(
        row -> {
          Series series = SeriesRows.series(row);
          long rank = seen.merge(series, 1L, Long::sum) - 1;
          long size = requireNonNull(sizes.get(series));
          for (int tenth = 1; tenth <= 9; tenth++) {
            if (Math.abs(rank - place(tenth, size)) <= 1) {
              picked
                  .computeIfAbsent(series, fresh -> new HashMap<>())
                  .put(rank, row.getDouble(SeriesRows.KEY.size()));
            }
          }
        });
    return picked;
  }

  private static double place(int tenth, long size) {
    return tenth / 10.0 * (size - 1);
  }

  /** Returns a decile, from 1 to 9; NaN of a series without values. */
  double of(Series series, int tenth) {
    Map<Long, Double> ranks = found.get(series);
    if (ranks == null) {
      return Double.NaN;
    }
    double place = place(tenth, requireNonNull(sizes.get(series)));
    double below = requireNonNull(ranks.get((long) place));
    return below + (place - (long) place) * (ranks.getOrDefault((long) place + 1, below) - below);
  }
}
