package dev.monro.input;

import dev.monro.input.format.DecimalMark;
import dev.monro.input.format.RowError;
import dev.monro.input.format.Rows;
import dev.monro.input.format.TableSource;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;

/**
 * The one decimal mark of a table: that which the job gives, or else that which its numbers show.
 *
 * @param reason how it is known, as the beginning of a sentence that ends with the mark
 */
record NumberStyle(DecimalMark mark, String reason) implements Serializable {
  /** A number whose meaning depends on the mark, met before that is known. */
  static final class Doubt extends RuntimeException {
    private static final long serialVersionUID = 1;

    final String text;
    final long position;

    Doubt(String text, long position) {
      super(null, null, false, false);
      this.text = text;
      this.position = position;
    }
  }

  /**
   * What a segment shows: its first number that makes sense one way only, or none; and whether it
   * has whole numbers.
   */
  private record Evidence(String text, long position, boolean wholeNumbers)
      implements Serializable {}

  /** Looks through the columns for a number such as 1.5 or 1.234,5. */
  static NumberStyle find(TableSource table, int[] columns, Doubt doubt, Consumer<String> notes) {
    String place = table.place(doubt.position);
    List<Evidence> found = table.scan(rows -> search(rows, columns));
    for (Evidence evidence : found) {
      if (!evidence.text().isEmpty()) {
        return new NumberStyle(
            Double.isNaN(DecimalMark.POINT.parse(evidence.text()))
                ? DecimalMark.COMMA
                : DecimalMark.POINT,
            Wording.quote(evidence.text()) + " at " + table.place(evidence.position()) + " has a");
      }
    }
    // Only numbers such as 1.234 or 1,234 are left. Commas between cells imply a decimal point.
    boolean dotted = doubt.text.contains(".");
    String asPoint = Wording.number(DecimalMark.POINT.parse(doubt.text));
    if (!(table.delimiter() == ','
        || (dotted
            && table.delimiter() != ';'
            && found.stream().noneMatch(Evidence::wholeNumbers)))) {
      throw new BadInputException(
          place
              + ": "
              + Wording.quote(doubt.text)
              + " could mean "
              + asPoint
              + " or "
              + Wording.number(DecimalMark.COMMA.parse(doubt.text))
              + ", and no other number in the file shows which. Set decimal-mark = point or"
              + " decimal-mark = comma in the problem section.");
    }
    if (!dotted) {
      notes.accept(
          place
              + ": "
              + Wording.quote(doubt.text)
              + " was read as "
              + asPoint
              + ". If its comma is a decimal mark, set decimal-mark = comma.");
    }
    return new NumberStyle(DecimalMark.POINT, "the other numbers have a");
  }

  private static Evidence search(Rows rows, int[] columns) {
    boolean wholeNumbers = false;
    try {
      while (rows.next()) {
        for (int column : columns) {
          String text = Double.isNaN(rows.storedNumber(column)) ? rows.text(column) : "";
          double point = DecimalMark.POINT.parse(text);
          double comma = DecimalMark.COMMA.parse(text);
          if (Double.isNaN(point) != Double.isNaN(comma)) {
            return new Evidence(text, rows.position(), wholeNumbers);
          }
          wholeNumbers |= point == comma && point != 0;
        }
      }
    } catch (RowError e) {
      // It is met again when the rows are read.
    }
    return new Evidence("", 0, wholeNumbers);
  }
}
