package dev.monro.input.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.monro.settings.BadInputException;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HistoryTableTest {
  private static final int[][] COUNTS = {{2, 0, 1, 3}, {0, 0, 4, 1}, {1, 0, 0, 2}};
  private static final List<LocalDate> DATES =
      List.of(LocalDate.of(2024, 3, 8), LocalDate.of(2024, 3, 11), LocalDate.of(2024, 3, 13));
  @TempDir Path folder;

  private ArrivalHistory read(String table, String settings) {
    return Exports.of(folder, table, settings).arrivals();
  }

  private static void isTheHistory(ArrivalHistory history) {
    assertThat(history.periods()).containsExactly("11:30", "12:00", "12:30", "13:00");
    assertThat(history.days()).map(ArrivalHistory.Day::date).isEqualTo(DATES);
    assertThat(history.days())
        .map(day -> Arrays.stream(day.arrivals()).mapToInt(count -> (int) count).toArray())
        .containsExactly(COUNTS);
  }

  /** The days straddle the change to summer time in New York. */
  private static String rows(Function<ZonedDateTime, String> stamp, boolean counted) {
    StringBuilder rows = new StringBuilder();
    for (int day = 2; day >= 0; day--) {
      for (int period = 0; period < 4; period++) {
        ZonedDateTime begins =
            DATES
                .get(day)
                .atTime(11, 30)
                .plusMinutes(30L * period)
                .atZone(ZoneId.of("America/New_York"));
        for (int k = 0; k < Math.min(counted ? 1 : 9, COUNTS[day][period]); k++) {
          rows.append(stamp.apply(begins.plusSeconds(counted ? 0 : 1799 - 500L * k)))
              .append(counted ? ";" + COUNTS[day][period] : ";x")
              .append('\n');
        }
      }
    }
    return rows.toString();
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "yyyy-MM-dd HH:mm:ss",
        "yyyy-MM-dd'T'HH:mm:ss.SSSXXX",
        "M/d/yyyy h:mm:ss a",
        "dd/MM/yy HH:mm",
        "dd.MM.yyyy HH:mm",
        "EEE, d MMM yyyy HH:mm:ss Z",
        "MMMM d, yyyy 'at' h:mma",
        "dd-MMM-yy HH:mm z",
        "yyyy/MM/dd HH:mm",
        "M/d/yyyy;h:mm a",
        "yyyyMMdd;HH:mm"
      })
  void countsAndArrivalsInAnyStyleAreOneHistory(String pattern) {
    Function<ZonedDateTime, String> stamp = DateTimeFormatter.ofPattern(pattern, Locale.US)::format;
    String header = pattern.contains(";") ? "Date;Time" : "When";
    isTheHistory(read(header + ";Calls\n" + rows(stamp, true), ""));
    isTheHistory(read(header + ";Queue\n" + rows(stamp, false), "period = 30m"));
  }

  @Test
  void spreadsheetNumbersAndUniversalTimeAreRead() {
    isTheHistory(
        read(
            "timestamp;calls\n"
                + rows(
                    time ->
                        String.format(
                            Locale.ROOT,
                            "%.4f",
                            25_569
                                + time.toLocalDateTime().toEpochSecond(ZoneOffset.UTC) / 86_400.0),
                    true),
            ""));
    isTheHistory(
        read(
            "created;queue\n" + rows(time -> time.toInstant().toString(), false),
            "period = 30m, time-zone = America/New_York"));
    isTheHistory(
        read(
            "created;queue\n" + rows(time -> "" + time.toInstant().toEpochMilli(), false),
            "period = 30m, time-zone = America/New_York"));
  }

  @Test
  void aGridIsReadEitherWayRoundWithoutItsClosedDaysAndTotals() {
    isTheHistory(
        read(
"""
time,3/8/2024,3/9/2024,3/11/2024,3/13/2024,Total
11:30 AM,2,,0,1,3
12:30 PM,1,,4,0,5
1:00 PM,3,,1,2,6
""",
            ""));
    isTheHistory(
        read(
"""
date,11:30-12:00,12:00-12:30,12:30-13:00,13:00-13:30
2024-03-13,1,0,0,2
2024-03-08,2,0,1,3
2024-03-11,0,0,4,1
""",
            ""));
  }

  @Test
  void aDayMayRunPastMidnight() {
    ArrivalHistory history =
        read(
            "time,calls\n2024-03-08 23:00,5\n2024-03-09 00:00,7\n2024-03-09 23:00,1\n",
            "opens = \"23:00\", closes = \"02:00\"");
    assertThat(history.periods()).containsExactly("23:00", "00:00", "01:00");
    assertThat(history.days().get(0).arrivals()).containsExactly(5, 7, 0);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "time,calls~03/04/2024 09:00,1~04/04/2024 09:00,2||date-order is needed|h.csv:2",
        "time,calls~13/04/2024 09:00,1~14/04/2024 09:00,1~04/15/2024 09:00,2||h.csv:4|one way",
        "time,calls~2024-04-03 09:00,1~2024-04-03 10:00,1~2024-04-31 09:00,2||h.csv:4|not a date",
        "time~2024-04-03 09:00:01~2024-04-03 09:00:07||period is needed|15m",
        "answered,ended~2024-04-03 09:00,2024-04-03 09:01|period = 1h|timestamp is needed|ended",
        "time,calls~2024-04-03 09:00,1~2024-04-03 09:30,2|period = 15m|period is 15|every 30",
        "date,calls~2024-04-03,100~2024-04-04,90||h.csv:1|no times of day",
        "time,a,b~09:00,1,2~10:00,1,-2||h.csv:3|negative"
      })
  void whatIsAmbiguousOrWrongIsNamed(String table, String settings, String first, String second) {
    assertThatThrownBy(() -> read(table.replace('~', '\n'), settings == null ? "" : settings))
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(first, second);
  }

  @Property(seed = "1", tries = 300)
  void everyMinuteReadsBackOnBothClocks(@ForAll @IntRange(max = 1439) int minute) {
    assertThat(ClockText.minute(ClockText.of(minute))).isEqualTo(minute);
    assertThat(
            ClockText.minute(
                DateTimeFormatter.ofPattern("h:mm a", Locale.US)
                    .format(LocalTime.ofSecondOfDay(60L * minute))))
        .isEqualTo(minute);
  }

  private static String hourly(String header, int from, int hours) {
    return header
        + "\n"
        + IntStream.range(0, 5 * hours)
            .mapToObj(
                k ->
                    LocalDate.of(2024, 3, 1 + k / hours).atStartOfDay().plusHours(from + k % hours)
                        + ",7\n")
            .collect(Collectors.joining());
  }

  @Test
  void countsUnderAnUnknownNameAreNotTakenForArrivals() {
    assertThatThrownBy(() -> read(hourly("when,anrufe", 8, 8), "period = 2h"))
        .hasMessageContaining("column of counts");
  }

  @Test
  void aNightIsNotCutAtMidnight() {
    String night = hourly("when,calls", 22, 8);
    assertThatThrownBy(() -> read(night, "")).hasMessageContaining("between 05:00 and 22:00");
    assertThat(read(night, "opens = \"22:00\"").days())
        .map(ArrivalHistory.Day::total)
        .hasSize(5)
        .containsOnly(56.0);
    assertThatThrownBy(() -> read(hourly("when,calls", 7, 10), "opens = \"08:00\""))
        .hasMessageContaining("between 16:00 and 07:00");
  }

  @Test
  void whatIsAssumedIsNoted() {
    Exports export =
        Exports.of(
            folder,
"""
when,calls
2024-03-01 08:00,4
2024-03-01 08:00,4
2024-03-01 09:00,
2024-03-03 08:00,1
""",
            "time-zone = UTC");
    export.arrivals();
    assertThat(export.notes())
        .contains(
            "repeats a timestamp in 1 row",
            "read as 0",
            "closed: 2024-03-02",
            "without an offset",
            "9 arrivals on 2 days");
  }
}
