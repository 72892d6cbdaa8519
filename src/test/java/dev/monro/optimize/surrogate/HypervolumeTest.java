package dev.monro.optimize.surrogate;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.math.Vectors;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.testing.Fronts;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.api.Test;

class HypervolumeTest {
  @Property(seed = "1", tries = 30)
  void thePointThatItPicksAddsAboutTheMostVolume(
      @ForAll long seed, @ForAll @IntRange(min = 2, max = 3) int size) {
    RandomStream random = StreamAddress.of(seed).open();
    List<double[]> front =
        Stream.generate(() -> Vectors.of(size, i -> random.nextDouble()))
            .map(own -> Vectors.times(1 / Vectors.length(own), own))
            .limit(12)
            .toList();
    double[] reference =
        Vectors.of(
            size,
            i -> {
              DoubleSummaryStatistics span =
                  front.stream().mapToDouble(own -> own[i]).summaryStatistics();
              return span.getMax() + 0.1 * (span.getMax() - span.getMin());
            });
    List<double[]> picked = new Hypervolume(front).addBest(front, own -> own, 2);
    double most =
        front.stream()
            .mapToDouble(own -> Fronts.volume(List.of(picked.get(0), own), reference, size - 1))
            .max()
            .orElseThrow();
    assertThat(Fronts.volume(picked, reference, size - 1)).isGreaterThan(0.97 * most);
  }

  @Test
  void aFrontKeepsWhatNothingBeatsAndTheFirstOfEquals() {
    List<double[]> all =
        List.of(
            new double[] {2, 2},
            new double[] {1, 3},
            new double[] {2, 1},
            new double[] {1, 3},
            new double[] {1, 4});
    assertThat(Hypervolume.front(List.of(0, 1, 2, 3, 4), all::get)).containsExactly(1, 2);
  }
}
