package dev.monro.input;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of a CSV file or its kin. One decimal mark holds for the whole file: the one that the
 * job gives, or else the one that its numbers show.
 */
final class CsvRows implements Rows {
  private final TextFile file;
  private final CsvLayout layout;
  private final CsvRecords records;
  private final Set<String> numeric;
  private final Consumer<String> notes;
  private @Nullable DecimalMark mark;
  private String markEvidence = "decimal-mark in the job says";
  private String[] cells = {};

  /** Takes the columns that are wanted, and those of them that hold numbers. */
  CsvRows(
      Location location,
      Collection<String> wanted,
      Collection<String> numeric,
      @Nullable DecimalMark mark,
      Consumer<String> notes)
      throws IOException {
    this.file = TextFile.of(location);
    this.layout = CsvLayout.of(file, wanted);
    this.records = layout.body(file);
    this.numeric = numeric.stream().map(InputTable::fold).collect(Collectors.toSet());
    this.mark = mark;
    this.notes = notes;
    if (file.isGuessed()) {
      notes.accept(location + " is not UTF-8, so it was read as Windows-1252.");
    }
  }

  @Override
  public List<String> header() {
    return layout.header();
  }

  @Override
  public boolean next() {
    String[] next = records.next();
    if (next == null) {
      return false;
    }
    cells = next;
    int named = header().size();
    while (named > 1 && header().get(named - 1).isEmpty()) {
      named--;
    }
    for (int i = named; i < cells.length; i++) {
      if (!cells[i].isEmpty()) {
        throw error(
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
        throw error(
            "a quotation mark is not closed on this line, so the rows below it would be lost. Close"
                + " it or remove it.");
      }
    }
    return true;
  }

  @Override
  public String text(int column) {
    return column < cells.length ? cells[column] : "";
  }

  @Override
  public double number(int column) throws IOException {
    String text = text(column);
    if (mark == null) {
      double point = DecimalMark.POINT.parse(text);
      if (Double.compare(point, DecimalMark.COMMA.parse(text)) == 0) {
        return point;
      }
      mark = findMark(text);
    }
    double value = mark.parse(text);
    if (Double.isNaN(value) && !Double.isNaN(mark.other().parse(text))) {
      throw error(
          Wording.quote(text)
              + " has a decimal "
              + Wording.key(mark.other())
              + ", but "
              + markEvidence
              + " "
              + Wording.key(mark)
              + ". Write all numbers one way.");
    }
    return value;
  }

  /** Reads ahead for a number that makes sense one way only, such as 1.5 or 1.234,5. */
  private DecimalMark findMark(String doubtful) throws IOException {
    int[] columns =
        IntStream.range(0, header().size())
            .filter(i -> numeric.contains(InputTable.fold(header().get(i))))
            .toArray();
    boolean wholeNumbers = false;
    try (CsvRecords ahead = layout.body(file)) {
      for (String[] row = ahead.next(); row != null; row = ahead.next()) {
        for (int column : columns) {
          String text = column < row.length ? row[column] : "";
          double point = DecimalMark.POINT.parse(text);
          double comma = DecimalMark.COMMA.parse(text);
          if (Double.isNaN(point) != Double.isNaN(comma)) {
            markEvidence = Wording.quote(text) + " on line " + ahead.line() + " has a";
            return Double.isNaN(point) ? DecimalMark.COMMA : DecimalMark.POINT;
          }
          wholeNumbers |= point == comma && point != 0;
        }
      }
    }
    // Only numbers such as 1.234 or 1,234 are left. Commas between cells imply a decimal point.
    char delimiter = layout.delimiter();
    boolean dotted = doubtful.contains(".");
    if (!(delimiter == ',' || (dotted && delimiter != ';' && !wholeNumbers))) {
      throw error(
          Wording.quote(doubtful)
              + " could mean "
              + Wording.number(DecimalMark.POINT.parse(doubtful))
              + " or "
              + Wording.number(DecimalMark.COMMA.parse(doubtful))
              + ", and no other number in the file shows which. Set decimal-mark = point or"
              + " decimal-mark = comma in the problem section.");
    }
    if (!dotted) {
      notes.accept(
          place(position())
              + ": "
              + Wording.quote(doubtful)
              + " was read as "
              + Wording.number(DecimalMark.POINT.parse(doubtful))
              + ". If its comma is a decimal mark, set decimal-mark = comma.");
    }
    return DecimalMark.POINT;
  }

  private BadInputException error(String complaint) {
    return new BadInputException(place(position()) + ": " + complaint);
  }

  @Override
  public long position() {
    return records.line();
  }

  @Override
  public String place(long position) {
    return file.file() + ":" + position;
  }

  @Override
  public void close() throws IOException {
    records.close();
  }
}
