package dev.monro.input.format;

import static java.util.Objects.requireNonNull;

import dev.monro.settings.Wording;
import java.io.Reader;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The rows of a CSV file or its kin, or of a part of one. */
public final class CsvRows implements Rows {
  private final CsvLayout layout;
  private final Reader text;
  private final long firstLine;
  private final boolean isTop;
  private final int named;
  private @Nullable CsvRecords records;
  private String[] cells = {};

  /**
   * Reads the rows in some text.
   *
   * @param firstLine the position of its first line
   * @param isTop whether that is the first of a file, which has the header
   */
  public CsvRows(CsvLayout layout, Reader text, long firstLine, boolean isTop) {
    this.layout = layout;
    this.text = text;
    this.firstLine = firstLine;
    this.isTop = isTop;
    this.named =
        1
            + IntStream.range(0, layout.header().size())
                .filter(i -> !layout.header().get(i).isEmpty())
                .max()
                .orElse(0);
  }

  @Override
  public boolean next() {
    if (records == null) {
      records = new CsvRecords(text, layout.delimiter(), firstLine);
      if (isTop && layout.headed() && !passHeader(records)) {
        return false;
      }
    }
    String[] next = records.next();
    while (next != null && isTop && records.line() - firstLine + 1 < layout.headerLine()) {
      next = records.next();
    }
    if (next == null) {
      return false;
    }
    cells = next;
    for (int i = named; i < cells.length; i++) {
      if (!cells[i].isEmpty()) {
        throw new RowError(
            position(),
            "the row has "
                + (i + 1)
                + " cells, but the header names "
                + named
                + ". Put quotes around a number or a label that contains the separator.");
      }
    }
    // A cell that runs over several rows' worth of separators comes from a quotation mark left
    // open.
    for (String cell : cells) {
      int lineEnd = cell.indexOf('\n');
      if (lineEnd >= 0
          && cell.substring(lineEnd).chars().filter(c -> c == layout.delimiter()).count()
              >= Math.max(1, named - 1)) {
        throw new RowError(
            position(),
            "a quotation mark is not closed on this line, so the rows below it would be lost. Close"
                + " it or remove it.");
      }
    }
    return true;
  }

  /** Returns false for a file that has nothing in it. */
  private boolean passHeader(CsvRecords from) {
    String[] row = from.next();
    if (row == null) {
      return false;
    }
    while (row != null && from.line() - firstLine + 1 < layout.headerLine()) {
      row = from.next();
    }
    if (row == null
        || !Arrays.stream(row)
            .map(TableSource::fold)
            .toList()
            .equals(layout.header().stream().map(TableSource::fold).toList())) {
      throw new RowError(
          firstLine + layout.headerLine() - 1,
          "the header differs from that of the folder's first file, "
              + Wording.some(layout.header(), 12)
              + ". Give every part the same header.");
    }
    return true;
  }

  @Override
  public String text(int column) {
    return column < cells.length ? cells[column] : "";
  }

  @Override
  public long position() {
    return requireNonNull(records).line();
  }
}
