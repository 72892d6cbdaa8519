package dev.monro.input.history;

import java.util.regex.Pattern;

/** The words with which an export marks a row that sums up others. */
public final class Totals {
  private static final String WORD =
      "(?:(?:grand|sub|daily|day|weekly|interval|report)[-\\h]?)?(?:totals?|totale|totaal|totaux)"
          + "|sum|summary|overall|(?:gesamt|zwischen)?summe|gesamt|average|avg|mean";
  private static final Pattern PLAIN = Pattern.compile("(?i)\\W*(?:" + WORD + ")\\W*");
  private static final Pattern ANY =
      Pattern.compile(
          "(?i)\\W*(?:(?:"
              + WORD
              + ")\\b.{0,40}|.{1,40}\\b(?:sub)?totals?|all(?:\\h(?!others)\\w+s)?|combined)\\W*");

  private Totals() {}

  /** Returns whether a cell is such as "Total", "Sales total" or "All queues". */
  static boolean isLabel(String cell) {
    return ANY.matcher(cell).matches();
  }

  /** Returns whether it marks a sum. A row that has a time may well be about an "average" day. */
  static boolean isSum(String cell) {
    return isLabel(cell) && !cell.matches("(?i)\\W*(average|avg|mean).*");
  }

  /** Returns whether it is only a word for a sum, and so no store's name. */
  public static boolean isPlainSum(String cell) {
    return isPlain(cell) && isSum(cell);
  }

  /** Returns whether it is only the word, and so no queue's name. */
  static boolean isPlain(String cell) {
    return PLAIN.matcher(cell).matches();
  }
}
