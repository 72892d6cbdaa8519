package dev.monro.input.format;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.IOException;
import java.text.Normalizer;
import java.util.Iterator;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A table's cells, in segments that may be read on different machines. {@code InputTable} holds the
 * rules.
 */
public interface TableSource {
  List<String> header();

  /** Returns the file, and the line if there is one, on which the columns are named. */
  String headerPlace();

  /** Returns what separates the cells, which hints at the decimal mark. */
  default char delimiter() {
    return ',';
  }

  /** Returns whether the rows have an order. Those of several files have none. */
  boolean isOrdered();

  /** Says that no other columns will be read. */
  default void select(Set<Integer> columns) {}

  /**
   * Says that the table has no header: its rows begin with the first that has a cell of some kind.
   * Formats that store their columns' names pay no heed.
   */
  default void dropHeader(Predicate<String> kind) throws IOException {}

  /** Returns the names of the columns of a table that has no header. */
  static List<String> numbered(int width) {
    return IntStream.rangeClosed(1, width).mapToObj(column -> "column " + column).toList();
  }

  /**
   * Returns what a reader makes of each segment, in order. Once a reader stops before its last row,
   * other segments may be left out, but none that comes before it in its file.
   */
  <A> List<A> scan(SerializableFunction<Rows, A> reader);

  /** Gathers the blocks that a dealer makes of each segment, by their shard. */
  Shards shuffle(int count, SerializableFunction<Rows, Iterator<Shards.Block>> dealer);

  /** Returns the file and the line, or row, of a position that the latest scan met. */
  String place(long position);

  /** Returns a column's name without its case, spaces, hyphens and underscores. */
  static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .replaceAll("[\\h\\s_-]", "")
        .toLowerCase(Locale.ROOT);
  }

  static BadInputException unreadable(Object file, Throwable cause) {
    return new BadInputException(
        file
            + " cannot be read: "
            + Wording.printable(String.valueOf(cause.getMessage()))
            + ". Check that it is whole, and its permissions.");
  }
}
