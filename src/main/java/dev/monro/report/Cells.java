package dev.monro.report;

import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.util.Locale;
import java.util.function.DoubleFunction;
import org.jspecify.annotations.Nullable;

/** A stored row's numbers, as the page shows them. */
final class Cells {
  private Cells() {}

  static @Nullable Double rounded(ResultRow row, String column) {
    return row.get(column) == null ? null : Double.valueOf(Wording.number(row.number(column), 5));
  }

  /** Returns the interval in the columns that begin with a name; null if there is none. */
  static @Nullable String interval(ResultRow row, String name) {
    return row.get(name + "_low") == null
        ? null
        : Wording.number(row.number(name + "_low"), 5)
            + " to "
            + Wording.number(row.number(name + "_high"), 5);
  }

  /** Returns an amount of money, in whole units unless it is small. */
  static String money(double amount) {
    return Math.abs(amount) < 100
        ? Wording.number(amount, 3)
        : String.format(Locale.ROOT, "%,.0f", amount);
  }

  static String estimate(double mean, double low, double high, DoubleFunction<String> form) {
    return form.apply(mean) + (low < high ? Wording.interval(low, high, form) : "");
  }

  /** Returns a column's value, with its interval if it has any width. */
  static String estimate(ResultRow row, String column) {
    return Wording.number(row.number(column), 5)
        + (row.number(column + "_low") < row.number(column + "_high")
            ? " (95% interval " + interval(row, column) + ")"
            : "");
  }
}
