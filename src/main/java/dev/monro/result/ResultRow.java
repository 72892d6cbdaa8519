package dev.monro.result;

import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A stored row. */
public final class ResultRow {
  private final List<String> names;
  private final @Nullable Object[] cells;

  ResultRow(List<String> names, @Nullable Object[] cells) {
    this.names = names;
    this.cells = cells;
  }

  public List<String> names() {
    return names;
  }

  public @Nullable Object[] cells() {
    return cells;
  }

  public @Nullable Object get(String column) {
    return cells[names.indexOf(column)];
  }

  void set(String column, Object cell) {
    cells[names.indexOf(column)] = cell;
  }

  /** Returns a cell's text; empty for null. */
  public String text(String column) {
    return Objects.toString(get(column), "");
  }

  /** Returns a cell's number; NaN for null. */
  public double number(String column) {
    return get(column) instanceof Number number ? number.doubleValue() : Double.NaN;
  }

  public int replication() {
    return (int) number("replication");
  }

  public boolean belongsTo(Manifest.Line line) {
    return line.scenario().equals(cells[0]) && line.method().equals(cells[1]);
  }

  @Override
  public String toString() {
    return Arrays.toString(cells);
  }
}
