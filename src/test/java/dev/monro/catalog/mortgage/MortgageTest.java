package dev.monro.catalog.mortgage;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.control.DecisionProblem;
import dev.monro.control.exact.Exact;
import dev.monro.control.exact.PolicyEvaluation;
import dev.monro.control.exact.SparseLaw;
import dev.monro.control.learn.Rollouts;
import dev.monro.math.Moments;
import dev.monro.method.FigureSink;
import dev.monro.method.SampleBatch;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.testing.Trial;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class MortgageTest {
  private static final List<String> STATES =
      List.of(
          "r=0.06 f=0.1 v=0.08 n=0",
          "r=0.08 f=0.2 v=0.115 n=34",
          "r=0.07 f=0.6 v=0.09 n=14",
          "r=0.07 f=0.4 v=0.095 n=11");

  @ParameterizedTest
  @CsvSource({
    "cost = coupon, 0.886520697, 0.913454049, 0.906832803, 0.904222438, 1, ",
    "cost = balance, 1.036529495, 1.037167966, 1.062592965, 1.057017761, -1, 1.051217984",
    "rate-lock = true, 1.014448617, 1.035471274, 1.051164503, 1.056515639, 3, 1.042297923"
  })
  void theReferenceValuesAreReproduced(
      String setting,
      double first,
      double second,
      double third,
      double fourth,
      int refinanced,
      Double mean) {
    DecisionProblem problem = Trial.problem(DecisionProblem.class, "model = mortgage, " + setting);
    int[] actions = Exact.optimum(problem).orElseThrow();
    double[] worth = PolicyEvaluation.of(SparseLaw.of(problem), actions).worth();
    int[] states = problem.watched().toArray();
    for (int k = 0; k < 4; k++) {
      assertThat(problem.model().stateName(states[k])).startsWith(STATES.get(k));
      assertThat(-worth[states[k]])
          .isCloseTo(new double[] {first, second, third, fourth}[k], within(2e-9));
      assertThat(problem.model().actionName(0, actions[states[k]]))
          .isEqualTo(k == refinanced ? "refinance to 0.1" : "keep");
    }
    if (mean != null) {
      assertThat(-problem.pairs().mean(worth)).isCloseTo(mean, within(2e-9));
    }
  }

  @Test
  void neverRefinancingIsTheStartAndTheAnswerIsInDollars() {
    Trial trial = Trial.of("problem.model = mortgage, methods.exact.iterations = 0");
    assertThat(trial.median("score")).isCloseTo(1.052377033, within(2e-9));
    assertThat(trial.rows(ResultTable.PROFILE, "figure", FigureSink.ANSWER).get(0).get("label"))
        .asString()
        .contains("do not refinance now", "$200,000", "$0 less");
  }

  @Test
  void samplesFollowTheLawWhenLendersAreRare() {
    DecisionProblem problem =
        Trial.problem(
            DecisionProblem.class,
            "model = mortgage, payments = 4, cost = coupon, lender-rate = 0.03, rate-lock = true");
    int[] actions = IntStream.range(0, problem.model().states()).map(state -> state % 11).toArray();
    Moments totals =
        new SampleBatch(
                200_000,
                1,
                1,
                (k, one) ->
                    Moments.single(
                        Rollouts.total(
                            problem,
                            (state, random) -> actions[state],
                            StreamAddress.of(k).open())))
            .whole();
    assertThat(totals.mean(0))
        .isCloseTo(
            problem.pairs().mean(PolicyEvaluation.of(SparseLaw.of(problem), actions).worth()),
            within(4 * totals.standardError(0) + 2e-6));
  }
}
