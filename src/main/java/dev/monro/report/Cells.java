package dev.monro.report;

import dev.monro.experiment.ObservationRows;
import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Locale;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A stored row's numbers, as people read them. An estimate has the digits that its interval
 * supports.
 */
public final class Cells {
  private static final int MOST_DIGITS = 6;

  private Cells() {}

  /** Returns a column with the interval whose ends are in the columns that begin with a name. */
  public static Interval interval(ResultRow row, String column, String ends) {
    return new Interval(row.number(column), row.number(ends + "_low"), row.number(ends + "_high"));
  }

  /** Returns a number to the second digit of the width within which it is known. */
  static String within(double value, double width) {
    if (!Double.isFinite(value) || !(width > 1e-9 * Math.abs(value)) || Double.isInfinite(width)) {
      return grouped(Wording.number(value, Double.isInfinite(width) ? 2 : MOST_DIGITS));
    }
    int places = 1 - (int) Math.floor(Math.log10(width));
    BigDecimal rounded = BigDecimal.valueOf(value).setScale(places, RoundingMode.HALF_EVEN);
    return places > 9 || Math.abs(value) >= 1e13
        ? Wording.number(rounded.doubleValue(), 12)
        : grouped(rounded.toPlainString());
  }

  private static String grouped(String number) {
    return number.matches("-?\\d{4,}(\\.\\d+)?")
        ? String.format(
            Locale.ROOT,
            "%,." + Math.max(0, new BigDecimal(number).scale()) + "f",
            new BigDecimal(number))
        : number;
  }

  /** Returns some value to the digits that an interval supports. */
  public static String like(double value, Interval known) {
    return within(value, known.high() - known.low());
  }

  static boolean hasWidth(Interval own) {
    return own.high() - own.low() > 1e-9 * Math.abs(own.mean());
  }

  /** Returns an estimate, with its interval if that has any width. */
  static String estimate(Interval own) {
    return like(own.mean(), own)
        + (hasWidth(own) ? Wording.interval(own.low(), own.high(), end -> like(end, own)) : "");
  }

  /** The same for a table, whose note says what the bracket is. */
  public static String brief(Interval own) {
    return Double.isNaN(own.mean()) ? "-" : estimate(own).replace("95% interval ", "");
  }

  static String estimate(ResultRow row, String column) {
    return estimate(interval(row, column, column));
  }

  /** Returns a share as a percentage, with its interval. */
  static String percent(Interval share) {
    Interval own = new Interval(100 * share.mean(), 100 * share.low(), 100 * share.high());
    return hasWidth(own)
        ? like(own.mean(), own)
            + "%"
            + Wording.interval(own.low(), own.high(), end -> like(end, own) + "%")
        : Wording.percent(share.mean());
  }

  /** Returns a share to two digits. */
  static String share(double share) {
    return Wording.number(100 * share, 2) + "%";
  }

  /** Returns a formula without the backticks around its names. */
  static String plain(String formula) {
    return formula.replaceAll("`([^`]+)`", "$1");
  }

  /** Returns a parameter's value or its label. */
  static String parameter(ResultRow row) {
    return row.get("label") != null ? row.text("label") : Wording.number(row.number("value"), 4);
  }

  /** Returns a stored point as "a = 1, b = 2". */
  static String point(ResultRow row) {
    return ObservationRows.json(row.text("point")).properties().stream()
        .map(
            own ->
                own.getKey()
                    + " = "
                    + (own.getValue().isNumber()
                        ? Wording.number(own.getValue().asDouble(), 4)
                        : own.getValue().asText()))
        .collect(Collectors.joining(", "));
  }

  static @Nullable Double rounded(ResultRow row, String column) {
    return row.get(column) == null ? null : Double.valueOf(Wording.number(row.number(column), 4));
  }

  /** Returns an amount of money, in whole units unless it is small. */
  static String money(double amount) {
    return Math.abs(amount) < 100
        ? Wording.number(amount, 3)
        : String.format(Locale.ROOT, "%,.0f", amount);
  }
}
