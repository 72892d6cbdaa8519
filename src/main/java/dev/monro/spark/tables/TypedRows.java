package dev.monro.spark.tables;

import static java.util.Objects.requireNonNull;

import dev.monro.input.format.Rows;
import org.apache.spark.sql.catalyst.InternalRow;
import org.jspecify.annotations.Nullable;

/** The rows of a segment whose columns have types. */
final class TypedRows implements Rows {
  private final Segment segment;
  private final int[] fields;
  private final CellType[] types;
  private @Nullable InternalRow row;

  /**
   * Takes, for each column of the header, its field in a record or -1 if it is not read, and its
   * type.
   */
  TypedRows(Segment segment, int[] fields, CellType[] types) {
    this.segment = segment;
    this.fields = fields;
    this.types = types;
  }

  @Override
  public boolean next() {
    row = segment.next();
    return row != null;
  }

  private boolean isMissing(int column) {
    return fields[column] < 0 || requireNonNull(row).isNullAt(fields[column]);
  }

  @Override
  public String text(int column) {
    return isMissing(column) ? "" : types[column].text(requireNonNull(row), fields[column]);
  }

  @Override
  public double storedNumber(int column) {
    return isMissing(column)
        ? Double.NaN
        : types[column].number(requireNonNull(row), fields[column]);
  }

  @Override
  public long position() {
    return segment.position();
  }
}
