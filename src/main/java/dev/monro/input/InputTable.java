package dev.monro.input;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.text.Normalizer;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A user's table, CSV or Parquet, read one row at a time. Columns are found whatever their case and
 * spacing, and every complaint names the file and the line.
 */
public final class InputTable implements AutoCloseable {
  private final Location file;
  private final Rows rows;
  private long count;

  private InputTable(Location file, Rows rows) {
    this.file = file;
    this.rows = rows;
  }

  /**
   * Opens a table.
   *
   * @param labels the columns of text that the caller may ask for
   * @param numbers the columns of numbers that the caller may ask for
   * @param mark the decimal mark, or null to find it from the numbers
   * @param notes hears of anything that was assumed
   */
  public static InputTable open(
      Location file,
      List<String> labels,
      List<String> numbers,
      @Nullable DecimalMark mark,
      Consumer<String> notes) {
    try {
      List<String> wanted = Stream.concat(labels.stream(), numbers.stream()).toList();
      return new InputTable(
          file,
          ParquetRows.recognizes(file)
              ? new ParquetRows(file, mark)
              : new CsvRows(file, wanted, numbers, mark, notes));
    } catch (IOException e) {
      throw unreadable(file, e);
    }
  }

  private static BadInputException unreadable(Location file, IOException cause) {
    return new BadInputException(
        file + " cannot be read: " + cause.getMessage() + ". Check the file and its permissions.");
  }

  /** Returns a column's name without its case, spaces, hyphens and underscores. */
  public static String fold(String name) {
    return Normalizer.normalize(name, Normalizer.Form.NFKC)
        .replaceAll("[\\h\\s_-]", "")
        .toLowerCase(Locale.ROOT);
  }

  public List<String> header() {
    return rows.header();
  }

  /** Returns the position of a column, or -1 if there is none. */
  public int find(String name) {
    int[] found =
        IntStream.range(0, header().size())
            .filter(i -> fold(header().get(i)).equals(fold(name)))
            .toArray();
    if (found.length > 1) {
      throw headerError(
          found.length + " columns are named " + Wording.quote(name) + ". Rename all but one.");
    }
    return found.length == 0 ? -1 : found[0];
  }

  /** Returns the position of a column that must be there. */
  public int column(String name, String remedy) {
    int found = find(name);
    if (found < 0) {
      throw headerError(
          "no column is named "
              + Wording.quote(name)
              + "; the header has "
              + Wording.some(header(), 12)
              + ". "
              + remedy);
    }
    return found;
  }

  /** Returns a complaint about the columns. Call it before reading any row. */
  public BadInputException headerError(String complaint) {
    return new BadInputException(
        (rows.position() == 0 ? file : place(rows.position())) + ": " + complaint);
  }

  /** Moves to the next row; returns false after the last. A table without rows is refused. */
  public boolean next() {
    boolean found;
    try {
      found = rows.next();
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    if (!found && count == 0) {
      throw new BadInputException(file + ": there are no rows below the header. Add the data.");
    }
    count++;
    return found;
  }

  /** Returns a cell's text, which may be empty. */
  public String text(int column) {
    return rows.text(column);
  }

  /** Returns a cell's text, which must not be empty. */
  public String label(int column) {
    String text = rows.text(column);
    if (text.isEmpty()) {
      throw error(column, "is empty. Fill it in, or delete the row.");
    }
    return text;
  }

  /** Returns a cell as a finite number. */
  public double number(int column) {
    double value;
    try {
      value = rows.number(column);
    } catch (IOException e) {
      throw unreadable(file, e);
    }
    if (!Double.isFinite(value)) {
      throw error(
          column,
          "is "
              + Wording.quote(label(column))
              + ", which is not a finite number. Write a number, or delete the row.");
    }
    return value;
  }

  public double nonNegative(int column) {
    double value = number(column);
    if (value < 0) {
      throw error(column, "is " + text(column) + ", but cannot be negative. Write 0 or more.");
    }
    return value;
  }

  /** Returns the current line, or row of a Parquet table. */
  public long position() {
    return rows.position();
  }

  public String place(long position) {
    return rows.place(position);
  }

  public BadInputException error(int column, String complaint) {
    return error("column " + Wording.quote(header().get(column)) + " " + complaint);
  }

  public BadInputException error(String complaint) {
    return new BadInputException(place(position()) + ": " + complaint);
  }

  @Override
  public void close() {
    try {
      rows.close();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
