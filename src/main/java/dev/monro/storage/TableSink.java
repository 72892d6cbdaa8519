package dev.monro.storage;

import org.jspecify.annotations.Nullable;

/** Takes a table's rows, each with a cell for every column. */
@FunctionalInterface
public interface TableSink extends AutoCloseable {
  void write(@Nullable Object[] row);

  @Override
  default void close() {}
}
