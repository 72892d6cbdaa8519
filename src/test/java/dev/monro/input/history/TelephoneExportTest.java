package dev.monro.input.history;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.monro.input.TableEngine;
import dev.monro.settings.BadInputException;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDate;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TelephoneExportTest {
  @TempDir Path folder;

  /** Each has 3 and 5 arrivals from 09:30 on 13 March 2025, and 4 and 6 on the next day. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "Date,Interval,Offered~2025-03-13,930,3~2025-03-13,1000,5~2025-03-14,930,4~2025-03-14,1000,6|Offered",
        "Day,Time,Calls~031325,0930-1000,3~031325,1000-1030,5~031425,0930-1000,4~031425,1000-1030,6|2025-03-13",
        "date,start_time,n~03132025,93000,3~03132025,100000,5~3142025,93000,4~3142025,100000,6|2025-03-13",
        "timestamp,n~202503130930,3~202503131000,5~20250314 0930,4~20250314T100000,6|18 arrivals",
        "Interval,20250313,20250314,Sum~930,3,4,7~1000,5,6,11~Total,8,10,18|1 row marked \"Total\"",
        "Queue,Date,930,1000~A,13032025,1,2~B,13032025,2,3~All,13032025,3,5~A,14032025,4,6~All,14032025,4,6|\"A\","
            + " \"B\"",
        "Queue,Date,930,1000~A,45729,1,2~B,45729,2,3~A,45730,4,6|pooled",
        "Skill,Time,2025-03-13,2025-03-14~1,9:30,1,4~1,10:00,2,6~2,9:30,2,~2,10:00,3,|\"Skill\" has"
            + " \"1\", \"2\"",
        "2025-03-13 09:30,3~2025-03-13 10:00,5~2025-03-14 09:30,4~2025-03-14 10:00,6|no header",
        "20250313;930;3~20250313;1000;5~20250314;930;4~20250314;1000;6|no header",
        "Queue,When,Handled,Calls Received,Abandoned~All,2025-03-13 09:30,2,3,1~All,2025-03-13"
            + " 10:00,5,5,0~All,2025-03-14 09:30,4,4,0~All,2025-03-14 10:00,4,6,2|Calls Received",
        "Site,Date,Time,Offered~A,2025-03-13,9:30,3~B,2025-03-13,10:00,5~,2025-03-13"
            + " Total,,8~A,2025-03-14,9:30,4~A,2025-03-14,10:00,6~,2025-03-14,Subtotal:,10~Grand"
            + " Total,,,18|3 rows",
        "Media,Queue,When,Offered~All,Total,2025-03-13 00:00,8~All,A,2025-03-13"
            + " 09:30,3~All,B,2025-03-13 10:00,5~All,A,2025-03-14 09:30,4~All,A,2025-03-14"
            + " 10:00,6~All,TOTAL,2025-03-14 00:00,10|2 rows"
      })
  void exportsAreOneHistory(String table, String note) {
    Exports export = Exports.of(folder, table, "");
    ArrivalHistory history = export.arrivals();
    assertThat(history.periods()).containsExactly("09:30", "10:00");
    assertThat(history.days())
        .map(ArrivalHistory.Day::name)
        .containsExactly("2025-03-13", "2025-03-14");
    assertThat(history.days())
        .map(ArrivalHistory.Day::arrivals)
        .containsExactly(new double[] {3, 5}, new double[] {4, 6});
    assertThat(export.notes()).contains(note);
  }

  @ParameterizedTest
  @CsvSource({"yyMMdd,1999", "yyMMdd,2025", "ddMMyy,2025", "MMddyy,2011", "ddMMyyyy,2020"})
  void threeWeeksShowTheOrderOfPackedDates(String pattern, int year) {
    List<LocalDate> dates =
        LocalDate.of(year, 11, 3).datesUntil(LocalDate.of(year, 11, 24)).toList();
    String rows =
        dates.stream()
            .map(
                date ->
                    DateTimeFormatter.ofPattern(pattern, Locale.ROOT).format(date) + ",9:17:31~")
            .collect(Collectors.joining());
    assertThat(Exports.of(folder, "date,time~" + rows, "period = 1h").arrivals().days())
        .map(ArrivalHistory.Day::date)
        .isEqualTo(dates);
  }

  @Test
  void aListWithoutAHeaderKeepsItsFirstRowAndNamesItsStores() {
    String rows =
        IntStream.range(0, 168)
            .mapToObj(
                k ->
                    (k < 100 ? "north," : "south,")
                        + LocalDate.of(2025, 3, 3 + k / 8).atTime(9 + k % 8, 10)
                        + "~")
            .collect(Collectors.joining());
    Exports bare = Exports.of(folder, rows, "period = 1h");
    bare.arrivals();
    assertThat(bare.notes()).contains("168 arrivals", "\"column 1\" has \"north\", \"south\"");
    Exports headed = Exports.of(folder, "store,when~" + rows + "Total,168", "period = 1h");
    headed.arrivals();
    assertThat(headed.notes()).contains("168 arrivals", "\"store\"", "add for-each.key");
  }

  @Test
  void aWorkbookNeedsNoHeader() throws IOException {
    Path file = folder.resolve("h.xlsx");
    try (OutputStream out = Files.newOutputStream(file);
        var book = new org.dhatim.fastexcel.Workbook(out, "test", "1.0")) {
      Worksheet sheet = book.newWorksheet("calls");
      for (int row = 0; row < 3; row++) {
        sheet.value(row, 0, "2025-03-03 09:0" + row + ":10");
      }
    }
    assertThat(new Exports(file, "period = 1h", TableEngine.NONE).arrivals().meanDay())
        .containsExactly(3);
  }

  @Test
  void numberedPeriodsAreNotClocks() {
    String rows =
        IntStream.rangeClosed(1, 169).mapToObj(k -> k + ",1,2~").collect(Collectors.joining());
    assertThat(Exports.of(folder, "period,a,b~" + rows, "").arrivals().hasTimes()).isFalse();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "date,time,n~030425,9:00,1~040425,9:00,1||date-order is needed|day-first or month-first",
        "date,time,n~250303,9:00,1~250303,10:00,1||date-order is needed|year-first",
        "date,time,n~90325,9:00,1~130325,9:00,1|date-order = day-first|h.csv:3|leading zeros",
        "date,interval,n~2025-03-03,540,1~2025-03-03,570,1~2025-03-03,600,1||h.csv:3|570",
        "queue,when,n~A,2025-03-03 09:00,9~Total Care,2025-03-03 09:00,2||Total Care|rename",
        "Queue,Date,Offered~A,2025-03-03,9~B,2025-03-03,2||h.csv:1|no times of day",
        "when,Handled,Abandoned~2025-03-03 09:00,9,2|period = 1h|column is needed|Handled"
      })
  void whatCannotBeToldIsRefused(String table, String settings, String first, String second) {
    assertThatThrownBy(() -> Exports.of(folder, table, settings).arrivals())
        .isInstanceOf(BadInputException.class)
        .hasMessageContainingAll(first, second);
  }
}
