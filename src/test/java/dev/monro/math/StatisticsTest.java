package dev.monro.math;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.Arrays;
import java.util.List;
import java.util.stream.DoubleStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  @Property(seed = "1", tries = 200)
  void mergedPartsEqualTheWhole(@ForAll long seed, @ForAll @IntRange(min = 1, max = 49) int cut) {
    RandomStream random = StreamAddress.of(seed).open();
    double[] values = Vectors.of(50, i -> 1e6 + random.nextGaussian());
    Moments merged =
        Moments.unpack(Moments.of(cut, values).pack())
            .merge(Moments.of(50 - cut, Arrays.copyOfRange(values, cut, 50)));
    assertThat(merged.mean(0)).isCloseTo(StatUtils.mean(values), within(1e-8));
    assertThat(merged.variance(0)).isCloseTo(StatUtils.variance(values), within(1e-8));
  }

  @Test
  void quantilesAndIntervalsFollowTheTextbook() {
    Sample sample = new Sample(DoubleStream.of(4, Double.NaN, 1, 3, 2, 5));
    assertThat(sample.quantile(0.1)).isCloseTo(1.4, within(1e-12));
    assertThat(sample.margin(1)).isCloseTo(2.776445 * Math.sqrt(0.5), within(1e-5));
  }

  @Test
  void comparisonsArePairedAndAdjustedForTheirNumber() {
    double[] wide = {10, 20, 30, 40, 50};
    PairedComparison contest =
        new PairedComparison(
            List.of(wide, new double[] {11, 22, 33, 44, 55}, new double[] {100}), 1);
    PairedComparison.Difference difference = contest.difference(1, 0);
    // Student's quantile for 4 degrees of freedom at 1 - 0.025 / 3.
    assertThat(difference.high()).isCloseTo(3 + 3.960786 * Math.sqrt(0.5), within(1e-4));
    assertThat(contest.difference(2, 0).mean()).isEqualTo(70);
    assertThat(List.of(contest.rival(0), contest.rival(1), contest.rival(2)))
        .containsExactly(1, 0, 0);
  }
}
