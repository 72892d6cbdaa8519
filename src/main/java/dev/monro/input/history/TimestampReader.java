package dev.monro.input.history;

import dev.monro.input.TableRow;
import dev.monro.settings.Wording;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the local date and time of each row. A long list repeats its dates and its times, so each
 * is parsed once.
 */
final class TimestampReader {
  private static final int MOST_REMEMBERED = 200_000;

  private final TimestampColumns columns;
  private final DateOrder order;
  private final @Nullable ZoneId zone;
  private final Map<String, LocalDate> dates = new HashMap<>();
  private final Map<String, ClockText.Clock> clocks = new HashMap<>();
  private boolean universal = true;
  private boolean offsets;
  private boolean read;
  private boolean serials;
  private boolean sixDigits;

  TimestampReader(TimestampColumns columns, DateOrder order, @Nullable ZoneId zone) {
    this.columns = columns;
    this.order = order;
    this.zone = zone;
  }

  /** Returns what the user should know about the zone of the times so far. */
  Optional<String> remark() {
    if (read && zone != null && !offsets) {
      return Optional.of(
          "Times without an offset are read as written, whatever problem.time-zone says. If they"
              + " are in UTC, end them with Z.");
    }
    return read && zone == null && universal
        ? Optional.of(
            "The history's times are in UTC, and so the shifts are too. Set problem.time-zone to"
                + " plan by the local clock, which summer time moves.")
        : Optional.empty();
  }

  /** Returns the seconds of the local clock since 1970. */
  long seconds(TableRow row) {
    String text = row.label(columns.date());
    text = columns.time() < 0 ? DateText.withColons(text) : text;
    int at = DateText.clockAt(text);
    if (at == text.length() && columns.time() < 0 && DateText.isUnixTime(text)) {
      return local(
          (long)
              (Double.parseDouble(text) / (text.indexOf('.') < 0 && text.length() > 10 ? 1000 : 1)),
          ZoneOffset.UTC);
    }
    LocalDateTime serial = at == text.length() ? DateText.serial(text) : null;
    serials |= serial != null;
    sixDigits |= serial == null && text.length() == 6 && Character.isDigit(text.charAt(5));
    if (serials && sixDigits) {
      throw row.error(
          columns.date(),
          "has dates of both five and six digits. Restore their leading zeros, as in 030425.");
    }
    if (serial != null && columns.time() < 0) {
      return local(serial.toEpochSecond(ZoneOffset.UTC), null);
    }
    LocalDate date = serial != null ? serial.toLocalDate() : date(row, text, at);
    ClockText.Clock clock =
        columns.time() >= 0
            ? clock(row, columns.time(), row.label(columns.time()))
            : at == text.length()
                ? new ClockText.Clock(0, null)
                : clock(row, columns.date(), text.substring(at));
    return local(date.toEpochDay() * 86_400 + clock.second(), clock.offset());
  }

  private long local(long written, @Nullable ZoneOffset offset) {
    universal &= ZoneOffset.UTC.equals(offset);
    offsets |= offset != null;
    read = true;
    if (offset == null || zone == null) {
      return written;
    }
    long instant = written - offset.getTotalSeconds();
    return instant + zone.getRules().getOffset(Instant.ofEpochSecond(instant)).getTotalSeconds();
  }

  private LocalDate date(TableRow row, String text, int at) {
    return dates.computeIfAbsent(
        text.substring(0, at),
        fresh -> {
          LocalDate date = DateText.parse(DateText.datePart(text), order);
          if (date == null) {
            throw row.error(
                columns.date(),
                "is "
                    + Wording.quote(text)
                    + (DateText.isDate(text)
                        ? ", but the other dates are "
                            + Wording.key(order)
                            + ". Write all dates one way."
                        : ", which is not a date. Write one such as 2024-03-18 07:15, or delete the"
                            + " row."));
          }
          return date;
        });
  }

  private ClockText.Clock clock(TableRow row, int column, String text) {
    if (clocks.size() > MOST_REMEMBERED) {
      clocks.clear();
    }
    return clocks.computeIfAbsent(
        withoutFraction(text),
        written -> {
          String own = ClockText.withColons(written, columns.digits());
          // A column of times may carry a date that means nothing, as spreadsheets write it.
          ClockText.Clock clock =
              ClockText.parse(
                  DateText.clockAt(own) < own.length() ? own.substring(DateText.clockAt(own)) : own,
                  columns.time() < 0);
          if (clock == null && (columns.time() < 0 || ClockText.minute(own) < 0)) {
            throw row.error(
                column,
                "is "
                    + Wording.quote(row.text(column))
                    + ", whose time of day cannot be read. Write one such as 07:15 or 7:15 AM.");
          }
          return clock != null ? clock : new ClockText.Clock(60 * ClockText.minute(own), null);
        });
  }

  /** Fractions of a second would make every time a new one. */
  private static String withoutFraction(String text) {
    int dot = text.indexOf('.');
    int end = dot + 1;
    while (dot > 0 && end < text.length() && Character.isDigit(text.charAt(end))) {
      end++;
    }
    return dot >= 3 && text.charAt(dot - 3) == ':' && end > dot + 1
        ? text.substring(0, dot) + text.substring(end)
        : text;
  }
}
