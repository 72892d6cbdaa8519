package dev.monro.roster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.testing.Cli;
import dev.monro.testing.HourlyHistory;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RotaTest {
  private static final String HEADER = "shift,start,end,cost";

  @TempDir Path folder;

  private String table(String key, String rows) {
    return key + " = \"" + Cli.write(folder.resolve(key + ".csv"), rows) + "\"\n";
  }

  /** Takes the open days of a week, from Monday on, and their hours. */
  private HistoryProcess process(String settings, int days, int opens, int closes) {
    return (HistoryProcess) problem(settings, days, opens, closes).model();
  }

  private SimulationProblem problem(String settings, int days, int opens, int closes) {
    return Trial.problem(
        SimulationProblem.class,
        "model = capacity\n"
            + table(
                "history",
                HourlyHistory.of(
                    14, (day, hour) -> day % 7 < days && hour >= opens && hour < closes ? 10 : 0))
            + settings);
  }

  private List<Rota.Entry> shifts(String settings) {
    return process(settings, 7, 9, 17).staffing.shifts();
  }

  @Test
  void breaksPartAShiftToTheMinute() {
    Rota.Entry shift =
        shifts(
                table(
                    "shifts",
                    HEADER
                        + ",Lunch Start,Lunch End,break_start_2,break_end_2,notes\n"
                        + "a,08:50,17:05,9,12:00,12:45,10:07,10:22,new"))
            .get(0);
    assertThat(shift.duties())
        .containsExactly(
            new Rota.Duty(0, -10, 67), new Rota.Duty(0, 82, 180), new Rota.Duty(0, 225, 485));
    assertThat(shift.hours())
        .isEqualTo("08:50 to 17:05, break 10:07 to 10:22, break 12:00 to 12:45");
  }

  @Test
  void aPlainNightShiftWrapsRoundAndIsPaidOnce() {
    Rota rota =
        process(table("shifts", HEADER + "\nnight,23:00,07:00,200"), 7, 0, 24).staffing.rota;
    assertThat(rota.kinds()).isEmpty();
    assertThat(rota.shifts().get(0).duties())
        .containsExactly(new Rota.Duty(0, -60, 420), new Rota.Duty(0, 1380, 1860));
    assertThat(rota.shifts().get(0).cost()).isEqualTo(200);
  }

  @Test
  void aNightServesTheNextDayEvenIfItBeginsOnAClosedOne() {
    Rota rota =
        process(
                table(
                    "shifts",
                    HEADER
                        + ",days,min\n"
                        + "sun,23:00,07:00,200,sun,\n"
                        + "all,23:00,07:00,200,,\n"
                        + "sat,09:00,17:00,200,sat,2"),
                5,
                0,
                24)
            .staffing
            .rota;
    assertThat(rota.kinds()).hasSize(5);
    assertThat(rota.shifts().get(0).duties()).containsExactly(new Rota.Duty(0, -60, 420));
    // Of five open days' nights, Sunday's is the sixth.
    assertThat(rota.shifts().stream().mapToDouble(Rota.Entry::cost).toArray())
        .containsExactly(new double[] {40, 240, 0}, within(1e-9));
    assertThat(rota.shifts().get(2).most()).isZero();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "mon-fri|Mon-Fri",
        "Monday to Friday|Mon-Fri",
        "weekends|Sat Sun",
        "fri-mon|Mon Fri Sat Sun",
        "Mo, We & thurs|Mon Wed Thu",
        "tue/sat-sun|Tue Sat Sun"
      })
  void daysAreListsAndRanges(String written, String read) {
    assertThat(
            shifts(table("shifts", HEADER + ",day\na,09:00,17:00,1,\"" + written + "\""))
                .get(0)
                .hours())
        .isEqualTo(read + " 09:00 to 17:00");
  }

  @Test
  void rulesGenerateEveryStartAndBreak() {
    assertThat(
            shifts(
                "shifts { lengths = [5.5h, 8h], every = 1h, wage = 24, days = mon-fri\n"
                    + "breaks { length = 30m, when-longer-than = 6h, margin = 3h } }"))
        .extracting(shift -> shift.name() + " " + Math.round(shift.cost() * 7 / 5))
        .containsExactly(
            "s0900_1430_mon_to_fri 132",
            "s1000_1530_mon_to_fri 132",
            "s1100_1630_mon_to_fri 132",
            "s1130_1700_mon_to_fri 132",
            "s0900_1700_b1200_mon_to_fri 180",
            "s0900_1700_b1300_mon_to_fri 180");
    assertThat(process("shifts { lengths = 8h, every = 2h }", 7, 0, 24).staffing.rota.names())
        .hasSize(12)
        .endsWith("s2200_0600");
  }

  @Test
  void todaysRosterOffersItsOwnShifts() {
    String current = table("current", "shift,start,end,people\nam,09:00,13:30,3\npm,13:00,17:00,2");
    assertThat(shifts(current)).extracting(Rota.Entry::cost).containsExactly(4.5, 4.0);
    assertThat(shifts(current + "shifts { lengths = 8h, wage = 10 }"))
        .extracting(Rota.Entry::cost)
        .containsExactly(45.0, 40.0, 80.0);
    assertThat(problem(current + "shifts.lengths = 8h", 7, 9, 17).start()).containsExactly(3, 2, 0);
    SimulationProblem week =
        problem(
            table(
                "current",
                "shift,start,end,weekday,people\nam,09:00,17:00,mon,3\nam,09:00,17:00,tue,2"),
            2,
            9,
            17);
    assertThat(week.describe(week.start())).isEqualTo("am_monday = 3, am_tuesday = 2");
  }

  @Test
  void todaysRosterSpreadsOverTheDaysOfAWeek() {
    assertThat(
            problem(
                    "by = weekday\n"
                        + table(
                            "shifts",
                            HEADER
                                + ",days\nday,07:00,23:00,1,mon-wed\nnight,23:00,07:00,1,mon-wed")
                        + table(
                            "current",
"""
shift,weekday,people
day,,4
night,mon-tue,2
night_wednesday,,1
Total,,7
"""),
                    7,
                    0,
                    24)
                .start())
        .containsExactly(4, 4, 4, 2, 2, 1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "skill|sales|shifts.csv:1: the column \"skill\" may change the plan",
        "people|4|give this table as current too",
        "paid_break|yes|the column \"paid_break\" may change the plan",
        "break_start|12:00|A break needs its start and its end",
        "break_start,break_end|16:30,17:30|shifts.csv:2: the break 16:30 to 17:30 is not inside the"
            + " shift",
        "break_start,break_end|12:00,|column \"break_end\" is empty",
        "break1_start,break1_end,break2_start,break2_end|12:00,13:00,12:30,13:30|overlaps another",
        "days|1-5|shifts.csv:2: column \"days\" is \"1-5\". Write days such as mon-fri",
        "min,max|3,2|min is above max"
      })
  void aColumnIsUsedOrRefused(String columns, String cells, String message) {
    assertThatThrownBy(
            () -> shifts(table("shifts", HEADER + "," + columns + "\na,09:00,17:00,1," + cells)))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "wage = 3|problem.shifts.lengths is missing",
        "lengths = 8|problem.shifts.lengths has \"8\"",
        "lengths = 9h|the history's day has 480",
        "lengths = 4h, days = someday|problem.shifts.days has \"someday\"",
        "lengths = 4h, breaks { length = 1h, margin = 2h }|has no room for a break",
        "lengths = 4h, every = 1m, breaks { length = 1m, margin = 1m }|makes over 20,000 shifts",
        "lengths = [1h, 2h], every = 1m|use model = calls"
      })
  void badRulesAreExplained(String rules, String message) {
    assertThatThrownBy(() -> shifts("shifts { " + rules + " }"))
        .isInstanceOf(BadInputException.class)
        .hasMessageContaining(message);
  }
}
