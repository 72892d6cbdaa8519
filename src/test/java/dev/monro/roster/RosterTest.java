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
import dev.monro.testing.SyntheticDesk;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class RosterTest {
  private static final SyntheticDesk DESK = new SyntheticDesk(12, 0.2, 0, 0);
  private static final int[][] DAYS = DESK.days(30, 1);
  @TempDir Path folder;

  private String job(SyntheticDesk desk, int[][] days, String settings) {
    return desk.job(Cli.write(folder.resolve("days.csv"), SyntheticDesk.table(days)), settings);
  }

  private static double[] plan(Trial trial) {
    return trial.numbers(ResultTable.PARAMETERS, "value");
  }

  private static Stream<double[]> everyRoster(int most) {
    return IntStream.range(0, most * most * most * most)
        .mapToObj(k -> Vectors.of(4, shift -> k / (int) Math.pow(most, shift) % most));
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void theRosterIsTheBestOfAllInWholePeople(int seed) {
    int[][] days = DESK.days(12, seed);
    assertThat(DESK.replay(plan(Trial.of(job(DESK, days, ""))), days)[0])
        .isCloseTo(
            everyRoster(9).mapToDouble(people -> DESK.replay(people, days)[0]).min().orElseThrow(),
            within(1e-6));
    assertThat(
            DESK.replay(
                    plan(
                        Trial.of(
                            job(
                                DESK,
                                days,
                                "confidence = 0.5, constraints = [\"on_time >= 0.98\", \"early +"
                                    + " mid <= 7\"]"))),
                    days)[0])
        .isCloseTo(
            everyRoster(9)
                .filter(people -> people[0] + people[1] <= 7)
                .map(people -> DESK.replay(people, days))
                .filter(own -> own[1] >= 0.98)
                .mapToDouble(own -> own[0])
                .min()
                .orElseThrow(),
            within(1e-6));
  }

  @Test
  void theThreeFormsOfAHistoryGiveOnePlan() {
    StringBuilder counts = new StringBuilder("timestamp,calls\n");
    StringBuilder arrivals = new StringBuilder("timestamp\n");
    for (int day = 0; day < DAYS.length; day++) {
      for (int period = 0; period < SyntheticDesk.PERIODS; period++) {
        LocalDateTime begins = LocalDateTime.of(2024, 3, 1 + day, 8, 0).plusMinutes(30L * period);
        counts.append(begins).append(',').append(DAYS[day][period]).append('\n');
        for (int call = 0; call < DAYS[day][period]; call++) {
          arrivals.append(begins.plusSeconds(1799 - 20L * call)).append('\n');
        }
      }
    }
    Trial grid = Trial.of(job(DESK, DAYS, ""));
    for (Trial other :
        List.of(
            Trial.of(DESK.job(Cli.write(folder.resolve("counts.csv"), counts.toString()), "")),
            Trial.of(
                DESK.job(
                    Cli.write(folder.resolve("arrivals.csv"), arrivals.toString()),
                    "period = 30m")))) {
      assertThat(plan(other)).containsExactly(plan(grid));
      assertThat(other.median("score")).isEqualTo(grid.median("score"));
    }
  }

  @Test
  void eachDayIsJudgedByAPlanMadeWithoutItsBlock() {
    Trial trial = Trial.of(job(DESK, DAYS, ""));
    double[] without = plan(Trial.of(job(DESK, Arrays.copyOfRange(DAYS, 6, 30), "")));
    for (int day = 0; day < 6; day++) {
      double[] truth = DESK.replay(without, new int[][] {DAYS[day]});
      assertThat(trial.numbers(ResultTable.DAYS, "cost")[day]).isCloseTo(truth[0], within(1e-9));
      assertThat(trial.numbers(ResultTable.DAYS, "on_time")[day]).isCloseTo(truth[1], within(1e-9));
    }
    assertThat(trial.median("score"))
        .isCloseTo(Vectors.mean(trial.numbers(ResultTable.DAYS, "cost")), within(1e-9))
        .isStrictlyBetween(trial.median("score_low"), trial.median("score_high"));
  }

  @Test
  void todaysRosterIsReplayedWithItsNoiseAndKeptIfNothingBeatsIt() {
    SyntheticDesk noisy = new SyntheticDesk(12, 0.2, 0, 1);
    String current =
        "current = \""
            + Cli.write(folder.resolve("now.csv"), "shift,people\nlate,5\nearly,6\n")
            + "\"";
    int[][] often =
        Stream.generate(() -> DAYS).limit(500).flatMap(Arrays::stream).toArray(int[][]::new);
    assertThat(
            Trial.of(job(noisy, DAYS, current)).numbers(ResultTable.RECOMMENDED, "start_score")[0])
        .isCloseTo(noisy.replay(new double[] {6, 0, 5, 0}, often)[0], withinPercentage(0.5));
    double[] best = plan(Trial.of(job(DESK, DAYS, "")));
    Cli.write(
        folder.resolve("now.csv"),
        "shift,people\nearly,"
            + best[0]
            + "\nmid,"
            + best[1]
            + "\nlate,"
            + best[2]
            + "\nlunch,"
            + best[3]);
    assertThat(
            Cli.run(
                    "run",
                    Cli.write(folder.resolve("job.conf"), job(DESK, DAYS, current)),
                    "--out",
                    folder.resolve("out"))
                .succeeded()
                .out())
        .contains("No saving over today's roster was shown. Keep it.", "lunch  11:00 to 14:00");
  }

  /**
   * Today's roster is the best of other days, so the best of these differs, and saves nothing that
   * shows.
   */
  @Test
  void theSpreadsheetKeepsTodaysRosterWhenTheHeadlineDoes() throws IOException {
    double[] best = plan(Trial.of(job(DESK, DAYS, "")));
    Path now =
        Cli.write(
            folder.resolve("now.csv"),
            "shift,people\nearly,"
                + best[0]
                + "\nmid,"
                + best[1]
                + "\nlate,"
                + best[2]
                + "\nlunch,"
                + (best[3] + 1));
    Path out = folder.resolve("out");
    Cli.run(
            "run",
            Cli.write(folder.resolve("job.conf"), job(DESK, DAYS, "current = \"" + now + "\"")),
            "--out",
            out)
        .succeeded()
        .said("Keep it.");
    assertThat(Files.readAllLines(out.resolve("recommended.csv")))
        .contains("early," + best[0], "lunch," + (best[3] + 1));
    assertThat(Files.readAllLines(out.resolve("best-found.csv")))
        .contains("early," + best[0], "lunch," + best[3]);
  }

  @Test
  void gradientsAgreeWithFiniteDifferences() {
    SimulationProblem problem =
        (SimulationProblem)
            Planner.parse(job(new SyntheticDesk(12, 0.2, 0, 1), DAYS, ""), null)
                .scenarios()
                .get(0)
                .problem();
    RecordedDays.Replay replay = ((RecordedDays) problem.model()).replay(StreamAddress.of(1));
    double[] point = {3.3, 1.2, 2.9, 0.4};
    double[][] weights = {Vectors.of(30, day -> day % 3), Vectors.of(30, day -> 900 - 50 * day)};
    ToDoubleFunction<double[]> total =
        at -> {
          double[][] found = replay.at(at, 2);
          return Vectors.dot(found[0], weights[0]) + Vectors.dot(found[1], weights[1]);
        };
    for (int shift = 0; shift < 4; shift++) {
      double[] moved = point.clone();
      moved[shift] += 1e-7;
      double slope = (total.applyAsDouble(moved) - total.applyAsDouble(point)) / 1e-7;
      assertThat(replay.gradient(weights)[shift]).isCloseTo(slope, withinPercentage(0.01));
      assertThat(
              ((PathwiseGradient) problem.model())
                  .differentiate(point, StreamAddress.of(2), 8)[shift][3])
          .isCloseTo(
              (problem.model().observe(moved, StreamAddress.of(2), 8)[3]
                      - problem.model().observe(point, StreamAddress.of(2), 8)[3])
                  / 1e-7,
              withinPercentage(0.01));
    }
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "pathwise.iterations = 80",
        "spsa.iterations = 150",
        "finite-difference.iterations = 60",
        "mcgd.iterations = 200",
        "trust-region.budget = 1e6",
        "hjb.nodes = 16"
      })
  void everyMethodRunsOnAHistory(String method) {
    String job =
        "replications = 1, problem { model = capacity, shift-length = 12, terminal-cost = 5,"
            + " history = \""
            + Cli.write(
                folder.resolve("days.csv"),
                SyntheticDesk.table(new SyntheticDesk(30, 0.05, 0, 1).days(6, 1)))
            + "\" }\n";
    assertThat(Trial.of(job + "methods." + method).median("score"))
        .isCloseTo(Trial.of(job).median("score"), withinPercentage(4));
  }

  @Test
  void whatCannotBeMetAndWhatTheDaysHideAreSaid() {
    assertThat(
            Trial.of(
                    job(
                        DESK,
                        DAYS,
                        "constraints = [\"on_time >= 0.95\", \"early + mid + late + lunch = 3\"]"))
                .first())
        .containsEntry("status", "infeasible");
    int[][] growing =
        IntStream.range(0, 12)
            .mapToObj(day -> Arrays.stream(DAYS[0]).map(count -> count + day).toArray())
            .toArray(int[][]::new);
    assertThat(Trial.of(job(DESK, growing, "")).first().get("message"))
        .asString()
        .contains("Only 12 days", "arrivals rise");
    assertThatThrownBy(() -> Trial.of(job(DESK, DAYS, "constraints = [\"ontime >= 0.9\"]")))
        .hasMessageContainingAll("problem.constraints", "nearest is \"on_time\"");
  }

  /** It holds for 94% of such histories, at which 6 misses in 30 have a chance under 1%. */
  @Test
  void theTargetHoldsAfterShortWildHistories() {
    SyntheticDesk wild = new SyntheticDesk(60, 0.3, 0, 0);
    int[][] future = wild.days(4000, 0);
    String target = "constraints = [\"on_time >= 0.9\"], holding-cost = 0, terminal-cost = 0";
    assertThat(
            IntStream.rangeClosed(1, 30)
                .filter(
                    seed ->
                        wild.replay(plan(Trial.of(job(wild, wild.days(20, seed), target))), future)[
                                1]
                            < 0.89)
                .count())
        .isLessThan(6);
  }

  @Test
  void eachWeekdayGetsItsOwnPlan() {
    String days =
        "time,2024-03-04,2024-03-05,2024-03-11,2024-03-12\n09:00,10,4,10,4\n10:00,20,6,20,6\n";
    Trial trial =
        Trial.of(
            "problem { model = capacity, by = weekday, dispersion = 0, holding-cost = 2, history ="
                + " \""
                + Cli.write(folder.resolve("days.csv"), days)
                + "\" }");
    assertThat(trial.numbers(ResultTable.PARAMETERS, "value", "scenario", "problem.weekday=monday"))
        .containsExactly(new double[] {10, 20}, within(1e-3));
    assertThat(
            trial.numbers(ResultTable.PARAMETERS, "value", "scenario", "problem.weekday=tuesday"))
        .containsExactly(new double[] {4, 6}, within(1e-3));
  }
}
