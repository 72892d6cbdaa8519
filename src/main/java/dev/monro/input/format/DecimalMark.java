package dev.monro.input.format;

import java.math.BigDecimal;
import java.util.regex.Pattern;

/**
 * A way of writing numbers: its decimal mark, with the other mark, a space or an apostrophe between
 * thousands.
 */
public enum DecimalMark {
  POINT('.', ','),
  COMMA(',', '.');

  private static final Pattern CURRENCY = Pattern.compile("^([+-]?)\\p{Sc}\\h?|\\h?\\p{Sc}$");

  private final char mark;
  private final Pattern form;

  DecimalMark(char mark, char separator) {
    this.mark = mark;
    String grouped =
        "[1-9]\\d{0,2}(?<gap>[" + separator + "'\u2019\\h])(?:\\d{2,3}\\k<gap>)*\\d{3}";
    this.form =
        Pattern.compile(
            "[+-]?(?:(?:\\d+|"
                + grouped
                + ")(?:["
                + mark
                + "]\\d*)?|["
                + mark
                + "]\\d+)(?:[eE][+-]?\\d{1,3})?");
  }

  public DecimalMark other() {
    return this == POINT ? COMMA : POINT;
  }

  /** Returns the number, or NaN if the text is none when read this way. */
  public double parse(String text) {
    if (isPlain(text)) {
      return Double.parseDouble(this == POINT ? text : text.replace(mark, '.'));
    }
    String bare = text.replace('\u2212', '-');
    if (bare.startsWith("(") && bare.endsWith(")")) {
      bare = "-" + bare.substring(1, bare.length() - 1);
    }
    boolean percent = bare.endsWith("%");
    bare = percent ? bare.replaceFirst("\\h?%$", "") : CURRENCY.matcher(bare).replaceFirst("$1");
    if (bare.length() > 400 || !form.matcher(bare).matches()) {
      return Double.NaN;
    }
    BigDecimal value =
        new BigDecimal(bare.replaceAll("[^-+0-9eE" + mark + "]", "").replace(mark, '.'));
    return (percent ? value.scaleByPowerOfTen(-2) : value).doubleValue();
  }

  /**
   * Returns whether the text is only digits, with perhaps a minus sign and this mark once: nearly
   * every cell.
   */
  boolean isPlain(String text) {
    int digits = 0;
    int marks = 0;
    for (int i = text.startsWith("-") ? 1 : 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c >= '0' && c <= '9') {
        digits++;
      } else if (c != mark || ++marks > 1) {
        return false;
      }
    }
    return digits > 0;
  }
}
