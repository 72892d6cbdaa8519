package dev.monro.input.history;

import static java.util.Objects.requireNonNullElse;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.time.DateTimeException;
import java.time.DayOfWeek;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.Month;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.LongSummaryStatistics;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Dates, as people write them. */
final class DateText {
  private static final Pattern YEAR_FIRST =
      Pattern.compile(
          "(\\d{4})[-/.](\\d\\d?)[-/.](\\d\\d?)|((?:19|20)\\d\\d)([01]\\d(?<!19))(\\d\\d)");
  private static final Pattern PACKED =
      Pattern.compile("(\\d\\d?)()(\\d\\d)((?:19|20)\\d\\d|(?<=\\d{4})\\d\\d)");
  private static final Pattern PACKED_CLOCK =
      Pattern.compile("(.{6,}[T\\h_]|(?:19|20)\\d{6})(\\d{6}|\\d{3,4})(Z?)");
  private static final Pattern YEAR_LAST =
      Pattern.compile("(\\d\\d?)([-/.])\\h?(\\d\\d?)\\2\\h?(\\d{4}|\\d\\d)");
  private static final Pattern NAMED =
      Pattern.compile(
          "(?i)(?:(?<before>\\d\\d?)(?:st|nd|rd|th|\\.)?[-/\\h]*)?(?<month>[a-z]{3,9})\\.?[-/\\h]*(?:(?<after>\\d\\d?)(?:st|nd|rd|th)?[-/,\\h]+)?(?<year>\\d{4}|\\d\\d)");
  private static final Pattern WEEKDAY =
      Pattern.compile(
          "(?i)^(mon|tue|wed|thu|fri|sat|sun)(?:day|s|sday|nesday|rs|rsday|urday)?(?![a-z])[.,]?\\h*");
  private static final Pattern NUMBER = Pattern.compile("\\d{5}(?:[.,]\\d+)?");
  private static final Pattern UNIX = Pattern.compile("\\d{9,10}(?:\\.\\d+)?|\\d{12,13}");
  private static final LocalDate SPREADSHEET_ZERO = LocalDate.of(1899, 12, 30);

  /** A year of two digits is in the hundred years from this one. */
  private static final int CENTURY = 1970;

  /**
   * A wrong order takes the days of a month for years, and spreads them at least this much more.
   */
  private static final int DAYS_OF_SPREAD = 1000;

  private DateText() {}

  /**
   * Returns the date; null if the text is none when read in this order. Only dates such as
   * 03/04/2024 and 240304 depend on it.
   */
  static @Nullable LocalDate parse(String given, DateOrder order) {
    String text = WEEKDAY.matcher(given).replaceFirst("");
    try {
      Matcher parts = YEAR_FIRST.matcher(text);
      if (parts.matches()) {
        int first = parts.group(1) != null ? 1 : 4;
        return date(
            parts.group(first), Integer.parseInt(parts.group(first + 1)), parts.group(first + 2));
      }
      parts = (PACKED.matcher(text).matches() ? PACKED : YEAR_LAST).matcher(text);
      if (parts.matches() && order == DateOrder.YEAR_FIRST) {
        return date(parts.group(1), Integer.parseInt(parts.group(3)), parts.group(4));
      }
      if (parts.matches()) {
        boolean dayFirst = order == DateOrder.DAY_FIRST;
        return date(
            parts.group(4),
            Integer.parseInt(parts.group(dayFirst ? 3 : 1)),
            parts.group(dayFirst ? 1 : 3));
      }
      parts = NAMED.matcher(text);
      if (!parts.matches() || (parts.group("before") == null) == (parts.group("after") == null)) {
        return null;
      }
      String month = parts.group("month").toUpperCase(Locale.ROOT);
      return date(
          parts.group("year"),
          IntStream.rangeClosed(1, 12)
              .filter(own -> Month.of(own).name().startsWith(month))
              .findFirst()
              .orElse(0),
          requireNonNullElse(parts.group("before"), parts.group("after")));
    } catch (DateTimeException impossible) {
      return null;
    }
  }

  private static LocalDate date(String year, int month, String day) {
    int number = Integer.parseInt(year);
    return LocalDate.of(
        year.length() <= 2 ? CENTURY + Math.floorMod(number - CENTURY, 100) : number,
        month,
        Integer.parseInt(day));
  }

  /**
   * Returns what a spreadsheet means by a number of five digits, to the second; null for any other
   * text.
   */
  static @Nullable LocalDateTime serial(String text) {
    return NUMBER.matcher(text).matches()
        ? SPREADSHEET_ZERO
            .atStartOfDay()
            .plusSeconds(Math.round(Double.parseDouble(text.replace(',', '.')) * 86_400))
        : null;
  }

