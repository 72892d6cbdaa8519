package dev.monro.catalog.rbm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.math.Moments;
import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.model.ExactObjective;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.InstructionSet;
import dev.monro.random.SobolVariates;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.testing.Trial;
import java.util.Arrays;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SobolTest {
  @Test
  void eachCoordinateHasOnePointInEveryStratumOnEitherKernel() {
    double[][] found = new double[2][256];
    for (int kernel = 0; kernel < 2; kernel++) {
      SobolVariates points =
          new SobolVariates(256, kernel == 0 ? InstructionSet.SCALAR : InstructionSet.BEST);
      points.moveTo(StreamAddress.of(3), 5);
      for (int dimension = 0; dimension < 40; dimension++) {
        points.normals(found[kernel]);
      }
    }
    assertThat(found[1]).isEqualTo(found[0]);
    assertThat(
            Arrays.stream(found[0])
                .mapToInt(z -> (int) (256 * StandardNormal.cumulative(z)))
                .sorted()
                .toArray())
        .isEqualTo(IntStream.range(0, 256).toArray());
  }

  /**
   * The gradient is checked against differences of the quadrature. The stated errors' variance may
   * be off by a quarter, which is over three of its own standard errors.
   */
  @Test
  void theGradientIsUnbiasedAndItsErrorIsTrue() {
    String model = "model = rbm, terminal-cost = -3, steps = 5, start = 1";
    SimulationProblem problem = Trial.problem(SimulationProblem.class, model);
    Trial trial =
        Trial.of(
            "replications = 400, problem {"
                + model
                + "}, methods.pathwise { sampling = sobol, samples = 4096, iterations = 1,"
                + " step.size = 1e-9 }");
    for (int i = 0; i < 5; i++) {
      int own = i;
      DoubleUnaryOperator cost =
          step ->
              ((ExactObjective) problem.model())
                  .objective(Vectors.of(5, k -> k == own ? 1 + step : 1));
      Moments means =
          Moments.of(
              400, trial.numbers(ResultTable.GRADIENTS, "mean", "position", i, "iteration", 0));
      double[] errors =
          trial.numbers(ResultTable.GRADIENTS, "std_error", "position", i, "iteration", 0);
      assertThat(means.mean(0))
          .isCloseTo(
              (cost.applyAsDouble(1e-3) - cost.applyAsDouble(-1e-3)) / 2e-3,
              within(4 * means.standardError(0) + 1e-5));
      assertThat(Vectors.dot(errors, errors) / 400 / means.variance(0)).isBetween(0.75, 1.33);
    }
  }
}
