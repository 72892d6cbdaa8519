package dev.monro.optimize.surrogate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.api.Monro;
import dev.monro.api.Optimization;
import dev.monro.api.Optimum;
import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.stats.Sample;
import dev.monro.testing.HardCases;
import dev.monro.testing.Suite;
import dev.monro.testing.Trial;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class TrustRegionTest {
  /** The chance of a win is a narrow hill, so a wide region sees only its two flat sides. */
  @Test
  void aPeakBetweenTheCentreAndTheRegionsEdgeIsFound() {
    DoubleUnaryOperator chance = x -> 0.7 * Math.exp(-Math.pow(x - 7, 2) / 3);
    for (int seed = 0; seed < 12; seed++) {
      Optimum best =
          Optimization.of(
                  (x, random) ->
                      Suite.own(x, random).nextDouble() < chance.applyAsDouble(x[0]) ? 0 : 1,
                  Parameter.of("x", 4, 0, 10))
              .seed(seed)
              .run(2000);
      assertThat(chance.applyAsDouble(best.point()[0])).isGreaterThan(0.97 * 0.7);
    }
  }

  static Stream<Arguments> reported() {
    return HardCases.reported().stream().map(own -> Arguments.of(own.problem().name(), own));
  }

  @ParameterizedTest(name = "{0}")
  @MethodSource("reported")
  void reportedTroublesEndNearTheirOptimum(String name, HardCases.Budgeted own) {
    assertThat(own.problem().shares(own.budget(), 9).quantile(0.5))
        .isLessThan(name.matches("win.*|start in.*") ? 0.15 : 0.01);
  }

  @Test
  void smoothProblemsEndFarBetterThanTheyStart() {
    assertThat(Suite.tuning())
        .filteredOn(problem -> problem.parameters().size() <= 5)
        .allSatisfy(
            problem ->
                assertThat(problem.shares(1000, 3).quantile(0.5))
                    .as(problem.name())
                    .isLessThan(0.05));
  }

  @Property(seed = "1", tries = 60)
  void everyEvaluationIsFeasibleAndCounted(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 9) int size,
      @ForAll @IntRange(min = 30, max = 600) int budget) {
    RandomStream shape = StreamAddress.of(seed).open();
    List<Parameter> parameters =
        IntStream.range(0, size)
            .mapToObj(
                i -> {
                  int width = shape.nextInt(4) * shape.nextInt(4);
                  Parameter parameter =
                      Parameter.of(
                          "x" + i,
                          shape.nextInt(width + 1),
                          shape.nextInt(4) == 0 ? Double.NEGATIVE_INFINITY : 0,
                          width);
                  return shape.nextInt(2) == 0 ? parameter.asInteger() : parameter;
                })
            .toList();
    double[] centres = Vectors.of(size, i -> 4 * shape.nextGaussian());
    int noise = shape.nextInt(3);
    AtomicLong calls = new AtomicLong();
    Optimum best =
        Monro.optimize(
            (x, random) -> {
              calls.incrementAndGet();
              return IntStream.range(0, size)
                  .peek(
                      i ->
                          assertThat(x[i])
                              .isFinite()
                              .isBetween(parameters.get(i).lower(), parameters.get(i).upper())
                              .matches(
                                  value ->
                                      !parameters.get(i).integer() || value == Math.rint(value)))
                  .mapToDouble(i -> Math.abs(x[i] - centres[i] + noise * random.nextGaussian()))
                  .sum();
            },
            Goal.MINIMIZE,
            parameters,
            budget,
            seed);
    assertThat(best.observations()).isEqualTo(calls.get()).isLessThanOrEqualTo(budget);
  }

  @Test
  void itBacksAwayFromInfiniteCostsAndFindsUnknownScales() {
    Optimum best =
        Monro.minimize(
            (x, random) ->
                x[0] >= 0.01
                    ? Double.POSITIVE_INFINITY
                    : Math.pow(x[0] * 1e3 - 9, 2) + Math.pow(x[1] / 1e3 - 7, 2),
            1000,
            Parameter.of("small", 0),
            Parameter.of("large", 0));
    assertThat(best.value()).isLessThan(0.01);
  }

  @Test
  void itLeavesALocalOptimum() {
    SimulationProblem wells =
        new SimulationProblem(
            (x, random) -> Math.pow(x[0] * x[0] - 4, 2) + 2 * x[0] + 0.1 * random.nextGaussian(),
            List.of(Parameter.of("x", 2, -3, 3)),
            Goal.MINIMIZE);
    assertThat(
            Trial.of(
                    wells,
                    "replications = 3, methods { one.budget = 300, five { budget = 300, starts = 5"
                        + " } }")
                .finals("score")
                .quantile(1))
        .isLessThan(-4);
  }

  @Test
  void spsaMovesAnIntegerToo() {
    SimulationProblem problem =
        new SimulationProblem(
            (x, random) -> Math.pow(x[0] - 7, 2),
            List.of(Parameter.of("n", 1, 0, 20).asInteger()),
            Goal.MINIMIZE);
    assertThat(
            Trial.of(problem, "methods.spsa.budget = 2000")
                .numbers(ResultTable.PARAMETERS, "value"))
        .containsOnly(7);
  }

  /** Nine samples in ten have the same slope, so a few seeds often agree on a wrong one. */
  @Test
  void rareLossesDoNotUndoALongRun() {
    Simulation shortfall = (x, random) -> x[0] + Math.max(0, random.nextGaussian() - x[0]) / 0.1;
    for (int seed = 0; seed < 3; seed++) {
      // The conditional value at risk is least at the normal law's 90th percentile.
      assertThat(
              Monro.optimize(
                      shortfall, Goal.MINIMIZE, List.of(Parameter.of("level", 0)), 100_000, seed)
                  .point()[0])
          .isCloseTo(1.28155, within(0.08));
    }
  }

  @Test
  void aScaleGuessedFarTooLargeStillImprovesOnTheStart() {
    // A logistic regression without intercept, whose one feature is in the hundreds and whose true
    // weight is 0.01.
    Simulation loss =
        (x, random) -> {
          double feature = random.nextGaussian(0, 100);
          double margin =
              x[0] * feature * (random.nextDouble() < 1 / (1 + Math.exp(-0.01 * feature)) ? 1 : -1);
          return Math.max(0, -margin) + Math.log1p(Math.exp(-Math.abs(margin)));
        };
    Sample found =
        new Sample(
            IntStream.range(0, 9)
                .mapToDouble(
                    seed ->
                        Math.abs(
                            Monro.optimize(
                                        loss,
                                        Goal.MINIMIZE,
                                        List.of(Parameter.of("weight", 0)),
                                        1000,
                                        seed)
                                    .point()[0]
                                - 0.01)));
    assertThat(found.quantile(0.5)).isLessThan(0.005);
  }

  @Test
  void spsaStandsInForAThousandParameters() {
    Optimum best =
        Monro.minimize(
            (x, random) -> Arrays.stream(x).map(own -> own * own).sum(),
            20_000,
            IntStream.range(0, 1000)
                .mapToObj(i -> Parameter.of("x" + i, 1))
                .toArray(Parameter[]::new));
    assertThat(best.value()).isLessThan(500);
  }
}
