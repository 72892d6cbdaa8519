package dev.monro.result.aggregate;

import static java.util.Objects.requireNonNull;

import dev.monro.math.ExactMoments;
import dev.monro.result.Manifest;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.result.Tables;
import dev.monro.stats.Estimate;
import dev.monro.stats.Sample;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.ObjDoubleConsumer;

/**
 * Statistics of a small result, on the driver. Spark's first query would take longer than most such
 * jobs.
 */
final class LocalStatistics extends ReplicationStatistics {
  private final Map<Series, Sample> samples = new HashMap<>();

  LocalStatistics(Tables tables, List<List<Manifest.Line>> scenarios) {
    Map<Series, List<Double>> values = new HashMap<>();
    Map<Series, Long> budgets = new HashMap<>();
    Map<List<Object>, List<ResultRow>> paired = new HashMap<>();
    List<String> methods = methods(scenarios);
    ObjDoubleConsumer<Series> take =
        (series, value) -> {
          if (!Double.isNaN(value)) {
            values.computeIfAbsent(series, fresh -> new ArrayList<>()).add(value);
          }
        };
    tables.forEach(
        ResultTable.TRACE,
        row -> {
          if (row.get("score") != null) {
            Series series = series(row, Series.Kind.CHECKPOINT, (long) row.number("iteration"));
            take.accept(series, row.number("score"));
            budgets.merge(series, (Long) requireNonNull(row.get("budget")), Math::max);
          }
        });
    tables.forEach(
        ResultTable.FINALS,
        row -> {
          take.accept(series(row, Series.Kind.SCORE, 0), row.number("score"));
          take.accept(series(row, Series.Kind.GAP, 0), row.number("gap"));
          take.accept(
              series(row, Series.Kind.FAILURE, 0),
              row.text("status").equals("failed") ? 1 : Double.NaN);
          paired
              .computeIfAbsent(
                  List.of(row.text("scenario"), row.replication()), fresh -> new ArrayList<>())
              .add(row);
        });
    for (List<ResultRow> rows : paired.values()) {
      for (ResultRow row : rows) {
        for (ResultRow other : rows) {
          if (!other.equals(row)) {
            take.accept(
                series(row, Series.Kind.DIFFERENCE, methods.indexOf(other.text("method"))),
                row.number("score") - other.number("score"));
          }
        }
      }
    }
    values.forEach(
        (series, all) -> {
          ExactMoments sums = new ExactMoments();
          all.forEach(sums::add);
          add(
              series,
              new Estimate(sums.count(), sums.mean(), sums.standardError()),
              budgets.getOrDefault(series, 0L));
          samples.put(series, new Sample(all.stream().mapToDouble(Double::doubleValue)));
        });
  }

  private static Series series(ResultRow row, Series.Kind kind, long index) {
    return new Series(row.text("scenario"), row.text("method"), kind, index);
  }

  @Override
  protected double decile(Series series, int tenth) {
    Sample sample = samples.get(series);
    return sample == null ? Double.NaN : sample.quantile(tenth / 10.0);
  }
}
