package dev.monro.result;

import java.io.Serializable;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Takes the rows of one replication. */
@FunctionalInterface
public interface RowSink {
  /**
   * Adds a row, without its scenario, method and replication. NaN and cells left off the end are
   * stored as null.
   */
  void add(ResultTable table, @Nullable Object... cells);

  /** Writes one part of many rows, from data that all the parts share. */
  @FunctionalInterface
  interface Part<T> extends Serializable {
    void write(T data, int part, RowSink rows);
  }

  /**
   * Adds rows in parts, which may be written side by side and on other machines. They are the
   * replication's only rows in their tables.
   */
  default <T> void addParts(int count, T data, Part<T> part) {
    IntStream.range(0, count).forEach(k -> part.write(data, k, this));
  }
}
