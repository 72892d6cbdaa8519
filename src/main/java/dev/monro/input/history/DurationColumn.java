package dev.monro.input.history;

import dev.monro.input.TablePreview;
import dev.monro.input.TableRow;
import dev.monro.input.format.DecimalMark;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.Collections;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.apache.commons.math3.stat.regression.SimpleRegression;

/**
 * A column of lengths of time.
 *
 * @param unit the seconds that a bare 1 stands for
 * @param hoursFirst whether 00:03 is three minutes, as a workbook gives it beside 00:03:40
 * @param total whether a cell is the sum over a row's calls, and not their mean
 */
record DurationColumn(int column, double unit, boolean hoursFirst, boolean total)
    implements Serializable {
  static final String UNIT =
      "s|secs?|seconds|mins?|minutes|ms|msecs?|millis|milliseconds|hrs|hours";

  private static final Pattern CLOCK =
      Pattern.compile("(?:(\\d+):)?(\\d*):([0-5]?\\d(?:[.,]\\d+)?)");
  private static final String BLANK = "(?i)-+|#?n/?a|nan|null|none|#DIV/0!";
  private static final String FRACTION = "0?[.,]\\d{4,}|\\d[.,]?\\d*[eE]-\\d+";

  /**
   * Tells a column's form from its name and its first cells.
   *
   * @param calls the column that counts a row's calls; negative if a row is one
   */
  static DurationColumn of(TablePreview preview, int column, int calls) {
    List<String> words = CallColumns.words(preview.header().get(column));
    String named = words.stream().filter(word -> word.matches(UNIT)).findFirst().orElse("");
    List<String> cells = preview.cells(column).filter(cell -> cell.matches(".*[1-9].*")).toList();
    double unit = 1;
    if (named.matches("ms.*|milli.*")) {
      unit = 0.001;
    } else if (named.matches("[mh].*")) {
      unit = named.startsWith("m") ? 60 : 3600;
    } else if (named.isEmpty()
        && 2 * cells.stream().filter(cell -> cell.matches(FRACTION)).count() > cells.size()) {
      unit = 86_400;
    }
    boolean total =
        calls >= 0
            && Collections.disjoint(
                words, List.of("avg", "average", "mean", "aht", "asa", "att", "ata"))
            && (!Collections.disjoint(words, List.of("total", "sum"))
                || growsWithCalls(preview, column, calls));
    return new DurationColumn(
        column, unit, cells.stream().anyMatch(cell -> cell.matches("00:\\d\\d:\\d\\d")), total);
  }

  /** Returns whether a column is steadier when divided by the calls, as a sum over them is. */
  private static boolean growsWithCalls(TablePreview preview, int column, int calls) {
    SimpleRegression logs = new SimpleRegression();
    for (List<String> row : preview.rows()) {
      double count = DecimalMark.POINT.parse(row.get(calls));
      double length =
          row.get(column).contains(":")
              ? clock(row.get(column), false)
              : DecimalMark.POINT.parse(row.get(column).replace(',', '.'));
      if (count > 0 && length > 0) {
        logs.addData(Math.log(count), Math.log(length));
      }
    }
    return logs.getSlope() > 0.5;
  }

  /** Returns a row's seconds for each of its calls; NaN if the cell is blank. */
  double seconds(TableRow row, double calls) {
    String text = row.text(column);
    if (text.isEmpty() || (!Character.isDigit(text.charAt(0)) && text.matches(BLANK))) {
      return Double.NaN;
    }
    double seconds = text.contains(":") ? clock(text, hoursFirst) : unit * row.nonNegative(column);
    if (Double.isNaN(seconds)) {
      throw row.error(
          column,
          "is " + Wording.quote(text) + ", which is no length of time. Write seconds, or 3:40.");
    }
    return total ? seconds / calls : seconds;
  }

  private static double clock(String text, boolean hoursFirst) {
    Matcher parts = CLOCK.matcher(text);
    if (!parts.matches()) {
      return Double.NaN;
    }
    double seconds =
        60 * Double.parseDouble("0" + parts.group(2))
            + Double.parseDouble(parts.group(3).replace(',', '.'));
    return parts.group(1) != null
        ? 3600 * Double.parseDouble(parts.group(1)) + seconds
        : hoursFirst ? 60 * seconds : seconds;
  }

  /** Returns its name, with what was assumed of it. */
  String describe(TablePreview preview) {
    return preview.names(List.of(column))
        + (unit == 86_400 ? " (in days)" : "")
        + (total ? " (a row's total)" : "");
  }
}
