package dev.monro.roster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.monro.job.Planner;
import dev.monro.math.Vectors;
import dev.monro.model.PathwiseGradient;
import dev.monro.optimize.RecordedDays;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.HourlyHistory;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Desks without noise, whose best rosters can be found by hand. A person finishes 10 an hour. */
class BacklogShiftsTest {
  private static final String HEADER = "shift,start,end,cost";
  private static final String FULL = HEADER + "\nfull,09:00,17:00,200";
  private static final String NEARLY_ALL = "constraints = [\"on_time >= 0.999\"]\n";
  private static final String OFFICE =
      HourlyHistory.of(21, (day, hour) -> hour >= 9 && hour < 17 ? 100 : 0);
  private static final String MAIL = HourlyHistory.of(21, (day, hour) -> 10);

  @TempDir Path folder;

  private String job(String history, String shifts, String settings) {
    return "problem { model = capacity, rate = 10, dispersion = 0, holding-cost = 0, history = \""
        + Cli.write(folder.resolve("history.csv"), history)
        + "\", shifts = \""
        + Cli.write(folder.resolve("shifts.csv"), shifts)
        + "\"\n"
        + settings
        + "\n}";
  }

  private static double[] plan(Trial trial, Object... where) {
    return trial.numbers(ResultTable.PARAMETERS, "value", where);
  }

  private static double onTime(Trial trial) {
    return Vectors.mean(trial.numbers(ResultTable.DAYS, "on_time"));
  }

  @Test
  void eachLunchIsCoveredByThoseWhoTakeTheOther() {
    assertThat(
            plan(
                Trial.of(
                    job(
                        OFFICE,
                        HEADER
                            + ",break_start,break_end\n"
                            + "a,09:00,17:00,200,12:00,13:00\n"
                            + "b,09:00,17:00,200,13:00,14:00",
                        NEARLY_ALL))))
        .containsExactly(10, 10);
  }

  @Test
  void aShiftThatEndsInsideAPeriodWorksItsShareOfIt() {
    String shifts = FULL + "\nshort,09:00,16:15,181";
    assertThat(plan(Trial.of(job(OFFICE, shifts, NEARLY_ALL)))).containsExactly(10, 0);
    Trial lax = Trial.of(job(OFFICE, shifts, "constraints = [\"on_time >= 0.9\"]"));
    assertThat(plan(lax)).containsExactly(0, 10);
    assertThat(onTime(lax)).isCloseTo(7.25 / 8, within(1e-9));
    assertThat(lax.first().get("message")).asString().contains("Nobody is on duty 16:15 to 17:00");
  }

  @Test
  void aShiftWorksOnlyItsOwnDays() {
    String shifts =
        HEADER + ",days\nweek,09:00,17:00,200,mon-fri\nstudents,09:00,17:00,150,sat-sun";
    String history =
        HourlyHistory.of(21, (day, hour) -> hour < 9 || hour >= 17 ? 0 : day % 7 < 5 ? 100 : 30);
    Trial week = Trial.of(job(history, shifts, NEARLY_ALL));
    assertThat(plan(week)).containsExactly(10, 3);
    assertThat(week.median("score")).isCloseTo((5 * 2000 + 2 * 450) / 7.0, within(1e-6));
    Trial days = Trial.of(job(history, shifts, NEARLY_ALL + "by = weekday"));
    assertThat(plan(days, "scenario", "problem.weekday=monday")).containsExactly(10, 0);
    assertThat(plan(days, "scenario", "problem.weekday=sunday")).containsExactly(0, 3);
  }

  @Test
  void mondaysEarlyHoursAreStaffedFromSundayNight() {
    Trial trial =
        Trial.of(
            job(
                HourlyHistory.of(21, (day, hour) -> day % 7 == 0 && hour < 6 ? 100 : 10),
                HEADER + "\nday,07:00,23:00,400\nnight,23:00,07:00,200",
                NEARLY_ALL + "by = weekday"));
    assertThat(plan(trial, "name", "night_sunday")).containsExactly(10);
    assertThat(Arrays.stream(plan(trial)).sum()).isEqualTo(10 + 13);
  }

