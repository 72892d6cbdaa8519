package dev.monro.result;

import org.jspecify.annotations.Nullable;

/** Takes the rows of one replication. */
@FunctionalInterface
public interface RowSink {
  /**
   * Adds a row, without its scenario, method and replication. NaN and cells left off the end are
   * stored as null.
   */
  void add(ResultTable table, @Nullable Object... cells);
}
