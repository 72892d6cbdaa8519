package dev.monro.optimize.surrogate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class LocalFitTest {
  private static final double[] CENTRE = {0, 0};

  /**
   * Fits 12 points on each seed of 3 + 2 x - y + x^2 + 1.5 x y + 2 y^2, in a region of radius 1.
   */
  private static LocalFit fit(long seed, double seedLevel, double noise) {
    RandomStream random = StreamAddress.of(seed).open();
    SearchSpace space =
        new SearchSpace(
            new SimulationProblem(
                (x, any) -> 0, List.of(Parameter.of("x", 0), Parameter.of("y", 0)), Goal.MINIMIZE));
    List<Reading> readings = new ArrayList<>();
    for (int block = 0; block < 20; block++) {
      double level = 3 + seedLevel * random.nextGaussian();
      for (int k = 0; k < 12; k++) {
        double x = random.nextDouble(-0.8, 0.8);
        double y = random.nextDouble(-0.8, 0.8);
        readings.add(
            new Reading(
                new double[] {x, y},
                block,
                1,
                new double[] {
                  level
                      + 2 * x
                      - y
                      + x * x
                      + 1.5 * x * y
                      + 2 * y * y
                      + noise * random.nextGaussian()
                }));
      }
    }
    Window window =
        new Window(
            readings,
            space,
            Region.of(new double[] {1, 1}, space, CENTRE),
            CENTRE,
            new QuadraticTerms(2, true),
            false);
    return new LocalFit(
        window, window.readings.stream().mapToDouble(reading -> reading.values()[0]).toArray());
  }

  @Property(seed = "1", tries = 20)
  void aQuadraticIsRecoveredHoweverTheSeedsLevelsDiffer(@ForAll long seed) {
    LocalFit fit = fit(seed, 1, 0.001);
    assertThat(fit.slope()).containsExactly(new double[] {2, -1}, within(0.01));
    assertThat(fit.hessian().data).containsExactly(new double[] {2, 1.5, 1.5, 4}, within(0.02));
  }

  @Test
  void itsErrorsAreAsLargeAsItSays() {
    List<LocalFit> fits = IntStream.range(0, 100).mapToObj(seed -> fit(seed, 1, 0.5)).toList();
    assertThat(fits.stream().mapToDouble(LocalFit::noise).average().orElseThrow())
        .isCloseTo(0.5, within(0.03));
    assertThat(
            fits.stream()
                .map(fit -> fit.near(CENTRE))
                .filter(level -> Math.abs(level.mean() - 3) < 2.1 * level.standardError())
                .count())
        .isBetween(88L, 99L);
  }
}
