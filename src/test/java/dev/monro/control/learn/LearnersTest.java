package dev.monro.control.learn;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.control.DecisionProblem;
import dev.monro.math.ProbabilitySimplex;
import dev.monro.math.Vectors;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Move;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.RandomModel;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class LearnersTest {
  private static final String LEARNERS =
      "\n"
          + "replications = 3, methods { actor-critic.budget = 2e6, sdpsa.budget = 2e6,"
          + " q-learning.budget = 2e6 }";

  private static void assertGaps(Trial trial, double most) {
    trial
        .rows(ResultTable.FINALS, "replication", 0)
        .forEach(
            row ->
                assertThat(trial.median("gap", "method", row.get("method")))
                    .as("%s", row)
                    .isLessThan(most));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "model = admission-queue",
        "model = parallel-queues",
        "model = parallel-queues, holding-cost = [1e-6, 1.5e-6]",
        "model = admission-queue, criterion = average",
        "model = admission-queue, criterion = finite-horizon, horizon = 30",
        "model = table, file = jobs/machine.csv",
        "model = table, file = jobs/semi-markov.csv, criterion = average",
        "model = table, file = jobs/semi-markov.csv, discount = 0.9, time-distribution ="
            + " exponential"
      })
  void defaultsFindAGoodPolicyUnderEveryCriterionAndScale(String problem) {
    assertGaps(Trial.of("problem {" + problem + "}" + LEARNERS), 5e-3);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "variant = published",
        "variant = published, delay = 20",
        "variant = published, mode = synchronous",
        "variant = published, mode = online, averaging = 0.5",
        "mode = asynchronous, delay = 20",
        "mode = online"
      })
  void everyModeOfTheActorCriticLearnsThePrintedValues(String mode) {
    Trial trial =
        Trial.of(
            "problem.model = admission-queue, replications = 5, methods.actor-critic { budget ="
                + " 4e6, "
                + mode
                + " }");
    assertThat(trial.median("value_error")).isLessThan(0.03);
    assertThat(trial.numbers(ResultTable.FINALS, "budget"))
        .containsOnly(new double[] {4e6}, within(2e4));
    assertThat(
            Arrays.stream(
                    trial.numbers(ResultTable.LEARNED_POLICY, "probability", "replication", 0))
                .sum())
        .isCloseTo(11, within(1e-4));
  }

  @Test
  void aPolicyThatNeverEndsIsAFailureAndALabelMayBeSpeltFreely() {
    RandomModel loop = RandomModel.of(1, 2, 2, 2, 0, false);
    Trial trial =
        Trial.of(loop.under("discount = 1"), "replications = 1, methods.Q_Learning.budget = 1000");
    assertThat(trial.first())
        .containsEntry("status", "failed")
        .extractingByKey("message")
        .asString()
        .contains("never ends");
    assertThat(trial.rows(ResultTable.GAINS, "name", "critic-horizon")).hasSize(1);
  }

  @Test
  void oneAggregateLearnsTheMeanCost() {
    // With all states in one cell, admitting costs 5 a step on average, for ever.
    Trial trial =
        Trial.of(
            "problem.model = admission-queue, replications = 1, methods.actor-critic { budget ="
                + " 1e6, aggregation = 11 }");
    assertThat(trial.numbers(ResultTable.STATE_VALUES, "value"))
        .hasSize(11)
        .containsOnly(new double[] {500}, within(5.0));
  }

  @Test
  void aModelWithoutALawIsLearnedAndScoredBySimulation() {
    RandomModel model = RandomModel.of(2, 6, 3, 3, 0, false);
    record Opaque(RandomModel inner) implements DecisionProcess {
      @Override
      public int states() {
        return inner.states();
      }

      @Override
      public int actions(int state) {
        return inner.actions(state);
      }

      @Override
      public Move step(int state, int action, RandomStream random) {
        return inner.step(state, action, random);
      }
    }
    Trial trial =
        Trial.of(
            new DecisionProblem(new Opaque(model), RandomModel.criterion("discount = 0.8")),
            "replications = 1, scoring-samples = 20000, methods.m.budget = 1e6");
    assertThat(trial.median("score"))
        .isCloseTo(
            Trial.of(model.under("discount = 0.8"), "").median("score"),
            within(4 * trial.median("score_se")));
  }

  @ParameterizedTest
  @ValueSource(strings = {"mdp1", "mdp2", "semi-markov"})
  void bothRiskAverseLearnersFindTheOptimum(String job) {
    Trial trial = Trial.ofFile("jobs/" + job + ".conf", "replications=6");
    for (String method : List.of("policy-spsa", "learning-automata")) {
      assertThat(trial.finals("gap", "method", method).quantile(1)).isLessThan(1e-9);
    }
    assertThat(trial.median("gap", "method", "spsa-published")).isLessThan(1e-9);
  }

  @Test
  void thePublishedAutomatonTakesShortCyclesForRiskless() {
    assertThat(
            Trial.ofFile(
                    "jobs/mdp1.conf",
                    "replications=5",
                    "methods.policy-spsa=null",
                    "methods.learning-automata=null")
                .median("score", "method", "automata-published"))
        .isCloseTo(-0.199837, within(1e-6));
  }

  @Property(seed = "1", tries = 200)
  void everyPointOfTheBoxIsAPolicy(@ForAll long seed) {
    RandomStream random = StreamAddress.of(seed).open();
    double[] probabilities =
        new PolicySimulation(
                RandomModel.of(1, 1, 5, 1, 0, false).under("criterion = average"), 10, null)
            .probabilities(Vectors.of(4, i -> random.nextDouble()));
    assertThat(Arrays.stream(probabilities).min().orElseThrow()).isNotNegative();
    assertThat(Arrays.stream(probabilities).sum()).isCloseTo(1, within(1e-12));
  }

  /** The nearest point makes no acute angle with any vertex. */
  @Property(seed = "1")
  void theSimplexProjectionIsTheNearestPoint(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 12) int size) {
    RandomStream random = StreamAddress.of(seed).open();
    double[] given = Vectors.of(size, i -> random.nextGaussian());
    double[] nearest = given.clone();
    ProbabilitySimplex.project(nearest, 0, size);
    double[] away = Vectors.along(given, -1, nearest);
    assertThat(Arrays.stream(nearest).map(Math::abs).sum()).isCloseTo(1, within(1e-12));
    assertThat(Arrays.stream(away).max().orElseThrow())
        .isLessThan(Vectors.dot(away, nearest) + 1e-12);
  }

  private static String table(Path folder, String rows, String settings) {
    return "problem { model = table, file = \""
        + Cli.write(folder.resolve("t.csv"), "state,action,next_state,probability,reward\n" + rows)
        + "\", "
        + settings
        + " }";
  }

  @Test
  void anActionThatAHugeCostForbidsDoesNotHideTheOthers(@TempDir Path folder) {
    assertGaps(
        Trial.of(
            table(
                    folder,
"""
a,poor,b,1,4
a,good,b,0.5,3
a,good,a,0.5,9
a,banned,a,1,-1e6
b,back,a,1,1
""",
                    "discount = 0.9")
                + LEARNERS
                + ", methods.online { type = actor-critic, mode = online, budget = 2e6 }"),
        1e-9);
  }

  @Test
  void withoutADiscountStayingPutIsNotTakenForWinning(@TempDir Path folder) {
    assertGaps(
        Trial.of(
            table(folder, "a,wait,a,1,0\na,bet,won,0.4,1\na,bet,lost,0.6,0\n", "discount = 1")
                + LEARNERS
                + ", methods.online { type = q-learning, mode = online, budget = 1e5 }"),
        1e-9);
  }
}
