package dev.monro.input.transitions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.control.DecisionProblem;
import dev.monro.control.TransitionLog;
import dev.monro.control.learn.Rollouts;
import dev.monro.input.TableEngine;
import dev.monro.input.format.CsvFile;
import dev.monro.job.Plan;
import dev.monro.job.Planner;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** How a log's rows become episodes, groups and states. */
class LogReadingTest {
  private static final String HEADER = "state,action,next_state,reward";

  @TempDir Path folder;

  private Path job(String table, String settings) {
    Cli.write(folder.resolve("t.csv"), table.replace('/', '\n'));
    return Cli.write(
        folder.resolve("job.conf"),
        "problem { model = table, file = t.csv, " + settings + " }\nmethods.exact {}");
  }

  private DecisionProblem problem(String table, String settings) {
    return (DecisionProblem)
        Planner.load(Location.of(job(table, settings).toString()), List.of())
            .scenarios()
            .get(0)
            .problem();
  }

  private TransitionLog log(String table) {
    return (TransitionLog) problem(table, "discount = 0.5").model();
  }

  private double[] values(String table, String settings) {
    return Trial.ofFile(job(table, settings).toString()).numbers(ResultTable.STATE_VALUES, "value");
  }

  /**
   * Writes a walk round three states, in which each row's reward is its number, so that it can be
   * found again.
   */
  private static String walk(String header, IntStream rows, int length) {
    return header
        + rows.mapToObj(
                k ->
                    "/"
                        + header
                            .replace("next_state", "x" + (k + 1) % 3)
                            .replace("state", "x" + k % 3)
                            .replace("action", "go")
                            .replace("reward", "" + k)
                            .replace("episode", "e" + k / length)
                            .replace("step", "" + k % length)
                            .replace("done", k % length == length - 1 ? "1" : "0"))
            .collect(Collectors.joining());
  }

