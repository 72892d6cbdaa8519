package dev.monro.control.exact;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.control.DecisionProblem;
import dev.monro.math.Vectors;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.RandomModel;
import dev.monro.testing.Trial;
import java.nio.file.Path;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.linear.ArrayRealVector;
import org.apache.commons.math3.linear.LUDecomposition;
import org.apache.commons.math3.linear.MatrixUtils;
import org.apache.commons.math3.linear.RealMatrix;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SolversTest {
  private static final String SOLVERS =
      "\nmethods { exact {}, value-iteration {}, policy-iteration {} }";
  private static final String HEADER = "state,action,next_state,probability,reward\n";

  @TempDir Path folder;

  private Trial table(String rows, String settings) {
    return Trial.of(
        "problem { model = table, file = \""
            + Cli.write(folder.resolve("t.csv"), HEADER + rows.replace(' ', '\n'))
            + "\", "
            + settings
            + " }"
            + SOLVERS);
  }

  private static void assertValues(Trial trial, double tolerance, double... expected) {
    for (Map<String, Object> solver : trial.rows(ResultTable.FINALS)) {
      assertThat(solver).containsEntry("status", "ok");
      assertThat(trial.numbers(ResultTable.STATE_VALUES, "value", "method", solver.get("method")))
          .containsExactly(expected, within(tolerance));
    }
  }

  @Test
  void bothPrintedTablesAreReproduced() {
    Trial first = Trial.of("problem.model = admission-queue" + SOLVERS);
    assertValues(
        first, 6e-5, 669.0261, 679.4227, 694.0252, 711.0231, 730.3492, 751.9383, 775.7268, 801.6532,
        820.9869, 831.7235, 836.4438);
    assertThat(first.rows(ResultTable.POLICY, "method", "exact", "action", "admit"))
        .extracting(row -> row.get("state"))
        .containsExactly("0", "1", "8", "9", "10");
    assertValues(
        Trial.of("problem.model = parallel-queues" + SOLVERS),
        0.051,
        3360.2,
        3444.8,
        3597.8,
        3813.7,
        4089.9,
        4253.9,
        3428.1,
        3517.9,
        3671.0,
        3886.3,
        4161.8,
        4301.8,
        3527.7,
        3618.3,
        3769.6,
        3983.3,
        4257.8,
        4387.5,
        3638.0,
        3717.1,
        3864.3,
        4076.1,
        4349.6,
        4493.7,
        3717.2,
        3792.2,
        3937.0,
        4147.4,
        4420.1,
        4603.6,
        3759.0,
        3832.8,
        3976.6,
        4186.4,
        4458.8,
        4703.2);
  }

  @Test
  void answersPublishedElsewhereAreReproduced() {
    String forest =
        "0,wait,0,.1,0 0,wait,1,.9,0 1,wait,0,.1,0 1,wait,2,.9,0 2,wait,0,.1,4 2,wait,2,.9,4"
            + " 0,cut,0,1,0 1,cut,0,1,1 2,cut,0,1,2";
    assertValues(table(forest, "discount = 0.96"), 1e-6, 74.6496, 78.1056, 82.1056);
    assertThat(table(forest, "criterion = average").numbers(ResultTable.FINALS, "score"))
        .containsOnly(new double[] {3.24}, within(1e-9));
    assertValues(
        table(forest, "criterion = finite-horizon, horizon = 3, discount = 0.9"),
        1e-9,
        2.6973,
        5.9373,
        9.9373);
    assertValues(
        table("0,a,0,.5,5 0,a,1,.5,5 0,b,1,1,10 1,a,1,1,-1", "discount = 0.95"),
        1e-7,
        -60 / 7.0,
        -20);
    StringBuilder gambler = new StringBuilder();
    for (int money = 1; money < 100; money++) {
      for (int stake = 0; stake <= Math.min(money, 100 - money); stake++) {
        gambler.append(
            String.format(
                Locale.ROOT,
                "%d,%d,%d,.4,%d %d,%d,%d,.6,0 ",
                money,
                stake,
                money + stake,
                money + stake == 100 ? 1 : 0,
                money,
                stake,
                money - stake));
      }
    }
    Trial bets = table(gambler.toString(), "discount = 1");
    Map.of(25, 0.16, 50, 0.4, 75, 0.64)
        .forEach(
            (money, value) ->
                assertThat(bets.numbers(ResultTable.STATE_VALUES, "exact_value", "state", money))
                    .hasSize(3)
                    .containsOnly(new double[] {value}, within(1e-9)));
  }

  @Test
  void whatHasNoAnswerIsNamed() {
    for (String rows :
        List.of("a,go,b,1,1 b,go,a,1,1 b,stop,end,1,0", "a,go,b,1,-1 b,go,a,1,-1 c,go,end,1,0")) {
      assertThat(table(rows, "discount = 1").rows(ResultTable.FINALS))
          .allSatisfy(
              row ->
                  assertThat(row.get("status") + " " + row.get("message"))
                      .contains("failed", "never ends", "\"a\""));
    }
    Trial classes =
        table("a,left,b,1,9 a,right,c,1,0 b,stay,b,1,1 c,stay,c,1,4", "criterion = average");
    assertThat(classes.rows(ResultTable.FINALS))
        .allSatisfy(
            row ->
                assertThat(row)
                    .containsEntry("score", 3.0)
                    .extractingByKey("message")
                    .asString()
                    .contains("2 recurrent classes"));
  }

  @Test
  void periodsAndFreeLoopsAreSolved() {
    assertThat(
            table("a,go,b,1,1 b,go,a,1,3 b,stay,b,1,1.9", "criterion = average")
                .numbers(ResultTable.FINALS, "score"))
        .containsOnly(new double[] {2}, within(1e-9));
    assertValues(table("a,pay,end,1,-5 a,wait,a,1,0 b,go,a,1,2", "discount = 1"), 1e-12, 0, 0, 2);
  }

  @Test
  void aSolverThatStopsShortSaysSoAndItsBoundHolds() {
    Trial trial =
        Trial.of("problem.model = admission-queue, methods.value-iteration.iterations = 30");
    assertThat(trial.first())
        .containsEntry("status", "unconverged")
        .extractingByKey("message")
        .asString()
        .contains("error of at most");
    assertThat(trial.numbers(ResultTable.STATE_VALUES, "value")[0])
        .isCloseTo(669.0261, within(trial.numbers(ResultTable.GAINS, "value")[0]));
  }

  /** Sparse models, so that many policies have several classes. */
  @Property(seed = "1", tries = 200)
  void solversAgreeWithEnumeration(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 5) int states,
      @ForAll @IntRange(min = 1, max = 3) int outcomes,
      @ForAll boolean average) {
    Trial trial =
        Trial.of(
            RandomModel.of(seed, states, 3, outcomes, 0, true)
                .under(average ? "criterion = average" : "discount = 0.9"),
            "methods.enumeration {}" + SOLVERS);
    assertThat(trial.rows(ResultTable.FINALS, "status", "ok")).hasSize(4);
    assertThat(trial.numbers(ResultTable.FINALS, "score"))
        .containsOnly(new double[] {trial.median("score", "method", "enumeration")}, within(1e-7));
  }

  /** Too large for the band solver where successors are random. */
  @ParameterizedTest
  @CsvSource({"0, 1, 0.999", "0, 2, 0.9999", "0, 5, 0.9", "3, 3, 0.9999"})
  void valuesAgreeWithADenseSolve(int reach, int outcomes, double discount) {
    int states = 500;
    RandomModel model = RandomModel.of(3, states, 1, outcomes, reach, false);
    RealMatrix system = MatrixUtils.createRealIdentityMatrix(states);
    for (int s = 0; s < states; s++) {
      for (int k = 0; k < outcomes; k++) {
        system.addToEntry(s, model.next()[s][0][k], -discount * model.probability()[s][0][k]);
      }
    }
    double[] expected =
        new LUDecomposition(system)
            .getSolver()
            .solve(
                new ArrayRealVector(
                    Vectors.of(
                        states, s -> Vectors.dot(model.probability()[s][0], model.reward()[s][0]))))
            .toArray();
    assertValues(
        Trial.of(
            model.under("discount = " + discount), "methods { exact {}, policy-iteration {} }"),
        1e-8 * Vectors.largestMagnitude(expected),
        expected);
  }

  @Test
  void aLongQueueWithADriftHasItsClosedForm() {
    // Rejecting is too dear, so this is a birth-death chain whose mean distance from full is 0.35 /
    // 0.3.
    Trial trial =
        Trial.of(
            "problem { model = admission-queue, capacity = 5000, rejection-cost = 1e6, criterion ="
                + " average }");
    assertThat(trial.first()).containsEntry("status", "ok");
    assertThat(trial.median("score")).isCloseTo(5000 - 0.35 / 0.3, within(1e-6));
  }

  @Test
  void policiesThatAlmostFallApartDoNotStopTheAverageSolver() {
    DecisionProblem problem = RandomModel.of(1, 1000, 4, 8, 3, true).under("criterion = average");
    Trial trial = Trial.of(problem, "");
    // Odoni's bounds certify the answer, whatever was done to reach it.
    assertThat(trial.first()).containsEntry("status", "ok");
    assertThat(trial.numbers(ResultTable.GAINS, "value")[0]).isLessThan(1e-7);
    assertThat(
            trial
                .numbers(
                    ResultTable.TRACE, "estimate", "iteration", trial.first().get("iterations"))[0])
        .isCloseTo(trial.median("score"), within(1e-7));
  }
}
