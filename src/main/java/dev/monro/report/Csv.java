package dev.monro.report;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.storage.Location;
import java.io.BufferedWriter;
import java.io.OutputStreamWriter;
import java.io.Writer;
import java.util.List;
import java.util.Objects;
import java.util.StringJoiner;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.commons.io.function.Uncheck;
import org.jspecify.annotations.Nullable;

/** Lines of comma-separated values that a spreadsheet takes as data. */
public final class Csv {
  private static final Pattern FORMULA = Pattern.compile("(?s)\\s*[=+@-].*|[\\t\\r].*");
  private static final Pattern NUMBER = Pattern.compile("-\\d+(\\.\\d+)?");
  private static final Pattern SPECIAL = Pattern.compile("[\",;\\t\\r\\n]|^ | $");

  private Csv() {}

  /** Writes a file, with the rows that some work hands over. */
  static void write(Location file, Consumer<Consumer<List<? extends @Nullable Object>>> rows) {
    Uncheck.run(
        () -> {
          try (Writer out = new BufferedWriter(new OutputStreamWriter(file.create(), UTF_8))) {
            // Without the byte-order mark, Excel takes the file for the local code page.
            out.write('\ufeff');
            rows.accept(cells -> Uncheck.run(() -> out.write(line(cells))));
          }
        });
  }

  public static String line(List<? extends @Nullable Object> cells) {
    StringJoiner line = new StringJoiner(",", "", "\n");
    for (Object cell : cells) {
      line.add(cell(cell));
    }
    return line.toString();
  }

  /** Most labels are mere letters and digits, and need no patterns. */
  private static boolean isPlain(String text) {
    for (int at = 0; at < text.length(); at++) {
      if (!Character.isLetterOrDigit(text.charAt(at))) {
        return false;
      }
    }
    return true;
  }

  /** Text that a spreadsheet would run as a formula gets an apostrophe in front. */
  private static String cell(@Nullable Object cell) {
    if (!(cell instanceof String given)) {
      return Objects.toString(cell, "");
    }
    if (isPlain(given)) {
      return given;
    }
    String text =
        FORMULA.matcher(given).matches() && !NUMBER.matcher(given).matches() ? "'" + given : given;
    return SPECIAL.matcher(text).find() ? '"' + text.replace("\"", "\"\"") + '"' : text;
  }
}
