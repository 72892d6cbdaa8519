package dev.monro.spark.tables;

import dev.monro.input.format.Partitions;
import dev.monro.input.format.Rows;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A file's rows, followed by the columns that stand in the names of its folders. */
final class PartitionedRows implements Rows {
  private static final Pattern NUMBER = Pattern.compile("-?\\d+(\\.\\d+)?([eE][+-]?\\d+)?");

  private final Rows rows;
  private final int width;
  private final List<String> values;
  private final double[] numbers;

  private PartitionedRows(Rows rows, int width, List<String> values) {
    this.rows = rows;
    this.width = width;
    this.values = values;
    this.numbers =
        values.stream()
            .mapToDouble(
                value -> NUMBER.matcher(value).matches() ? Double.parseDouble(value) : Double.NaN)
            .toArray();
  }

  /** Returns the files' columns, and then the folders' that the files do not repeat. */
  static List<String> header(List<String> own, Partitions partitions) {
    return Stream.concat(
            own.stream(), partitions.names().stream().filter(name -> !own.contains(name)))
        .toList();
  }

  static Rows of(Rows rows, List<String> own, Partitions partitions, Segment segment) {
    if (partitions.names().isEmpty()) {
      return rows;
    }
    List<String> values = partitions.values(segment.path());
    return new PartitionedRows(
        rows,
        own.size(),
        IntStream.range(0, values.size())
            .filter(i -> !own.contains(partitions.names().get(i)))
            .mapToObj(values::get)
            .toList());
  }

  @Override
  public boolean next() {
    return rows.next();
  }

  @Override
  public String text(int column) {
    return column < width ? rows.text(column) : values.get(column - width);
  }

  @Override
  public double storedNumber(int column) {
    return column < width ? rows.storedNumber(column) : numbers[column - width];
  }

  @Override
  public long position() {
    return rows.position();
  }
}