  private static int[] groupsByRow(TransitionLog log) {
    double[] rewards = log.outcomes().rewards();
    int[] groups = new int[rewards.length];
    IntStream.range(0, groups.length).forEach(k -> groups[(int) rewards[k]] = log.group(k));
    return groups;
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER + ",episode",
        HEADER + ",done",
        "state,action,reward,episode,done",
        "state,action,reward,done"
      })
  void wholeEpisodesAreSpreadEvenly(String header) {
    TransitionLog log = log(walk(header, IntStream.range(0, 400), 5));
    int[] groups = groupsByRow(log);
    int[] sizes = new int[TransitionLog.GROUPS];
    for (int row = 0; row < 400; row++) {
      assertThat(groups[row]).isEqualTo(groups[row - row % 5]);
      sizes[groups[row]]++;
    }
    assertThat(sizes).containsOnly(10);
    // Episode e begins in state 5 e modulo 3.
    assertThat(log.episodeStarts()).containsExactly(27, 26, 27);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        HEADER,
        HEADER + ",episode",
        HEADER + ",done",
        "state,action,reward,episode,done",
        "state,action,reward"
      })
  void longRunsAreCutIntoBlocks(String header) {
    int[] groups = groupsByRow(log(walk(header, IntStream.range(0, 400), 200)));
    assertThat(groups)
        .containsExactly(IntStream.range(0, groups.length).map(row -> row / 10).toArray());
  }

  @Test
  void rowsThatAreSortedByStateAreScatteredAndShowNoEpisodes() {
    String table =
        walk(HEADER + ",done", IntStream.range(0, 1200).map(k -> k % 400 * 3 + k / 400), 5);
    TransitionLog log = log(table);
    assertThat(Arrays.stream(groupsByRow(log)).distinct()).hasSize(TransitionLog.GROUPS);
    assertThat(log.episodeStarts()).isEmpty();
    Cli.run("check", job(table, "discount = 0.5, initial-states = logged"))
        .refused("initial-states", "where episodes begin");
  }

  @ParameterizedTest
  @ValueSource(strings = {HEADER, HEADER + ",episode", HEADER + ",done"})
  void theGroupsDoNotDependOnHowTheFileIsCut(String header) throws IOException {
    String table = walk(header, IntStream.range(0, 400), 5);
    TransitionLog whole = log(table);
    // A folder is left to the engine, which here reads the same file.
    Cli.write(
        Files.createDirectory(folder.resolve("parts")).resolve("t.csv"), table.replace('/', '\n'));
    for (int length : new int[] {1, 7}) {
      TableEngine engine =
          (files, wanted, encoding, notes) ->
              new CutFile(new CsvFile(files.files().get(0), encoding, wanted, notes), length);
      Plan plan =
          Planner.load(
              Location.of(folder.resolve("job.conf").toString()),
              List.of("problem.file=parts"),
              List.of(),
              engine);
      TransitionLog cut = (TransitionLog) plan.scenarios().get(0).problem().model();
      assertThat(groupsByRow(cut)).isEqualTo(groupsByRow(whole));
      assertThat(cut.episodeStarts()).isEqualTo(whole.episodeStarts());
    }
  }

  @Test
  void anEpisodeBeginsAtItsEarliestStep() {
    assertThat(
            log(HEADER + ",episode,step/a,x,end,0,1,1/b,x,a,0,1,0/b,x,end,0,2,0").episodeStarts())
        .containsExactly(0, 0, 2);
  }

  /** One episode in four goes on from a to b, where it earns 100. */
  @Test
  void theScoreIsAMeanUnderTheInitialLaw() {
    String table = HEADER + ",done/a,go,b,0,0/b,go,end,100,1" + "/a,go,end,0,1".repeat(3);
    double[] values = {25, 100, 0};
    DecisionProblem any = problem(table, "discount = 1");
    assertThat(any.startWeights()).containsExactly(0.5, 0.5, 0);
    assertThat(any.fromLoggedStarts().score(values)).isEqualTo(25);
    DecisionProblem logged = problem(table, "discount = 1, initial-states = logged");
    assertThat(logged.conditions().startsAreLogged()).isTrue();
    assertThat(logged.scoreName()).contains("episodes start");

    Cli.write(folder.resolve("law.csv"), "state,probability\na,0.8\nb,0.2");
    String known = HEADER + ",probability/a,go,end,25,1/b,go,end,100,1";
    String settings = "discount = 1, initial-states = law.csv";
    assertThat(Trial.ofFile(job(known, settings).toString()).median("score"))
        .isCloseTo(40, within(1e-7));
    // A total has a deviation of 30, so this is four standard errors: a false alarm in 16,000.
    DecisionProblem given = problem(known, settings);
    RandomStream random = StreamAddress.of(1).open();
    assertThat(
            IntStream.range(0, 10_000)
                .mapToDouble(k -> Rollouts.total(given, (place, luck) -> 0, random))
                .average()
                .orElseThrow())
        .isCloseTo(40, within(1.2));
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "a,0.5|law.csv:1|sum to 0.5",
        "a,0.5/c,0.5|law.csv:3|not a state",
        "a,0.5/a,0.5|law.csv:3|again",
        "a,-1|law.csv:2|negative",
        "end,1|law.csv:2|no action"
      })
  void aBadInitialLawIsNamed(String rows, String place, String cause) {
    Cli.write(folder.resolve("law.csv"), "state,probability\n" + rows.replace('/', '\n'));
    Cli.run("check", job(HEADER + "/a,go,end,1", "discount = 1, initial-states = law.csv"))
        .refused(place, cause);
  }

  /** V(a) = 1 + V(b) / 2, and V(b) = 4 + V(a) / 2. */
  @Test
  void aRewardMayComeOnArrival() {
    String table = "episode,state,action,reward/1,a,x,/1,b,x,1/1,a,x,4/2,b,x,/2,a,,4";
    String settings = "discount = 0.5, episode-end = truncated";
    Cli.run("check", job(table, settings)).refused("t.csv:2", "reward-timing = arrival");
    assertThat(values(table, settings + ", reward-timing = arrival"))
        .containsExactly(new double[] {4, 6}, within(1e-7));
    assertThat(
            values(
                "state,action,reward,done/a,x,0,0/b,x,1,0/end,x,4,1/b,x,0,0/end,,4,1",
                "discount = 0.5, reward-timing = arrival"))
        .containsExactly(new double[] {3, 4, 0}, within(1e-7));
  }

  /** Were the rows joined across the timeout, a would lead to itself. */
  @Test
  void flagsAloneMarkEpisodes() {
    assertThat(
            values(
                "observations,actions,rewards,terminals,timeouts/a,x,1,0,1/a,x,1,0,0/b,x,4,1,0/a,x,1,0,0",
                "discount = 0.5"))
        .containsExactly(new double[] {3, 4}, within(1e-7));
  }

  @Test
  void neitherCountsNorAMisnamedNextStateAreTakenForALongRun() {
    Cli.run("check", job("state,action,reward,count/a,x,1,5/b,x,1,5", "discount = 0.5"))
        .refused("columns.next-state");
    Cli.run("check", job("state,action,successor,reward/a,x,b,1/a,x,b,1", "discount = 0.5"))
        .refused("columns.next-state");
  }

  /** The states are uniform from -1 to 1, and it pays 1 to name the sign. */
  @Test
  void aContinuousStateIsNamedAndBinnedOnRequest() {
    RandomStream random = StreamAddress.of(2).open();
    StringBuilder table = new StringBuilder("state,action,reward");
    for (int row = 0; row < 400; row++) {
      double size = random.nextDouble();
      for (int sign = -1; sign <= 1; sign += 2) {
        boolean up = random.nextInt(2) == 0;
        table.append("/" + sign * size + (up ? ",up," : ",down,") + (up == (sign > 0) ? 1 : 0));
      }
    }
    Cli.run("check", job(table.toString(), "discount = 0.5")).refused("continuous", "problem.bins");
    Cli.run("check", job(table.toString(), "discount = 0.5, bins = 0")).succeeded();
    Cli.run("check", job(table + "/NaN,up,0", "discount = 0.5, bins = 4"))
        .succeeded()
        .said("in no bin: \"NaN\"");
    Path job = job(table.toString(), "discount = 0.5, bins = 4, initial-state = 0.9");
    Cli.run("check", job).succeeded().said("4 bins");
    List<Map<String, Object>> policy = Trial.ofFile(job.toString()).rows(ResultTable.POLICY);
    assertThat(policy)
        .extracting(row -> row.get("action"))
        .containsExactly("down", "down", "up", "up");
    assertThat(policy)
        .extracting(
            row -> StateBins.within(String.valueOf(row.get("state")), List.of("-0.2", "7", "x")))
        .containsExactly(List.of(), List.of("-0.2"), List.of(), List.of("7"));
  }
}
