package dev.monro.optimize.surrogate;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.math.Vectors;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class GaussianProcessTest {
  private static final List<double[]> GRID =
      IntStream.range(0, 40).mapToObj(k -> new double[] {k / 39.0}).toList();

  private static double wave(double[] x) {
    return Math.sin(7 * x[0]);
  }

  @Test
  void withoutNoiseItInterpolatesAndDoubtsOnlyWhatIsFar() {
    GaussianProcess process =
        GaussianProcess.fit(
            GRID, new long[40], GRID.stream().mapToDouble(GaussianProcessTest::wave).toArray());
    assertThat(process.mean(new double[] {0.37})).isCloseTo(Math.sin(2.59), within(0.005));
    assertThat(process.deviation(new double[] {0.37})).isLessThan(0.02);
    assertThat(process.deviation(new double[] {3})).isGreaterThan(0.5);
    assertThat(process.isNoisy()).isFalse();
  }

  @Property(seed = "1", tries = 20)
  void itIsNearerToTheMeanThanItsNoisyReadingsAre(@ForAll long seed) {
    RandomStream random = StreamAddress.of(seed).open();
    GaussianProcess process =
        GaussianProcess.fit(
            GRID,
            new long[40],
            GRID.stream().mapToDouble(x -> random.nextGaussian(wave(x), 0.3)).toArray());
    assertThat(
            GRID.stream()
                .mapToDouble(x -> Math.pow(process.mean(x) - wave(x), 2))
                .average()
                .orElseThrow())
        .isLessThan(0.6 * 0.3 * 0.3);
  }

  @Test
  void aSeedsLevelIsNoPartOfTheShape() {
    long[] seeds = LongStream.range(0, 40).map(k -> k % 4).toArray();
    GaussianProcess process =
        GaussianProcess.fit(GRID, seeds, Vectors.of(40, k -> wave(GRID.get(k)) + 5.0 * (k % 4)));
    assertThat(process.mean(GRID.get(11)) - process.mean(GRID.get(24)))
        .isCloseTo(wave(GRID.get(11)) - wave(GRID.get(24)), within(0.05));
  }
}
