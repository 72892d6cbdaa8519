package dev.monro.host;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.Trial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** What a job file can ask of a simulator, besides the least mean. */
class QuestionsTest {
  /** The mean wait is 20 over the nurses, and its 95th percentile three times that. */
  private static final String WARD =
      "def simulate(nurses, seed): return {'wait': Random(seed).expovariate(nurses / 20), 'cost':"
          + " 40 * nurses}";

  private static final String NURSES =
      "parameters.nurses { lower = 1, upper = 9, integer = true }, ";

  @TempDir Path folder;

  private String job(String model, int budget, String problem) {
    Cli.write(folder.resolve("model.py"), "from random import Random\n" + model);
    return Cli.write(
            folder.resolve("job.conf"),
            "budget = "
                + budget
                + "\nproblem { model = command, function = \"model.py:simulate\", "
                + problem
                + " }")
        .toString();
  }

  private double[] answer(String model, int budget, String problem) {
    return Trial.ofFile(job(model, budget, problem)).numbers(ResultTable.PARAMETERS, "value");
  }

  @Test
  void theFewestNursesComeWithWhatOneMoreOrFewerDoes() {
    Path out = folder.resolve("out");
    Cli.run(
            "run",
            job(WARD, 1500, NURSES + "objective = nurses, constraints = [\"wait <= 6\"]"),
            "--out",
            out)
        .succeeded()
        .said("With nurses = 3 instead");
    assertThat(
            Cli.run(
                    "sql",
                    out,
                    "select nurses, wait_low < 20 / nurses and 20 / nurses < wait_high as holds,"
                        + " cost from neighbours order by 1")
                .succeeded()
                .out())
        .containsPattern("(?s)3\\W.*true.*120.*5\\W.*true.*200");
  }

  @Test
  void aLimitMayBeOnATail() {
    assertThat(
            answer(
                WARD,
                2000,
                NURSES + "objective = cost, constraints = [\"quantile(wait, 0.95) <= 13.5\"]"))
        .containsExactly(5);
  }

  /** The cost 40 n + 10 (1 + log 10) 20 / n is least at 4. */
  @Test
  void soMayAnObjective() {
    Trial trial =
        Trial.ofFile(job(WARD, 3000, NURSES + "objective = \"cost + 10 * cvar(wait, 0.9)\""));
    assertThat(trial.numbers(ResultTable.PARAMETERS, "value")).containsExactly(4);
    assertThat(325.13)
        .isBetween(
            (Double) trial.first().get("score_low"), (Double) trial.first().get("score_high"));
  }

  @Test
  void twoObjectivesGiveTheWholeFront() throws IOException {
    Path out = folder.resolve("out");
    Cli.run("run", job(WARD, 300, NURSES + "objective = [cost, wait]"), "--out", out)
        .succeeded()
        .said("Choose among 9 points");
    assertThat(Files.readAllLines(out.resolve("recommended.csv")))
        .hasSize(10)
        .first()
        .asString()
        .contains("nurses,cost,cost_low,cost_high,wait,wait_low,wait_high");
  }

  @Test
  void aParameterMayMoveInStepsOrBeAList() {
    assertThat(
            answer(
                "def simulate(beds, seed): return (beds - 42) ** 2 + Random(seed).gauss(0, 1) if"
                    + " beds % 10 == 0 else -99",
                100, "parameters.beds { lower = 10, upper = 100, step = 10 }"))
        .containsExactly(40);
    assertThat(
            answer(
                "def simulate(staff, seed): return sum((s - t) ** 2 for s, t in zip(staff, [3, 6,"
                    + " 4])) + Random(seed).gauss(0, 1)",
                200,
                "parameters.staff { start = [2, 2, 2], lower = 1, upper = 9, integer = true },"
                    + " constraints = [\"staff[1] <= 5\"]"))
        .containsExactly(3, 5, 4);
  }

  /** The limit holds from 10 up, and 300 observations cannot show it anywhere. */
  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3})
  void aRareEventThatWasNotSeenIsNotRuledOut(int seed) {
    Trial trial =
        Trial.ofFile(
            job(
                "def simulate(n, seed): return {'bad': Random(seed).random() < 0.05 / n}",
                300,
                "parameters.n { lower = 1, upper = 40, integer = true }, objective = n, constraints"
                    + " = [\"bad <= 0.005\"]"),
            "seed=" + seed);
    assertThat(trial.first()).containsEntry("status", "unconverged");
    assertThat(trial.numbers(ResultTable.PARAMETERS, "value")[0]).isGreaterThanOrEqualTo(10);
  }

  @Test
  void infeasibleNeedsEvidence() {
    assertThat(
            Trial.ofFile(job(WARD, 300, NURSES + "objective = cost, constraints = [\"wait <= 1\"]"))
                .first())
        .containsEntry("status", "infeasible");
    Map<String, Object> close =
        Trial.ofFile(job(WARD, 100, NURSES + "objective = cost, constraints = [\"wait <= 2.7\"]"))
            .first();
    assertThat(close).containsEntry("status", "unconverged");
    assertThat((String) close.get("message"))
        .contains("Not shown feasible within this budget", "should settle it");
  }
}
