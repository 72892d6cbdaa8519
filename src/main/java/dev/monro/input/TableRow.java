package dev.monro.input;

import dev.monro.input.format.DecimalMark;
import dev.monro.input.format.IsoTime;
import dev.monro.input.format.RowError;
import dev.monro.input.format.Rows;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The current row of a segment, with its cells checked. A mistake is thrown as a {@link RowError}.
 */
public final class TableRow {
  private static final Pattern INFINITY = Pattern.compile("(?i)[-+\u2212]?(inf(inity)?|\u221e)");

  private final Rows rows;
  private final List<String> header;
  private final @Nullable NumberStyle style;
  private long count;
  private boolean ended;

  TableRow(Rows rows, List<String> header, @Nullable NumberStyle style) {
    this.rows = rows;
    this.header = header;
    this.style = style;
  }

  /** Moves to the next row; returns false after the last. */
  public boolean next() {
    ended = ended || !rows.next();
    count += ended ? 0 : 1;
    return !ended;
  }

  /** Returns how many rows of the segment have been read. */
  public long count() {
    return count;
  }

  public long position() {
    return rows.position();
  }

  /** Returns a cell's text, which may be empty. */
  public String text(int column) {
    return rows.text(column);
  }

  public boolean isEmpty(int column) {
    return Double.isNaN(rows.storedNumber(column)) && text(column).isEmpty();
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
    double stored = rows.storedNumber(column);
    double value = Double.isNaN(stored) ? parse(text(column)) : stored;
    if (!Double.isFinite(value)) {
      throw error(
          column,
          "is "
              + Wording.quote(label(column))
              + ", which is not a finite number. Write a number, or delete the row.");
    }
    return value;
  }

  private double parse(String text) {
    double value = (style == null ? DecimalMark.POINT : style.mark()).parse(text);
    if (style == null) {
      if (Double.compare(value, DecimalMark.COMMA.parse(text)) != 0) {
        throw new NumberStyle.Doubt(text, position());
      }
    } else if (Double.isNaN(value) && !Double.isNaN(style.mark().other().parse(text))) {
      throw error(
          Wording.quote(text)
              + " has a decimal "
              + Wording.key(style.mark().other())
              + ", but "
              + style.reason()
              + " "
              + Wording.key(style.mark())
              + ". Write all numbers one way.");
    }
    return value;
  }

  /** Returns the infinity that a cell holds, or else 0. */
  public double infinity(int column) {
    double stored = rows.storedNumber(column);
    if (!Double.isNaN(stored)) {
      return Double.isInfinite(stored) ? stored : 0;
    }
    String text = text(column);
    if (text.isEmpty()
        || Character.isDigit(text.charAt(text.length() - 1))
        || !INFINITY.matcher(text).matches()) {
      return 0;
    }
    return "-\u2212".indexOf(text.charAt(0)) >= 0
        ? Double.NEGATIVE_INFINITY
        : Double.POSITIVE_INFINITY;
  }

  /** Returns a cell as true or false; an empty one is false. */
  public boolean flag(int column) {
    return switch (text(column).toLowerCase(Locale.ROOT)) {
      case "true", "t", "yes", "y", "1", "1.0", "1,0" -> true;
      case "false", "f", "no", "n", "0", "0.0", "0,0", "" -> false;
      default ->
          throw error(
              column, "is " + Wording.quote(text(column)) + ". Write true or false, or 1 or 0.");
    };
  }

  public String name(int column) {
    return header.get(column);
  }

  public double nonNegative(int column) {
    double value = number(column);
    if (value < 0) {
      throw error(column, "is " + text(column) + ", but cannot be negative. Write 0 or more.");
    }
    return value;
  }

  /** Returns a cell that puts rows in order: a number, or a date or time in seconds. */
  public double moment(int column) {
    double seconds =
        Double.isNaN(rows.storedNumber(column)) ? IsoTime.seconds(text(column)) : Double.NaN;
    if (Double.isNaN(seconds)
        && Double.isNaN(rows.storedNumber(column))
        && text(column).matches(".*\\d.*[/ :].*|\\d+\\.\\d+\\.\\d{4}")
        && Double.isNaN(parse(text(column)))) {
      throw error(
          column,
          "is "
              + Wording.quote(text(column))
              + ". Write a number, or a date or time such as 2024-03-18 07:15.");
    }
    return (Double.isNaN(seconds) ? number(column) : seconds) + 0.0;
  }

  public RowError error(int column, String complaint) {
    return error("column " + Wording.quote(header.get(column)) + " " + complaint);
  }

  public RowError error(String complaint) {
    return new RowError(position(), complaint);
  }
}