  /**
   * Returns the orders in which a text is a date. Dots are written only with the day first, and a
   * short year comes first only where there are no separators.
   */
  static Set<DateOrder> orders(String text) {
    Set<DateOrder> orders = EnumSet.allOf(DateOrder.class);
    orders.removeIf(order -> parse(text, order) == null);
    if (orders.size() > 1 && YEAR_LAST.matcher(WEEKDAY.matcher(text).replaceFirst("")).matches()) {
      orders.remove(DateOrder.YEAR_FIRST);
      if (orders.size() == 2 && text.matches(".*\\d\\.\\h?\\d.*")) {
        orders.remove(DateOrder.MONTH_FIRST);
      }
    }
    return orders;
  }

  static boolean dependsOnOrder(String given) {
    String text = WEEKDAY.matcher(given).replaceFirst("");
    return (YEAR_LAST.matcher(text).matches() || PACKED.matcher(text).matches())
        && !YEAR_FIRST.matcher(text).matches()
        && !orders(text).isEmpty();
  }

  /**
   * Returns the order that fits some dates, and refuses them if several do.
   *
   * @param place says where a date is
   */
  static DateOrder order(Collection<String> texts, UnaryOperator<String> place) {
    List<String> doubtful = texts.stream().filter(DateText::dependsOnOrder).toList();
    Set<DateOrder> left = EnumSet.allOf(DateOrder.class);
    for (String text : doubtful) {
      if (!Collections.disjoint(left, orders(text))) {
        left.retainAll(orders(text));
      }
    }
    if (left.contains(DateOrder.YEAR_FIRST)) {
      long least = left.stream().mapToLong(order -> spread(doubtful, order)).min().orElseThrow();
      left.removeIf(order -> spread(doubtful, order) > least + DAYS_OF_SPREAD);
    }
    if (left.size() > 1 && !doubtful.isEmpty()) {
      throw BadInputException.about(
          "date-order",
          "is needed: "
              + Wording.quote(doubtful.get(0))
              + " at "
              + place.apply(doubtful.get(0))
              + " can be read in more than one order, and no other date shows which. Set it to "
              + left.stream().map(Wording::key).collect(Collectors.joining(" or "))
              + ".");
    }
    return left.iterator().next();
  }

  private static long spread(List<String> texts, DateOrder order) {
    LongSummaryStatistics days =
        texts.stream()
            .flatMap(text -> Stream.ofNullable(parse(text, order)))
            .mapToLong(LocalDate::toEpochDay)
            .summaryStatistics();
    return days.getMax() - days.getMin();
  }

  /** Returns a timestamp such as 20240318 0715 with colons in its time; any other as it is. */
  static String withColons(String text) {
    if (text.length() < 10 || text.indexOf(':') >= 0) {
      return text;
    }
    Matcher parts = PACKED_CLOCK.matcher(text);
    String date = parts.matches() ? parts.group(1).replaceFirst("[T\\h_]$", "") : "";
    return date.isEmpty() || orders(date).isEmpty()
        ? text
        : date
            + " "
            + ClockText.withColons(parts.group(2), parts.group(2).length() > 4 ? 6 : 4)
            + parts.group(3);
  }

  static Optional<DayOfWeek> weekday(String text) {
    Matcher name = WEEKDAY.matcher(text);
    return name.lookingAt()
        ? Arrays.stream(DayOfWeek.values())
            .filter(day -> day.name().startsWith(name.group(1).toUpperCase(Locale.ROOT)))
            .findFirst()
        : Optional.empty();
  }

  /** Returns where the time of day begins in a timestamp; its length if it has none. */
  static int clockAt(String text) {
    int at = text.indexOf(':');
    if (at < 0) {
      return text.length();
    }
    for (int digits = 0; digits < 2 && at > 0 && Character.isDigit(text.charAt(at - 1)); digits++) {
      at--;
    }
    return at;
  }

  /** Returns the part of a timestamp before its time of day. */
  static String datePart(String given) {
    String text = withColons(given);
    return text.substring(0, clockAt(text))
        .replaceFirst("(?:(?<=\\d)T|[\\h,_]+(?:at\\h+|-\\h+)?)$", "");
  }

  static boolean isDate(String text) {
    return !orders(datePart(text)).isEmpty();
  }

  static boolean isUnixTime(String text) {
    return UNIX.matcher(text).matches();
  }
}
