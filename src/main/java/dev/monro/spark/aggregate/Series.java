package dev.monro.spark.aggregate;

import dev.monro.result.Manifest;
import java.io.Serializable;
import java.util.List;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;

/**
 * A set of numbers, one from each replication of a method.
 *
 * @param index the iteration of a checkpoint, or the number of the other method in a difference
 */
record Series(String scenario, String method, Kind kind, long index) implements Serializable {
  /** The columns that name a series, with which every query here begins. */
  static final List<String> KEY = List.of("scenario", "method", "kind", "index");

  enum Kind {
    CHECKPOINT,
    SCORE,
    GAP,
    FAILURE,
    DIFFERENCE
  }

  static Series of(Manifest.Line line, Kind kind, long index) {
    return new Series(line.scenario(), line.method(), kind, index);
  }

  static Series of(InternalRow row) {
    return new Series(
        row.getString(0), row.getString(1), Kind.valueOf(row.getString(2)), row.getLong(3));
  }

  static Column[] key() {
    return KEY.stream().map(functions::col).toArray(Column[]::new);
  }
}
