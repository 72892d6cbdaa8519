package dev.monro.roster;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.job.Planner;
import dev.monro.method.Cluster;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.DayTally;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.StaffedDays;
import dev.monro.optimize.staffing.CheapestRoster;
import dev.monro.optimize.staffing.Measure;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.stats.Estimate;
import dev.monro.stats.Ratio;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.time.LocalDate;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.DoubleBinaryOperator;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CallsTest {
  private static final String LEVEL = "constraints = [\"service_level >= 0.8\"]";
  private static final String TWO_SHIFTS =
      "shift,start,end,cost\nearly,09:00,13:00,100\nlate,13:00,17:00,100\n";

  @TempDir Path folder;

  /**
   * Writes weekdays from Monday 3 March 2025, with Poisson counts every half hour from 09:00 to
   * 17:00.
   */
  private String history(int days, DoubleBinaryOperator meanByDayAndHour) {
    RandomStream random = StreamAddress.of(7).open();
    StringBuilder table = new StringBuilder("time,calls\n");
    for (int day = 0; day < days; day++) {
      for (int half = 18; half < 34; half++) {
        int count = 0;
        for (double time = random.nextExponential();
            time < meanByDayAndHour.applyAsDouble(day, half / 2.0);
            time += random.nextExponential()) {
          count++;
        }
        table
            .append(
                LocalDate.of(2025, 3, 3)
                    .plusDays(day / 5 * 7 + day % 5)
                    .atTime(half / 2, half % 2 * 30))
            .append(',')
            .append(count)
            .append('\n');
      }
    }
    return file("history", table.toString());
  }

  private String file(String key, String text) {
    return key + " = \"" + Cli.write(folder.resolve(key + ".csv"), text) + "\"\n";
  }

  private String job(String history, String shifts, String more) {
    return "problem { model = calls, handle-time = 220s\n"
        + history
        + file("shifts", shifts)
        + more
        + "\n}";
  }

  private static double[] plan(Trial trial) {
    return trial.numbers(ResultTable.PARAMETERS, "value");
  }

  private static double output(Trial trial, String name) {
    return trial.numbers(ResultTable.OUTPUTS, "mean", "name", name)[0];
  }

  /**
   * The values are those of M/M/n and M/M/n+M. Each tolerance is four standard errors, and the
   * first hour is left out.
   */
  @ParameterizedTest
  @CsvSource({
    "10, 10, , 0.7831, 0",
    "10, 10, 300s, 0.8472, 0.0309",
    "200, 155, , 0.8179, 0",
    "200, 155, 300s, 0.9405, 0.0107"
  })
  void theSteadyStateIsErlangs(
      int calls, int people, String patience, double level, double abandoned) {
    StaffedDays desk =
        (StaffedDays)
            Trial.problem(
                    SimulationProblem.class,
                    "model = calls, handle-time = 220s, "
                        + LEVEL
                        + "\n"
                        + history(300, (day, hour) -> 6 * calls)
                        + file("shifts", "shift,start,end,cost\nall,09:00,18:00,1\n")
                        + (patience == null ? "" : "patience = " + patience))
                .model();
    List<DayTally> days =
        desk.replay(Cluster.LOCAL, StreamAddress.of(1))
            .at(List.<double[]>of(new double[] {people}))
            .get(0);
    Function<DayTally.Count, double[]> settled =
        count ->
            days.stream().mapToDouble(day -> Arrays.stream(day.of(count)).skip(2).sum()).toArray();
    Map.of(DayTally.Count.LATE, 1 - level, DayTally.Count.ABANDONED, abandoned)
        .forEach(
            (count, exact) -> {
              Estimate found =
                  Estimate.of(
                      new Ratio(settled.apply(count), settled.apply(DayTally.Count.OFFERED))
                          .linearized());
              assertThat(found.mean()).isCloseTo(exact, within(4 * found.standardError()));
              assertThat(found.standardError()).isLessThan(0.01);
            });
  }

  /**
   * Ten calls an hour of 30 minutes each, and 6 people: by Erlang C, 41.9% are answered within 20
   * seconds, at midnight too.
   */
  @Test
  void aDeskThatNeverClosesIsNotEmptyAtMidnight() {
    RandomStream random = StreamAddress.of(3).open();
    String history =
        IntStream.range(0, 24 * 1000)
            .mapToObj(
                hour ->
                    LocalDate.of(2020, 1, 1).atStartOfDay().plusHours(hour)
                        + ","
                        + DoubleStream.iterate(
                                random.nextExponential(),
                                time -> time < 10,
                                time -> time + random.nextExponential())
                            .count())
            .collect(Collectors.joining("\n", "time,calls\n", ""));
    Trial trial =
        Trial.of(
            job(
                file("history", history),
                "shift,start,end,cost\nall,00:00,24:00,1",
                "handle-time = 30m\n" + file("current", "shift,people\nall,6")));
    assertThat(output(trial, "service_level")).isCloseTo(0.419, within(0.03));
    assertThat(trial.numbers(ResultTable.HOURS, "service_level", "hour", 0)[0])
        .isCloseTo(0.419, within(0.06));
  }

  @Test
  void ofRostersThatCostTheSameTheBetterIsChosen() {
    assertThat(
            plan(
                Trial.of(
                    job(
                        history(10, (day, hour) -> 30),
                        """
                        shift,start,end,cost,break_start,break_end
                        one,09:00,17:00,200,12:00,13:00
                        two,09:00,17:00,200,13:00,14:00
                        """,
                        "patience = 300s, constraints = [\"occupancy <= 0.45\"]"))))
        .satisfies(plan -> assertThat(plan[0]).isCloseTo(plan[1], within(2.0)));
  }

  @Test
  void erlangsFormulaAsksForThePeopleOfItsTables() {
    assertThat(ErlangC.people(10 * 220.0 / 300, 20 / 220.0, 0.783)).isEqualTo(10);
    assertThat(ErlangC.people(10 * 220.0 / 300, 20 / 220.0, 0.784)).isEqualTo(11);
    assertThat(ErlangC.people(200 * 220.0 / 300, 20 / 220.0, 0.817)).isEqualTo(155);
  }

  /**
   * One person, calls of exactly 40 minutes, and a break from minute 30 to 35. Three calls come in
   * the first minute.
   */
  @Test
  void theCallInHandIsFinishedAndNoneIsTakenAfterTheShift() {
    double[][] counts = new double[4][1];
    int minute = CallDay.TICKS_A_MINUTE;
    double[] seconds =
        new CallDay(
                new double[] {3},
                0,
                1,
                new int[] {0, 100 * minute},
                new CallLaw(new double[] {2400}, 0, Double.POSITIVE_INFINITY, 20, 0),
                StreamAddress.of(1).open())
            .answer(
                new double[] {1},
                new int[][] {{0, 30 * minute, 35 * minute, 60 * minute}},
                1,
                counts);
    assertThat(seconds).containsExactly(4800, 3300);
    assertThat(counts[1][0]).isEqualTo(2);
    assertThat(counts[3][0]).isCloseTo(2400 + 6000, within(120.0));
  }

  @Test
  void theRosterIsTheCheapestOfAllThatMeetTheTarget() {
    String job =
        job(
            history(20, (day, hour) -> 60 - 8 * Math.abs(hour - 12)),
            TWO_SHIFTS + "mid,11:00,15:00,90\n",
            "patience = 300s, confidence = 0.5, " + LEVEL);
    SimulationProblem problem =
        (SimulationProblem) Planner.parse(job, null).scenarios().get(0).problem();
    StaffedDays desk = (StaffedDays) problem.model();
    RunContext run = new RunContext(StreamAddress.of(1), Cluster.LOCAL, 0, 0);
    Search<double[]> search = new CheapestRoster().start(problem, run);
    while (!search.isFinished()) {
      search.advance();
    }
    List<double[]> all =
        IntStream.range(0, 216)
            .mapToObj(k -> new double[] {4 + k / 36, 4 + k / 6 % 6, k % 6})
            .toList();
    List<List<DayTally>> found =
        desk.replay(Cluster.LOCAL, run.stream(StreamPurpose.SAMPLES, 0)).at(all);
    assertThat(desk.coverage().wages(search.solution()))
        .isEqualTo(
            IntStream.range(0, all.size())
                .filter(
                    k ->
                        Measure.SERVICE_LEVEL
                                .of(found.get(k), desk.coverage(), Measure.ALL_DAY)
                                .value()
                            <= 0.2)
                .mapToDouble(k -> desk.coverage().wages(all.get(k)))
                .min()
                .orElseThrow());
  }

  @Test
  void everyLimitHoldsOnGeneratedShifts() {
    Trial trial =
        Trial.of(
            "problem { model = calls, handle-time = 220s, patience = 200s, min-on-duty = 6,"
                + " max-shifts = 4, shifts { lengths = [4h, 6h, 8h], every = 1h }\n"
                + history(20, (day, hour) -> 90 - 20 * Math.abs(hour - 12.5))
                + "constraints = [\"worst_hour >= 0.8\", \"abandoned <= 0.03\", \"wait <= 6\","
                + " \"occupancy <= 0.7\", \"people <= 15\"] }");
    assertThat(trial.first()).containsEntry("status", "ok");
    assertThat(Arrays.stream(plan(trial)).filter(people -> people > 0).count())
        .isLessThanOrEqualTo(4);
    assertThat(Arrays.stream(plan(trial)).sum()).isLessThanOrEqualTo(15);
    assertThat(trial.numbers(ResultTable.HOURS, "service_level")).hasSize(8);
    assertThat(output(trial, "worst_hour")).isGreaterThan(0.8);
    assertThat(output(trial, "abandoned")).isLessThan(0.03);
    assertThat(output(trial, "wait")).isLessThan(6);
    assertThat(output(trial, "occupancy")).isLessThan(0.7);
  }

  @Test
  void halfOfTwiceThePeopleGiveTheSameService() {
    String history = history(10, (day, hour) -> 60);
    BiFunction<Integer, Double, Double> level =
        (people, shrinkage) ->
            output(
                Trial.of(
                    job(
                        history,
                        TWO_SHIFTS,
                        "shrinkage = "
                            + shrinkage
                            + "\n"
                            + file(
                                "current", "shift,people\nearly," + people + "\nlate," + people))),
                "service_level");
    assertThat(level.apply(20, 0.5)).isEqualTo(level.apply(10, 0.0)).isBetween(0.7, 0.9);
  }

  @Test
  void aLongerPeriodDoesNotLengthenTheDay() {
    Trial trial =
        Trial.of(
            job(
                history(5, (day, hour) -> 20),
                TWO_SHIFTS,
                "period = 3h\n" + file("current", "shift,people\nearly,9\nlate,9")));
    assertThat(output(trial, "service_level")).isGreaterThan(0.97);
    assertThat(trial.first().get("message").toString()).doesNotContain("Nobody");
  }

  @Test
  void aWeekPutsItsExtraPeopleOnItsBusyDay() {
    double[] plan =
        plan(
            Trial.of(
                job(
                    history(30, (day, hour) -> day % 5 == 0 ? 120 : 40),
"""
shift,start,end,cost,days
all,09:00,17:00,200,mon-fri
monday,09:00,17:00,210,mon
sunday,09:00,17:00,1,sun
""",
                    LEVEL)));
    // Erlang C asks for 8 people on the quiet days, and 19 on Mondays.
    assertThat(plan[0]).isBetween(7.0, 8.0);
    assertThat(plan[0] + plan[1]).isBetween(18.0, 21.0);
    assertThat(plan[2]).isZero();
  }

  @Test
  void aTargetOutOfReachIsNotClaimed() {
    Trial trial =
        Trial.of(
            job(
                history(10, (day, hour) -> 60),
                "shift,start,end,cost\nearly,09:00,13:00,100\n",
                "patience = 60s, " + LEVEL));
    assertThat(trial.first()).containsEntry("status", "infeasible");
    assertThat(trial.first().get("message").toString()).contains("Nobody is on duty", "13:00");
    assertThat(output(trial, "service_level")).isBetween(0.45, 0.51);
  }

  /** 60 calls in half an hour need 11 people by Erlang C. */
  @Test
  void theAnswerIsComparedWithErlangCOrWithTodayAndIsTheSameOnExecutors() {
    String history = history(10, (day, hour) -> 60);
    Path job =
        Cli.write(
            folder.resolve("job.conf"), job(history, TWO_SHIFTS, "patience = 300s, " + LEVEL));
    assertThat(Cli.run("run", job, "--out", folder.resolve("a")).succeeded().out())
        .contains(
            "Recommended roster: 20 people on 2 shifts",
            "The Erlang C plan costs 2,200",
            "saves 200 a day",
            "within 20 seconds")
        .doesNotContain("start");
    Cli.run("run", job, "--out", folder.resolve("b"), "--set", "partitions=3").succeeded();
    assertThat(Cli.content(folder.resolve("b"))).isEqualTo(Cli.content(folder.resolve("a")));
    Cli.write(job, job(history, TWO_SHIFTS, file("current", "shift,people\nearly,12\nlate,9")));
    assertThat(Cli.run("run", job, "--out", folder.resolve("c")).succeeded().out())
        .contains("Today's roster has 21 people on 2 shifts", "wages are 2,100")
        .doesNotContain("Recommended", "Erlang");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "constraints = [\"service_level >= 80\"] | Write 0.8",
        "constraints = [\"service_level <= 0.8\"] | a least value",
        "constraints = [\"service_level >= 1\"] | between 0 and 1",
        "constraints = [\"abandoned <= 0.05\"] | nobody hangs up",
        "constraints = [\"early <= 5\"] | no target for service",
        "patience = long | with its unit",
        "handle-time = 4 | with its unit",
        "constraints = [\"service_level >= 80%\"] | 0.8 for 80%",
        "patience = history | who hung up",
        "handle-time = auto | no column of handle times"
      })
  void aQuestionThatCannotBeAnsweredIsRefused(String setting, String remedy) {
    Cli.run(
            "check",
            Cli.write(
                folder.resolve("job.conf"),
                job(history(2, (day, hour) -> 10), TWO_SHIFTS, LEVEL + "\n" + setting)))
        .refused("job.conf", remedy);
  }
}
