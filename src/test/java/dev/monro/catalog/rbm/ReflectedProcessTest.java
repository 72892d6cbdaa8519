package dev.monro.catalog.rbm;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.SampleBatch;
import dev.monro.model.ExactObjective;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.InstructionSet;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.testing.Trial;
import java.util.ArrayList;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ReflectedProcessTest {
  private static ReflectedProcess process(String settings) {
    return (ReflectedProcess)
        Trial.problem(SimulationProblem.class, "model = rbm, " + settings).model();
  }

  @ParameterizedTest
  @CsvSource({
    "1, 0, 1, 1, 1, -0.772882059179, -0.456435608392",
    "0.3, 0.5, -2, 1, 1, 0.185301651227, 0.0997453622954",
    "10, 0, 10, 1, 1, -0.91646012663, -0.0499981752084",
    "50, 40, 10, 1, 1, -0.918938533205, 0",
    "0.001, 3, -1000, 1, 1, 5.60090245954, 0.001",
    "0.7, 1.2, -0.4, 2, 0.25, -0.813839351311, -0.136643496746"
  })
  void theDensityAndItsScoreMatchTheReference(
      double to,
      double from,
      double drift,
      double sigma,
      double length,
      double logDensity,
      double score) {
    ReflectedStep step = new ReflectedStep(drift * length, sigma * Math.sqrt(length));
    assertThat(step.logDensity(from, to)).isCloseTo(logDensity, within(1e-10));
    assertThat(length * step.score(from, to)).isCloseTo(score, within(1e-10));
  }

  @ParameterizedTest
  @CsvSource({
    "0, 1, 1, 1, 17.375331",
    "-3, 1, 1, 1, 0.883782",
    "-3, -1000, -1000, 10, -20.098010",
    "-3, -1000, 10, 10, -30.048505"
  })
  void theObjectiveMatchesTheReference(
      double terminal, double early, double fourth, double last, double expected) {
    assertThat(
            process("terminal-cost = " + terminal)
                .objective(new double[] {early, early, early, fourth, last}))
        .isCloseTo(expected, within(2e-6));
  }

  @Test
  void theObjectivesSlopeMatchesTheReference() {
    double[] expected = {1.436087, 0.955327, 0.018044, -0.981085, -1.991910};
    ReflectedProcess process = process("terminal-cost = -3");
    for (int k = 0; k < 5; k++) {
      int moved = k;
      DoubleUnaryOperator along =
          by -> process.objective(Vectors.of(5, i -> i == moved ? 1 + by : 1));
      assertThat((along.applyAsDouble(2e-3) - along.applyAsDouble(-2e-3)) / 4e-3)
          .isCloseTo(expected[k], within(1e-5));
    }
  }

  @Test
  void extremeDriftsKeepTheirClosedForms() {
    // Far below zero the state is exponential with mean 1 / 2|drift|; far above, it gains the drift
    // and that much once.
    assertThat(process("steps = 3").objective(new double[] {-1e5, -1e5, -1e5}))
        .isCloseTo(1.5e-5, withinPercentage(1e-3));
    assertThat(process("steps = 2").objective(new double[] {1e3, 1e3}))
        .isCloseTo(3000.001, within(1e-5));
    assertThat(new ReflectedStep(-1e5, 1).logDensity(2, 1e-5))
        .isCloseTo(Math.log(2e5) - 2, within(1e-9));
    assertThat(new ReflectedStep(-1e5, 1).score(2, 1e-5)).isCloseTo(1e-5, within(1e-12));
  }

  /** Five standard errors: a false alarm in one run of 40,000. */
  @Property(seed = "1", tries = 40)
  void simulatedCostsAgreeWithTheExactLaw(@ForAll long seed) {
    RandomStream random = StreamAddress.of(seed).open();
    SimulationProblem problem =
        Trial.problem(
            SimulationProblem.class,
            "model = rbm, steps = 4, terminal-cost = 2, drift-cost = 0.1, sigma = "
                + 3 * random.nextDouble()
                + ", step-length = "
                + (0.1 + random.nextDouble())
                + ", initial-state = "
                + 5 * random.nextDouble());
    double[] point = Vectors.of(4, i -> Math.sinh(2 * random.nextGaussian()));
    Moments costs = problem.observations(point, StreamAddress.of(seed), 50_000).whole();
    assertThat(costs.mean(0))
        .isCloseTo(
            ((ExactObjective) problem.model()).objective(point),
            within(5 * costs.standardError(0)));
  }

  @Test
  void eulerStepsAreBiasedLow() {
    SimulationProblem problem =
        Trial.problem(SimulationProblem.class, "model = rbm, steps = 1, scheme = euler");
    Moments costs = problem.observations(new double[1], StreamAddress.of(1), 100_000).whole();
    assertThat(costs.mean(0))
        .isCloseTo(Math.sqrt(0.5 / Math.PI), within(4 * costs.standardError(0)));
    assertThat(((ExactObjective) problem.model()).objective(new double[1]))
        .isCloseTo(Math.sqrt(2 / Math.PI), within(1e-7));
  }

  @Property(seed = "1", tries = 100)
  void theTwinKernelsGiveTheSameBits(@ForAll long seed) {
    List<double[][]> results = new ArrayList<>();
    for (InstructionSet kernel : InstructionSet.values()) {
      RandomStream random = StreamAddress.of(seed).open();
      double spread = random.nextInt(3);
      StepKernel.Step step =
          new StepKernel.Step(
              Math.sinh(4 * random.nextGaussian()), spread, 2 * spread * spread, 1.5);
      double[] normals = Vectors.of(32, i -> random.nextGaussian());
      double[] exponentials = Vectors.of(32, i -> random.nextExponential());
      double[][] arrays = {
        Vectors.of(32, i -> i % 3 * random.nextDouble()),
        new double[32],
        new double[32],
        new double[32]
      };
      StepKernel.of(kernel).advance(step, normals, exponentials, arrays[0], arrays[1]);
      StepKernel.of(kernel)
          .advanceWithSlopes(step, normals, exponentials, arrays[0], arrays[1], arrays[2]);
      StepKernel.of(kernel).backpropagate(1.5, -1, 4, arrays[3], arrays[2]);
      results.add(arrays);
    }
    assertThat(results.get(0)).isDeepEqualTo(results.get(1));
  }

  /** Four standard errors give a false alarm in 16,000. */
  @ParameterizedTest
  @CsvSource({"-1000, exact", "-1, exact", "0.5, antithetic", "1000, exact"})
  void singlePrecisionAgreesWithQuadrature(double drift, String scheme) {
    ReflectedProcess process = process("steps = 3, drift-cost = 1e-9, scheme = " + scheme);
    double[] point = {drift, drift, drift};
    Moments found =
        new SampleBatch(
                200_000,
                250,
                1,
                (block, count) -> process.moments(point, StreamAddress.of(block), count))
            .whole();
    assertThat(found.mean(3))
        .isCloseTo(process.objective(point), within(4 * found.standardError(3)));
    double width = 1e-3 * Math.max(1, Math.abs(drift));
    double slope =
        (process.objective(Vectors.with(point, 0, drift + width))
                - process.objective(Vectors.with(point, 0, drift - width)))
            / (2 * width);
    assertThat(found.mean(0))
        .isCloseTo(slope, within(4 * found.standardError(0) + 1e-4 * Math.abs(slope)));
    assertThat(process.values(point, StreamAddress.of(0), 250).mean(0))
        .isEqualTo(process.moments(point, StreamAddress.of(0), 250).mean(3));
  }

  @Test
  void shiftsOfSeveralStepsHaveTheSameGradientInBothPrecisions() {
    StepSchedule schedule =
        StepSchedule.ofArrivals(new double[] {9, 0, 14, 11, 6}, 2, 1, 3, 3, 0.7);
    List<Moments> both =
        Stream.of(Precision.values())
            .map(
                precision ->
                    new ReflectedProcess(schedule, 0, DiscretizationScheme.EXACT, precision))
            .map(
                process ->
                    new SampleBatch(
                            50_000,
                            250,
                            1,
                            (block, count) ->
                                process.moments(
                                    new double[] {10, 8}, StreamAddress.of(block), count))
                        .whole())
            .toList();
    for (int k = 0; k < 3; k++) {
      assertThat(both.get(0).mean(k))
          .isCloseTo(both.get(1).mean(k), within(6 * both.get(1).standardError(k)));
      assertThat(both.get(0).variance(k)).isCloseTo(both.get(1).variance(k), withinPercentage(5));
    }
  }

  @Test
  void aStateFarAboveItsNoiseIsSimulatedInDoubles() {
    ReflectedProcess process = process("steps = 2, initial-state = 1e9");
    double[] point = {-1e9, 0};
    assertThat(process.moments(point, StreamAddress.of(1), 40))
        .usingRecursiveComparison()
        .isEqualTo(Moments.of(40, process.differentiate(point, StreamAddress.of(1), 40)));
  }

  @Test
  void theRowsOfOneCallSurviveTheNext() {
    ReflectedProcess process = process("steps = 3, scheme = antithetic, precision = double");
    double[] point = {1, -1, 0.5};
    double[][] rows = process.differentiate(point, StreamAddress.of(1), 40);
    double[] costs = process.observe(point, StreamAddress.of(1), 40);
    process.moments(new double[] {2, 2, 2}, StreamAddress.of(2), 40);
    assertThat(rows[3]).isEqualTo(costs);
    assertThat(process.moments(point, StreamAddress.of(1), 40))
        .usingRecursiveComparison()
        .isEqualTo(Moments.of(40, rows));
  }
}
