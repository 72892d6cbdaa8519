package dev.monro.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import dev.monro.storage.ParquetSource;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The rows of a Parquet file, or of a folder of them with the same columns. */
final class ParquetRows implements Rows {
  private final Location location;
  private final Iterator<Location> files;
  private final List<String> header;
  private final DecimalMark mark;
  private ParquetSource source;
  private @Nullable Object[] cells = {};
  private long row;

  ParquetRows(Location location, @Nullable DecimalMark mark) throws IOException {
    this.location = location;
    this.mark = Objects.requireNonNullElse(mark, DecimalMark.POINT);
    this.files = location.dataFiles().iterator();
    if (!files.hasNext()) {
      throw new BadInputException(
          location
              + " is an empty folder. Name a CSV file, a Parquet file or a folder of Parquet"
              + " files.");
    }
    this.source = open(files.next());
    this.header = source.names();
  }

  static boolean recognizes(Location location) throws IOException {
    if (location.isFolder()) {
      return true;
    }
    try (InputStream in = location.open()) {
      return Arrays.equals(in.readNBytes(4), "PAR1".getBytes(UTF_8));
    }
  }

  private static ParquetSource open(Location file) throws IOException {
    try {
      return new ParquetSource(file);
    } catch (RuntimeException e) {
      throw damaged(file);
    }
  }

  private static BadInputException damaged(Location file) {
    return new BadInputException(
        file + ": this is not a whole Parquet file. Export or copy it again.");
  }

  @Override
  public List<String> header() {
    return header;
  }

  @Override
  public boolean next() throws IOException {
    while (true) {
      @Nullable Object[] next;
      try {
        next = source.next();
      } catch (RuntimeException e) {
        throw damaged(location);
      }
      if (next != null) {
        cells = next;
        row++;
        return true;
      }
      if (!files.hasNext()) {
        return false;
      }
      source.close();
      Location file = files.next();
      source = open(file);
      if (!source.names().equals(header)) {
        throw new BadInputException(
            file
                + ": its columns differ from those of the folder's first file. Keep one table in a"
                + " folder.");
      }
    }
  }

  /** A whole number is the same label whether its column holds integers or doubles. */
  @Override
  public String text(int column) {
    Object cell = cells[column];
    if (cell instanceof Double number && number == Math.rint(number) && Math.abs(number) < 1e15) {
      return Long.toString(number.longValue());
    }
    return cell == null ? "" : CsvRecords.trim(cell.toString());
  }

  @Override
  public double number(int column) {
    Object cell = cells[column];
    return cell instanceof Number number && !(cell instanceof Float)
        ? number.doubleValue()
        : (cell instanceof Float ? DecimalMark.POINT : mark).parse(text(column));
  }

  @Override
  public long position() {
    return row;
  }

  @Override
  public String place(long position) {
    return location + ", row " + position;
  }

  @Override
  public void close() throws IOException {
    source.close();
  }
}
