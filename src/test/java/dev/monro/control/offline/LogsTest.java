package dev.monro.control.offline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.KnownProcess;
import dev.monro.testing.LogFamily;
import dev.monro.testing.LogStudy;
import dev.monro.testing.SparseLogs;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class LogsTest {
  @TempDir Path folder;

  private Path job(String table, String settings, String methods) {
    Cli.write(folder.resolve("t.csv"), table.replace('/', '\n'));
    return Cli.write(
        folder.resolve("job.conf"),
        "problem { model = table, file = t.csv, " + settings + " }\n" + methods);
  }

  private Trial run(String table, String settings, String methods) {
    return Trial.ofFile(job(table, settings, methods).toString());
  }

  private static List<Object> actions(Trial trial) {
    return trial.rows(ResultTable.POLICY).stream().map(row -> row.get("action")).toList();
  }

  private double[] plugIn(String table, String settings) {
    return run(table, settings, "methods.exact {}").numbers(ResultTable.STATE_VALUES, "value");
  }

  @ParameterizedTest
  @ValueSource(ints = {1, 2})
  void aLuckyGambleIsNamedAndNotTaken(int wins) {
    String log =
        "state,action,next_state,reward" + "/s,safe,s,1".repeat(50) + "/s,gamble,s,10".repeat(wins);
    Trial trial = run(log, "discount = 0.9", "");
    assertThat(trial.numbers(ResultTable.POLICY, "probability"))
        .containsExactly(wins / (50.0 + wins), 50 / (50.0 + wins));
    assertThat(trial.first().get("message").toString()).contains("\"gamble\"");
    assertThat(trial.median("improvement_high")).isZero();
    Trial trusting = run(log, "discount = 0.9", "methods.exact {}");
    assertThat(actions(trusting)).containsExactly("gamble");
    assertThat(trusting.first().get("message").toString())
        .contains("plug-in", "cannot support a score");
    assertThat(trusting.first())
        .containsEntry("status", "unsupported")
        .containsEntry("score", null);
  }

  /** The first move pays 1,000, and each later one 1. */
  @Test
  void aStartThatWasSeenOnceCountsInFull() {
    Trial trial =
        run(
            "state,action,next_state,reward/new,go,a,1000" + "/a,go,b,1/b,go,a,1".repeat(200),
            "discount = 0.9, initial-state = new",
            "");
    assertThat(trial.median("score")).isCloseTo(1009, within(1.0));
    assertThat(trial.first().get("message").toString()).contains("\"new\", which has only 1 row");
  }

  @Test
  void noGainIsClaimedOverACurrentPolicyThatWasNeverTried() {
    Cli.write(folder.resolve("today.csv"), "state,action\ns,z\n");
    Trial trial =
        run(
            "state,action,next_state,reward" + "/s,x,s,1/s,y,s,0".repeat(50),
            "discount = 0.9, current-policy = today.csv",
            "");
    assertThat(trial.first()).containsEntry("improvement", null);
    assertThat(trial.first().get("message").toString()).contains("cannot value the current policy");
  }

  @Test
  void anAverageThatOnlyMeasuresATrapIsNamed() {
    Trial trial =
        run(
            "state,action,next_state,reward"
                + "/ok,go,ok,1".repeat(200)
                + "/ok,go,out,1".repeat(6)
                + "/out,go,out,0".repeat(30),
            "criterion = average, initial-state = ok",
            "");
    assertThat(trial.first().get("message").toString()).contains("caught in \"out\"");
  }

  @Test
  void whereTheLogStopsIsNotFree() {
    Trial trial =
        run(
            "state,action,next_state,cost"
                + ("/ok,run,ok,1".repeat(5) + "/ok,run,worn,1/worn,repair,ok,5/worn,run,broken,20")
                    .repeat(12),
            "discount = 0.95",
            "");
    assertThat(actions(trial)).containsExactly("run", "repair");
    assertThat(trial.first().get("message").toString()).contains("never left: \"broken\"");
  }

  /**
   * At a true rate of 95% for coverage and 3% for claims, each bound fails by chance less than once
   * in 500.
   */
  @Test
  void whereNoActionMattersNoGainIsClaimedAndTheIntervalHolds() {
    LogFamily family = SparseLogs.of(100, 4, 4, true, 0, 0);
    List<LogStudy> logs =
        IntStream.range(0, 40)
            .mapToObj(seed -> LogStudy.of(family, seed, "cautious", folder))
            .toList();
    assertThat(logs)
        .filteredOn(log -> log.covers("score", log.truth()))
        .hasSizeGreaterThanOrEqualTo(33);
    assertThat(logs)
        .filteredOn(log -> log.number("improvement_low") > 0)
        .hasSizeLessThanOrEqualTo(5);
  }

  @Test
  void withManyRowsMostOfTheGainIsTakenAndShown() {
    LogFamily family = SparseLogs.of(50, 4, 100, false, 0.3, 0);
    LogStudy log = LogStudy.of(family, 1, "cautious", folder);
    double behaviour = family.value(Map.of());
    assertThat(log.truth() - behaviour).isGreaterThan(0.7 * (family.optimum() - behaviour));
    assertThat(log.number("improvement_low")).isPositive();
    assertThat(log.finals().get("message").toString())
        .contains("departs from the logged behaviour in", "effective sample size");
  }

  /**
   * One episode in a hundred reaches b, which pays 100. So a is worth 1, and the mean over the two
   * states is 50.5.
   */
  @Test
  void aLogWithEpisodesAlsoShowsItsValueWhereTheyStart() {
    String log =
        IntStream.range(0, 2000)
            .mapToObj(
                k ->
                    k % 100 == 0
                        ? "/" + k + ",a,go,b,0,0/" + k + ",b,go,end,100,1"
                        : "/" + k + ",a,go,end,0,1")
            .collect(Collectors.joining("", "episode,state,action,next_state,reward,done", ""));
    Trial trial = run(log, "discount = 1", "");
    assertThat(trial.median("score")).isCloseTo(50.5, within(0.1));
    assertThat(trial.numbers(ResultTable.OUTPUTS, "mean", "name", "value where episodes start"))
        .containsExactly(new double[] {1}, within(0.01));
  }

  /**
   * Safe pays 1 and bold 3, with the same noise. The log takes each half of the time, so bold gains
   * 1 a step.
   */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "discount = 0.5 | 2",
        "criterion = average | 1",
        "criterion = finite-horizon, horizon = 4 | 4"
      })
  void theGainIsRightUnderEachCriterion(String criterion, double gain) {
    RandomStream random = StreamAddress.of(5).open();
    String log =
        IntStream.range(0, 2000)
            .mapToObj(
                k ->
                    "/"
                        + k % 2
                        + (random.nextBoolean()
                            ? ",safe," + (k + 1) % 2 + "," + (1 + random.nextGaussian())
                            : ",bold," + (k + 1) % 2 + "," + (3 + random.nextGaussian())))
            .collect(Collectors.joining("", "state,action,next_state,reward", ""));
    Trial trial = run(log, criterion, "");
    assertThat(actions(trial)).containsOnly("bold");
    assertThat(trial.median("improvement")).isCloseTo(gain, withinPercentage(10));
    assertThat(trial.median("score")).isCloseTo(3 * gain, within(4 * trial.median("score_se")));
  }

  @Test
  void aClockIsNotADuration() {
    String log =
        "time,state,action,next_state,reward/1,a,cash,a,1/2,a,cash,a,1/3,a,cash,a,1/4,a,invest,b,0/5,b,collect,a,5/6,a,invest,b,0/7,b,collect,a,5";
    Cli.run("check", job(log, "discount = 0.5", "")).refused("clock", "columns.ignore");
    // V(a) = 0.5 (5 + 0.5 V(a)).
    assertThat(plugIn(log, "discount = 0.5, columns.ignore = [time]")[0])
        .isCloseTo(10 / 3.0, within(1e-7));
  }

  @Test
  void aColumnNamedDurationIsOneThoughItRises() {
    String log =
        "duration,state,action,next_state,reward/1,a,go,a,1/2,a,go,a,1/3,a,go,a,1/4,a,go,a,1/5,a,go,a,1/6,a,go,a,1/7,a,go,a,1";
    // V = 1 + V E 0.5^duration, and the seven powers sum to 127 / 128.
    assertThat(plugIn(log, "discount = 0.5")[0]).isCloseTo(1 / (1 - 127.0 / 128 / 7), within(1e-7));
  }

  @Test
  void countsAreWeights() {
    assertThat(
            plugIn(
                "state,action,next_state,count,reward/a,go,a,30,1/a,go,end,10,0", "discount = 1")[
                0])
        .isCloseTo(3, within(1e-7));
  }

  @Test
  void stepsAreLinkedWithinTheirEpisodes() {
    String header = "episode,step,state,action,reward,terminated,truncated";
    // The last step of episode 3 was cut off, so where it led is unknown.
    assertThat(
            plugIn(
                header + "/1,1,b,x,4,1,0/2,0,a,x,1,0,0/1,0,a,x,1,0,0/2,1,b,x,2,1,0/3,0,b,x,3,0,1",
                "discount = 0.5"))
        .containsExactly(new double[] {2.5, 3, 0}, within(1e-7));
  }

  /** At a true rate of 94%, fewer than 32 of 40 has a chance of 0.04%. */
  @Test
  void theIntervalHoldsAndThePolicyBeatsTheBehaviour() {
    LogFamily family = KnownProcess.machine(6).logs(4000, 0.1);
    List<LogStudy> logs =
        IntStream.range(0, 40)
            .mapToObj(seed -> LogStudy.of(family, seed, "cautious", folder))
            .toList();
    assertThat(logs)
        .filteredOn(log -> log.covers("score", log.truth()))
        .hasSizeGreaterThanOrEqualTo(32);
    assertThat(logs).allMatch(log -> log.truth() > family.value(Map.of()));
  }

  /**
   * Play earns 1 and ends half of the time, so it is worth 1 / (1 - 0.45). Episodes are cut off
   * after two steps.
   */
  @Test
  void aTimeLimitDoesNotMakeEndingLookLikelier() {
    assertThat(
            plugIn(
                "episode,state,action,reward,terminated,truncated/1,s,play,1,1,0/2,s,play,1,1,0/3,s,play,1,0,0/3,s,play,1,1,0/4,s,play,1,0,0/4,s,play,1,0,1",
                "discount = 0.9")[0])
        .isCloseTo(1 / 0.55, within(1e-7));
  }

  /**
   * Play earns 1 and ends a fifth of the time, so it is worth 1 / (1 - 0.72). Of 125 episodes, 80
   * reach the third step, where the export stops. No column says which of them ended.
   */
  @Test
  void episodesThatPileUpAtTheLatestStepWereCutOff() {
    StringBuilder log = new StringBuilder("episode,state,action,reward");
    for (int episode = 0; episode < 125; episode++) {
      log.append(("/" + episode + ",s,play,1").repeat(episode < 25 ? 1 : episode < 45 ? 2 : 3));
    }
    assertThat(plugIn(log.toString(), "discount = 0.9")[0]).isCloseTo(1 / 0.28, within(1e-7));
    Cli.run("check", folder.resolve("job.conf")).succeeded().said("80 episodes stop together");
  }

  @Test
  void timesOfDayDoNotOrderANight() {
    Cli.run(
            "check",
            job(
                "episode,time,state,action,reward,done/1,23:50,a,x,-1,0/1,00:10,b,x,10,1",
                "discount = 0.9",
                ""))
        .refused("t.csv:2", "midnight");
  }

  @Test
  void stepsAreNotJoinedAcrossAMissingRow() {
    assertThat(
            plugIn(
                "episode,step,state,action,reward,done/1,0,a,x,1,0/1,1,b,x,1,0/1,2,c,x,1,1/2,0,a,x,1,0/2,2,c,x,1,1",
                "discount = 1"))
        .containsExactly(new double[] {3, 2, 1}, within(1e-7));
  }
}
