package dev.monro.input.format;

import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Dates and times of day in the one form that cannot be misread. */
public final class IsoTime {
  private static final Pattern FORM =
      Pattern.compile(
          "(?:(?<date>\\d{4}-\\d\\d-\\d\\d)[T"
              + " ]?)?(?:(?<clock>\\d\\d?:\\d\\d(?::\\d\\d(?:\\.\\d{1,9})?)?)"
              + " ?(?<offset>Z|[+-]\\d\\d(?::?\\d\\d)?)?)?");

  private IsoTime() {}

  /**
   * Returns the seconds since 1970, or since midnight if there is no date; NaN for any other text.
   */
  public static double seconds(String text) {
    if (text.indexOf(':') < 0 && text.indexOf('-', 1) < 0) {
      return Double.NaN;
    }
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      return Double.NaN;
    }
    String date = parts.group("date");
    String clock = parts.group("clock");
    String offset = parts.group("offset");
    try {
      return (date == null ? 0 : LocalDate.parse(date).toEpochDay() * 86_400.0)
          + (clock == null
              ? 0
              : LocalTime.parse(clock.indexOf(':') == 1 ? "0" + clock : clock).toNanoOfDay() / 1e9)
          - (offset == null ? 0 : ZoneOffset.of(offset).getTotalSeconds());
    } catch (DateTimeException e) {
      return Double.NaN;
    }
  }

  public static String text(LocalDateTime moment) {
    return moment.toLocalDate() + " " + moment.toLocalTime();
  }
}