  /**
   * With a week to spare, two people who began with no backlog would be on time for most of the
   * history.
   */
  @ParameterizedTest
  @ValueSource(ints = {16, 24, 168})
  void mailThatIsCarriedOverNeedsItsMeanInPeople(int due) {
    Trial trial = Trial.of(job(MAIL, FULL, NEARLY_ALL + "carry-over = true, due-within = " + due));
    assertThat(plan(trial)).containsExactly(3);
    assertThat(onTime(trial)).isCloseTo(1, within(1e-9));
  }

  /**
   * The mail of 17:00 and 18:00 is due before 09:00, and its backlog at the ends of the hours is a
   * triangle.
   */
  @Test
  void aCarriedBacklogIsThereOnTheFirstMorningToo() {
    Trial trial =
        Trial.of(
            job(
                MAIL,
                HEADER + ",min,max\nfull,09:00,17:00,0,16,16",
                "carry-over = true, due-within = 14, holding-cost = 1"));
    assertThat(onTime(trial)).isCloseTo(22 / 24.0, within(1e-9));
    assertThat(trial.median("score")).isCloseTo(10 * 16 * 17 / 2 + 10, within(1e-6));
  }

  @Test
  void workLeftAtNightNamesCarryOver() {
    assertThat(Planner.parse(job(MAIL, FULL, NEARLY_ALL + "due-within = 24"), null).notes())
        .anyMatch(note -> note.contains("carry-over = true"));
    assertThatThrownBy(() -> Trial.of(job(MAIL, FULL, "carry-over = true, weekday = monday")))
        .hasMessageContaining("Set by = weekday");
  }

  @Test
  void workThatOutlastsItsDeadlineIsAJobForCalls() {
    assertThatThrownBy(() -> Trial.of(job(OFFICE, FULL, NEARLY_ALL + "rate = 0.25")))
        .hasMessageContainingAll("problem.rate", "11.5%", "model = calls");
    assertThat(onTime(Trial.of(job(OFFICE, FULL, "rate = 0.25, holding-cost = 1000"))))
        .isCloseTo(1 - 4 * (1 - Math.exp(-0.25)), within(1e-9));
  }

  /** With the fewer people, capacity falls short of the mean. */
  @ParameterizedTest
  @CsvSource({"false, 3.3", "true, 3.3", "true, 1.9"})
  void gradientsOfAWeekAgreeWithFiniteDifferences(boolean carried, double people) {
    SimulationProblem problem =
        (SimulationProblem)
            Planner.parse(
                    job(
                        HourlyHistory.of(14, (day, hour) -> 5 + (day * 7 + hour * 3) % 11),
                        HEADER
                            + ",days\nweek,09:10,17:00,200,mon-fri\nnight,22:30,06:00,150,sat-sun",
                        "dispersion = 1, holding-cost = 1, terminal-cost = 2, due-within = 20,"
                            + " carry-over = "
                            + carried),
                    null)
                .scenarios()
                .get(0)
                .problem();
    RecordedDays.Replay replay = ((RecordedDays) problem.model()).replay(StreamAddress.of(1));
    double[] point = {people, 3.4};
    double[][] weights = {Vectors.of(14, day -> day % 3), Vectors.of(14, day -> 9000 - 500 * day)};
    ToDoubleFunction<double[]> total =
        at -> {
          double[][] found = replay.at(at, 2);
          return Vectors.dot(found[0], weights[0]) + Vectors.dot(found[1], weights[1]);
        };
    ToDoubleFunction<double[]> observed =
        at -> problem.model().observe(at, StreamAddress.of(2), 8)[3];
    for (int shift = 0; shift < 2; shift++) {
      double[] moved = Vectors.with(point, shift, point[shift] + 1e-7);
      double slope = (total.applyAsDouble(moved) - total.applyAsDouble(point)) / 1e-7;
      assertThat(replay.gradient(weights)[shift]).isCloseTo(slope, withinPercentage(0.01));
      assertThat(
              ((PathwiseGradient) problem.model())
                  .differentiate(point, StreamAddress.of(2), 8)[shift][3])
          .isCloseTo(
              (observed.applyAsDouble(moved) - observed.applyAsDouble(point)) / 1e-7,
              withinPercentage(0.01));
    }
  }
}
