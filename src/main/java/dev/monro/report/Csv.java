package dev.monro.report;

import java.util.List;
import java.util.Objects;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Lines of comma-separated values that a spreadsheet takes as data. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+@-].*|[\\t\\r].*");
  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");
  private static final Pattern SPECIAL = Pattern.compile("[\",;\\t\\r\\n]|^ | $");

  private Csv() {}

  public static String line(List<? extends @Nullable Object> cells) {
    return cells.stream().map(Csv::cell).collect(Collectors.joining(",", "", "\n"));
  }

  /** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
  private static String cell(@Nullable Object cell) {
    if (!(cell instanceof String given)) {
      return Objects.toString(cell, "");
    }
    String text =
        FORMULA.matcher(given).matches() && !NUMBER.matcher(given).matches() ? "'" + given : given;
    return SPECIAL.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
