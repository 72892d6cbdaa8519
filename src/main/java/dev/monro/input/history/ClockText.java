package dev.monro.input.history;

import dev.monro.input.format.DecimalMark;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Times of day and lengths of time, as people write them. */
public final class ClockText {
  public static final int MINUTES_A_DAY = 1440;

  private static final Pattern CLOCK =
      Pattern.compile(
          "(?i)(?<hour>\\d\\d?)(?:[:h](?<minute>\\d\\d)(?::(?<second>\\d\\d)(?:[.,]\\d+)?)?)?\\h*(?:(?<half>[ap])\\.?m\\.?)?\\h*(?<rest>.*)");
  private static final Pattern OFFSET =
      Pattern.compile(
          "(?i)(?:UTC|GMT|Z)?\\h*(?:(?<sign>[+-])(?<hours>\\d\\d?)(?::?(?<minutes>\\d\\d))?)?(?:\\h*\\[.*])?");
  private static final Pattern RANGE =
      Pattern.compile(
          "(?i)(?:-|\u2013|to)\\h*\\d\\d?(?:[:h]\\d\\d(?::\\d\\d)?)?\\h*(?:[ap]\\.?m\\.?)?");
  private static final Pattern ZONE_NAME = Pattern.compile("[A-Z]{2,4}T|Uhr");
  private static final Pattern DIGITS =
      Pattern.compile("(\\d{1,6})(?:[.,]0+)?(?:\\h*[-\u2013]\\h*\\d{3,4})?");
  private static final Pattern LENGTH =
      Pattern.compile("(?i)(\\d{1,4}(?:\\.\\d{1,4})?)\\h*(m|mins?|minutes?|h|hrs?|hours?)");

  /**
   * A second of the day, which is 86,400 for 24:00, and the offset from UTC that was written with
   * it.
   */
  record Clock(int second, @Nullable ZoneOffset offset) {}

  private ClockText() {}

  /**
   * Returns the time; null if the text is none. Of a range such as 07:00-07:15 it is the beginning.
   *
   * @param dated whether a date came before it, in which case -07:00 is an offset
   */
  static @Nullable Clock parse(String text, boolean dated) {
    Matcher parts = CLOCK.matcher(text);
    if (!parts.matches() || (parts.group("minute") == null && parts.group("half") == null)) {
      return null;
    }
    int hour = number(parts, "hour");
    if (parts.group("half") != null) {
      if (hour > 12) {
        return null;
      }
      hour = hour % 12 + (parts.group("half").equalsIgnoreCase("p") ? 12 : 0);
    }
    int second = 3600 * hour + 60 * number(parts, "minute") + Math.min(59, number(parts, "second"));
    if (second > 86_400 || number(parts, "minute") > 59 || number(parts, "second") > 60) {
      return null;
    }
    String rest = parts.group("rest");
    Matcher offset = OFFSET.matcher(rest);
    boolean range = RANGE.matcher(rest).matches();
    if (!rest.isEmpty()
        && offset.matches()
        && (!range || dated || parts.group("second") != null)
        && number(offset, "hours") < 18) {
      return new Clock(
          second,
          ZoneOffset.ofTotalSeconds(
              ("-".equals(offset.group("sign")) ? -60 : 60)
                  * (60 * number(offset, "hours") + Math.min(59, number(offset, "minutes")))));
    }
    return rest.isEmpty() || range || ZONE_NAME.matcher(rest).matches()
        ? new Clock(second, null)
        : null;
  }

  private static int number(Matcher parts, String name) {
    return parts.group(name) == null ? 0 : Integer.parseInt(parts.group(name));
  }

  /**
   * Returns the minute of the day, where a bare number is an hour, or a spreadsheet's fraction of a
   * day; negative if the text is none of these.
   */
  public static int minute(String text) {
    Clock clock = parse(text, false);
    if (clock != null) {
      return clock.second() / 60;
    }
    double number = DecimalMark.POINT.parse(text.replace(',', '.'));
    return number > 0 && number < 1
        ? (int) Math.round(number * MINUTES_A_DAY)
        : number >= 0 && number <= 24 && number == Math.rint(number) ? 60 * (int) number : -1;
  }

  /**
   * Returns how many digits some times have in full, if they are written without colons: 4 for 930,
   * and 6 for 93015. Returns 0 for any others.
   */
  static int digits(List<String> texts) {
    int most =
        texts.stream()
            .map(DIGITS::matcher)
            .filter(Matcher::matches)
            .mapToInt(parts -> parts.group(1).length())
            .max()
            .orElse(0);
    int digits = most < 3 ? 0 : most + most % 2;
    long times =
        texts.stream()
            .filter(text -> DIGITS.matcher(text).matches())
            .filter(text -> parse(withColons(text, digits), false) != null)
            .count();
    return 2 * times >= texts.size() ? digits : 0;
  }

  /** Returns 930 as 09:30, given 4 digits; and any other kind of text as it is. */
  static String withColons(String text, int digits) {
    Matcher parts = DIGITS.matcher(text);
    return parts.matches() && parts.group(1).length() <= digits
        ? ("0".repeat(digits - parts.group(1).length()) + parts.group(1))
            .replaceAll("\\d\\d(?=\\d)", "$0:")
        : text;
  }

  /**
   * Returns whether numbers are intervals such as 900 and 930, by their look alone. Those that
   * count periods, or minutes, soon reach one that is not.
   */
  static boolean areIntervals(List<String> texts) {
    return digits(texts) == 4
        && texts.stream()
            .filter(text -> DIGITS.matcher(text).matches())
            .map(text -> parse(withColons(text, 4), false))
            .allMatch(clock -> clock != null && clock.second() % 300 == 0);
  }

  /** Returns the minutes in a length such as 15m or 1h; 0 if it is none, or not whole minutes. */
  static int length(String text) {
    Matcher parts = LENGTH.matcher(text.strip());
    double minutes =
        !parts.matches()
            ? 0
            : Double.parseDouble(parts.group(1)) * (parts.group(2).matches("(?i)h.*") ? 60 : 1);
    return minutes == Math.rint(minutes) ? (int) minutes : 0;
  }

  public static String of(int minute) {
    return String.format(Locale.ROOT, "%02d:%02d", minute / 60 % 24, minute % 60);
  }
}
