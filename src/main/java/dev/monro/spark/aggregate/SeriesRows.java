package dev.monro.spark.aggregate;

import dev.monro.result.aggregate.Series;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;

/** The columns that name a series, with which every query here begins. */
final class SeriesRows {
  static final List<String> KEY = List.of("scenario", "method", "kind", "index");

  private SeriesRows() {}

  static Series series(InternalRow row) {
    return new Series(
        row.getString(0), row.getString(1), Series.Kind.valueOf(row.getString(2)), row.getLong(3));
  }

  static Column[] key() {
    return KEY.stream().map(functions::col).toArray(Column[]::new);
  }
}
