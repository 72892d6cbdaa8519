package dev.monro.input;

import dev.monro.storage.Column;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The keys of a job with {@code for-each}, which stay with the executors. */
public interface KeySet {
  /**
   * Where the keys are.
   *
   * @param table has a row for each
   * @param input the problem's own, which is split if it has the key's columns
   */
  record Request(
      List<String> names,
      @Nullable NamedTable table,
      TableOptions options,
      @Nullable NamedTable input,
      TableOptions inputOptions) {}

  long size();

  /** Returns the key's columns, with the types that {@code decisions} gives them. */
  List<Column> columns();

  /** Returns the names of all the columns that a key has. */
  List<String> header();

  /** Returns a few of the first in order, each fetched when it is wanted. */
  Stream<Key> first();
}
