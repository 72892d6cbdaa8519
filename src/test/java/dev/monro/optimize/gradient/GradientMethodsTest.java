package dev.monro.optimize.gradient;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.model.ExactObjective;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.settings.Wording;
import dev.monro.testing.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.atomic.AtomicLong;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class GradientMethodsTest {
  private static final String THESIS =
      "problem { model = rbm, terminal-cost = -3, lower = -1000, upper = 10, start = 1 }\n";
  private static final double[] GRADIENT = {1.436087, 0.955327, 0.018044, -0.981085, -1.991910};

  /** Four standard errors, 30 times: a false alarm in one run of 500. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "type = pathwise, samples = 200000",
        "type = mcgd, samples = 200000, branches = 2",
        "type = mcgd, variant = published, samples = 100000, branches = 3",
        "type = spsa, perturbations = 20000, samples = 16",
        "type = finite-difference, samples = 100000",
        "type = finite-difference, variant = published, samples = 400000, perturbation-size = 0.1"
      })
  void eachEstimatorsMeanIsTheExactGradient(String method) {
    Trial trial =
        Trial.of(
            THESIS
                + "replications = 1, methods.m { iterations = 1, step.size = 0.1, "
                + method
                + " }");
    double[] means = trial.numbers(ResultTable.GRADIENTS, "mean", "iteration", 0);
    double[] errors = trial.numbers(ResultTable.GRADIENTS, "std_error", "iteration", 0);
    for (int i = 0; i < 5; i++) {
      assertThat(errors[i]).isBetween(0.0, 0.05);
      assertThat(means[i]).isCloseTo(GRADIENT[i], within(4 * errors[i]));
    }
  }

  @Test
  void mirroredPathsGiveTheSameGradientWithLessNoise() {
    Trial trial =
        Trial.of(
            THESIS
                + "replications = 1, methods.m { iterations = 1, samples = 100000 },"
                + " sweep.problem.scheme = [exact, antithetic]");
    double[] errors = trial.numbers(ResultTable.GRADIENTS, "std_error", "position", 0);
    assertThat(errors[1]).isLessThan(errors[0] / Math.sqrt(2));
    assertThat(trial.numbers(ResultTable.GRADIENTS, "mean", "position", 0)[1])
        .isCloseTo(GRADIENT[0], within(4 * errors[1]));
  }

  @Test
  void theThesisOptimumIsOnlyLocal() {
    Trial trial =
        Trial.of(
            THESIS
                + "replications = 9, methods { thesis { type = mcgd, variant = published, step {"
                + " rule = constant, size = 1 } }, pathwise {}, hjb.replications = 1 }");
    assertThat(trial.median("score", "method", "thesis")).isCloseTo(-20, within(0.2));
    assertThat(trial.median("score", "method", "pathwise")).isLessThan(-30);
    assertThat(trial.median("score", "method", "hjb")).isLessThan(-30);
  }

  @ParameterizedTest
  @ValueSource(strings = {"constant", "decay", "wolfe", "adam"})
  void calibratedStepsDoNotDependOnUnits(String rule) {
    List<Double> scores = new ArrayList<>();
    for (double unit : new double[] {1, 1e-4, 1e4}) {
      Trial trial =
          Trial.of(
              String.format(
                      Locale.ROOT,
                      "problem { model = rbm, sigma = %s, start = %s, holding-cost = %s, drift-cost"
                          + " = %s }",
                      unit,
                      unit,
                      1e3 / unit,
                      500 / unit / unit)
                  + "\nreplications = 1, methods.pathwise { iterations = 200, step.rule = "
                  + rule
                  + " }");
      assertThat(trial.rows(ResultTable.GAINS, "name", "step.size")).hasSize(1);
      scores.add(trial.median("score"));
    }
    // The optimum, by a deterministic search on the exact objective.
    ExactObjective exact =
        (ExactObjective)
            Trial.problem(
                    SimulationProblem.class, "model = rbm, holding-cost = 1000, drift-cost = 500")
                .model();
    double optimum =
        new BOBYQAOptimizer(11, 0.5, 1e-3)
            .optimize(
                new MaxEval(500),
                new ObjectiveFunction(exact::objective),
                GoalType.MINIMIZE,
                SimpleBounds.unbounded(5),
                new InitialGuess(new double[] {-1, -1, -1, -1, -1}))
            .getValue();
    assertThat(scores)
        .allSatisfy(score -> assertThat(score).isCloseTo(optimum, withinPercentage(0.5)));
  }

  @Property(seed = "1", tries = 40)
  void budgetsAreCountedAndBoundsAreKept(
      @ForAll @IntRange(max = 3000) int budget,
      @ForAll boolean published,
      @ForAll boolean spsa,
      @ForAll DescentSettings.Rule rule) {
    AtomicLong calls = new AtomicLong();
    class Counted implements Simulation, ExactObjective {
      @Override
      public double observe(double[] x, RandomStream random) {
        calls.incrementAndGet();
        assertThat(x[0]).isBetween(0.0, 1.0);
        return objective(x) + random.nextGaussian();
      }

      @Override
      public double objective(double[] x) {
        return -x[0];
      }
    }
    Trial trial =
        Trial.of(
            new SimulationProblem(
                new Counted(), List.of(Parameter.of("x", 0, 0, 1)), Goal.MINIMIZE),
            "replications = 1, methods.m { budget = "
                + budget
                + ", samples = 5, type = "
                + (spsa ? "spsa" : "finite-difference")
                + ", step.rule = "
                + Wording.key(rule)
                + ", variant = "
                + (published ? "published" : "improved")
                + " }");
    assertThat(trial.median("budget"))
        .isEqualTo((double) calls.get())
        .isBetween(budget - 40.0, (double) budget);
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void theSlicesOfATrunkMergeIntoItsGradient(boolean published) {
    SimulationProblem problem = Trial.problem(SimulationProblem.class, "model = rbm, start = 1");
    NestedLikelihoodRatio nest =
        new NestedLikelihoodRatio((MarkovSteps) problem.model(), 1300, published);
    StreamAddress trunk = StreamAddress.of(3);
    Moments sliced =
        nest.slice(problem.start(), trunk, 0, 1024)
            .merge(nest.slice(problem.start(), trunk, 1024, 276));
    Moments whole = nest.sample(problem.start(), trunk, 1);
    assertThat(Vectors.of(whole.dimension(), sliced::mean))
        .containsExactly(Vectors.of(whole.dimension(), whole::mean), within(1e-10));
  }

  @Test
  void calibratedSpsaDoesNotOvershootOnAShortBudget() {
    SimulationProblem steep =
        new SimulationProblem(
            (x, random) -> 1e4 * Math.pow(x[0] - 0.3, 2) + 50 * random.nextGaussian(),
            List.of(Parameter.of("x", 5)),
            Goal.MINIMIZE);
    assertThat(
            Trial.of(steep, "replications = 3, methods.spsa.budget = 300")
                .numbers(ResultTable.PARAMETERS, "value"))
        .containsExactly(new double[] {0.3, 0.3, 0.3}, within(0.03));
  }
}
