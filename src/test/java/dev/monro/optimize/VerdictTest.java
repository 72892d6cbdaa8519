package dev.monro.optimize;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.api.Optimization;
import dev.monro.api.Optimum;
import dev.monro.model.Parameter;
import dev.monro.stats.Estimate;
import dev.monro.testing.Suite;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class VerdictTest {
  /**
   * Cover costs 0.1 and pays 4 on one day in twenty, so full cover, the start, is the best. On most
   * seeds it looks like pure waste.
   */
  @Test
  void droppingAnInsuranceIsSeldomCalledAnImprovement() {
    List<Optimum> found =
        IntStream.range(0, 40)
            .mapToObj(
                seed ->
                    Optimization.of(
                            (x, random) ->
                                0.1 * x[0]
                                    + random.nextGaussian()
                                    + (random.nextDouble() < 0.05 ? 4 * (1 - x[0]) : 0),
                            Parameter.of("cover", 1, 0, 1))
                        .seed(seed)
                        .run(100))
            .toList();
    assertThat(found).filteredOn(best -> best.improvementLow() > 0).hasSizeLessThanOrEqualTo(1);
    assertThat(found).allMatch(best -> best.improvement() >= 0);
  }

  /**
   * Every point is worth 0, with noise of its own. The lesser of two means of 10 is 0.18 too low,
   * and the tolerance is three standard errors.
   */
  @Test
  void choosingBetweenTheAnswerAndTheStartDoesNotFlatterTheScore() {
    List<Optimum> found =
        IntStream.range(0, 400)
            .parallel()
            .mapToObj(
                seed ->
                    Optimization.of(
                            (x, random) -> Suite.own(x, random).nextGaussian(),
                            Parameter.of("x", 1, 0, 2))
                        .seed(seed)
                        .run(100))
            .toList();
    Estimate score = Estimate.of(found.stream().mapToDouble(Optimum::value).toArray());
    assertThat(score.mean()).isCloseTo(0, within(3 * score.standardError()));
    assertThat(found)
        .filteredOn(best -> best.valueLow() > 0 || best.valueHigh() < 0)
        .hasSizeLessThan(30);
  }

  /** Nothing meets the constraint, and the start is both the cheapest and the nearest. */
  @Test
  void theNearestPointIsNoWorseThanTheStartOnEveryCount() {
    for (int seed = 0; seed < 10; seed++) {
      Optimum best =
          Optimization.of(
                  (x, random) -> {
                    double away = Math.abs(x[0] - 3.3);
                    return Map.of("cost", away, "late", 2 + away + random.nextGaussian());
                  },
                  "cost",
                  Parameter.of("x", 3.3, 0, 10))
              .subjectTo("late <= 1")
              .seed(seed)
              .run(200);
      assertThat(best.isFeasible()).isFalse();
      assertThat(best.point()).containsExactly(3.3);
    }
  }
}
