package dev.monro.control.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.monro.control.DecisionProblem;
import dev.monro.control.RewardMoments;
import dev.monro.control.learn.Rollouts;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.SampleBatch;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.RandomModel;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class VarianceTest {
  @ParameterizedTest
  @CsvSource({
    "mdp1, 0.2, -0.199837, -46.40768, 2.368125, -26.5595",
    "mdp2, 0.5, 7.9022, 4.3481, 6.6113, 4.3168",
    "semi-markov, 0, 2.649351, 5.411765, 2.005814, 3.128571",
    "semi-markov, 0.2, -0.090835, -22.748863, 0.550727, -7.588429"
  })
  void theTablesAreReproduced(
      String file, double aversion, double first, double second, double third, double fourth) {
    DecisionProblem problem =
        Trial.problem(
            DecisionProblem.class,
            "model = table, criterion = variance-penalized, file = jobs/"
                + file
                + ".csv, risk-aversion = "
                + aversion);
    double[] expected = {first, second, third, fourth};
    assertThat(
            Vectors.of(
                4,
                k ->
                    PolicyEvaluation.of(SparseLaw.of(problem), new int[] {k % 2, k / 2})
                        .worth()[0]))
        .containsExactly(expected, within(file.equals("mdp2") ? 1e-4 : 1e-5));
    assertThat(Trial.of(problem, "").median("score"))
        .isCloseTo(Arrays.stream(expected).max().orElseThrow(), within(1e-4));
  }

  @Test
  void aCostIsPenalizedUpwards() {
    Map<String, Object> row =
        Trial.of(
                "problem { model = admission-queue, criterion = variance-penalized, risk-aversion ="
                    + " 0.1 }")
            .first();
    assertThat((double) row.get("variance")).isPositive();
    assertThat((double) row.get("score"))
        .isCloseTo(
            (double) row.get("mean_reward") + 0.1 * (double) row.get("variance"), within(1e-9));
  }

  /** Four standard errors of 40 trajectories, 8 times: a false alarm in one run of 400. */
  @ParameterizedTest
  @CsvSource({
    "cyclical, fixed",
    "cyclical, exponential",
    "long-run, fixed",
    "long-run, exponential"
  })
  void simulatedRatesOfARandomizedPolicyAgreeWithTheExactOnes(String variance, String times) {
    DecisionProblem problem =
        Trial.problem(
            DecisionProblem.class,
            "model = table, file = jobs/semi-markov.csv, criterion = variance-penalized,"
                + " risk-aversion = 1, variance = "
                + variance
                + ", time-distribution = "
                + times);
    double[] policy = {0.3, 0.7, 0.6, 0.4};
    PolicyEvaluation exact = PolicyEvaluation.ofRandomized(SparseLaw.of(problem), policy);
    Moments runs =
        new SampleBatch(
                40,
                1,
                1,
                (k, one) -> {
                  RewardMoments rates =
                      Rollouts.rates(
                          problem,
                          (state, random) -> random.nextDouble() < policy[2 * state] ? 0 : 1,
                          50_000,
                          StreamAddress.of(k));
                  return Moments.single(rates.gain(), rates.variance(problem.criterion()));
                })
            .whole();
    assertThat(runs.mean(0)).isCloseTo(exact.meanReward(), within(4 * runs.standardError(0)));
    assertThat(runs.mean(1)).isCloseTo(exact.variance(), within(4 * runs.standardError(1)));
  }

  @Test
  void theLongRunVarianceOfAConstantRateIsZero() {
    RandomModel model = RandomModel.of(1, 3, 1, 3, 0, true).unichain();
    for (int s = 0; s < 3; s++) {
      double[] times = model.time()[s][0];
      model.reward()[s][0] = Vectors.of(3, k -> 7 * times[k]);
    }
    assertThat(
            Trial.of(
                    model.under(
                        "criterion = variance-penalized, risk-aversion = 1, variance = long-run"),
                    "")
                .median("score"))
        .isCloseTo(7, within(1e-9));
  }

  @Property(seed = "1", tries = 400)
  void exactEqualsEnumeration(
      @ForAll long seed,
      @ForAll @IntRange(min = 2, max = 5) int states,
      @ForAll @IntRange(min = -3, max = 1) int power) {
    DecisionProblem problem =
        RandomModel.of(seed, states, 3, 3, 0, true)
            .unichain()
            .under("criterion = variance-penalized, risk-aversion = 1e" + power);
    Trial trial =
        Trial.of(problem, "methods { exact.checkpoints = 1, enumeration.checkpoints = 1 }");
    assertThat(trial.first("method", "exact")).containsEntry("status", "ok");
    assertThat(trial.median("score", "method", "exact"))
        .isCloseTo(trial.median("score", "method", "enumeration"), within(1e-7));
  }

  @Test
  void whatCannotBeCertifiedOrEnumeratedIsSaid() {
    DecisionProblem problem =
        RandomModel.of(1, 40, 2, 3, 0, true)
            .unichain()
            .under("criterion = variance-penalized, risk-aversion = 0.1, variance = long-run");
    assertThat(Trial.of(problem, "").first())
        .containsEntry("status", "unconverged")
        .containsEntry("gap", null)
        .extractingByKey("message")
        .asString()
        .contains("not certified");
    assertThatThrownBy(() -> Trial.of(problem, "methods.enumeration {}"))
        .hasMessageContainingAll("limit", "type = exact");
  }

  @Test
  void riskAversionBringsMaintenanceForward() {
    Trial frontier = Trial.ofFile("jobs/maintenance.conf");
    double[] means = frontier.numbers(ResultTable.FINALS, "mean_reward");
    double[] variances = frontier.numbers(ResultTable.FINALS, "variance");
    assertThat(means[3]).isLessThan(means[0]);
    assertThat(variances[3]).isLessThan(variances[0]);
  }

  @ParameterizedTest
  @CsvSource({"5, 5", "0, 0"})
  void aForbiddenActionLeavesTheOptimumCertified(
      double safe, double optimum, @TempDir Path folder) {
    // The risky action scores 6 - 0.3 x 36.
    Path table =
        Cli.write(
            folder.resolve("t.csv"),
            "state,action,next_state,probability,reward\n"
                + "s,low,s,1,-1\n"
                + "s,risky,s,0.5,0\n"
                + "s,risky,s,0.5,12\n"
                + "s,safe,s,1,"
                + safe
                + "\ns,wild,s,0.5,-100\ns,wild,s,0.5,300\ns,banned,s,1,-1e9\n");
    Trial trial =
        Trial.of(
            "problem { model = table, criterion = variance-penalized, risk-aversion = 0.3, file ="
                + " \""
                + table
                + "\" }");
    assertThat(trial.first()).containsEntry("status", "ok").containsEntry("score", optimum);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "criterion = variance-penalized, risk-aversion = 0.3",
        "discount = 0.9",
        "criterion = finite-horizon, horizon = 3"
      })
  void anOptimumOfZeroBesideAnEndIsCertified(String criterion, @TempDir Path folder) {
    Path table =
        Cli.write(
            folder.resolve("t.csv"),
"""
state,action,next_state,probability,cost
s,go,s,0.5,0
s,go,end,0.5,1
s,stay,s,1,0
""");
    assertThat(
            Trial.of("problem { model = table, " + criterion + ", file = \"" + table + "\" }")
                .first())
        .containsEntry("status", "ok")
        .containsEntry("score", 0.0)
        .containsEntry("gap", 0.0);
  }
}
