package dev.monro.stats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.monro.math.Decay;
import dev.monro.math.ExactMoments;
import dev.monro.math.Moments;
import dev.monro.math.PartialMoments;
import dev.monro.math.Vectors;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.DoubleRange;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.Scale;
import org.apache.commons.math3.stat.StatUtils;
import org.junit.jupiter.api.Test;

class StatisticsTest {
  @Property(seed = "1", tries = 200)
  void mergedPartsEqualTheWhole(@ForAll long seed, @ForAll @IntRange(min = 1, max = 49) int cut) {
    RandomStream random = StreamAddress.of(seed).open();
    double[] values = Vectors.of(50, i -> 1e6 + random.nextGaussian());
    Moments merged =
        Moments.of(cut, values).merge(Moments.of(50 - cut, Arrays.copyOfRange(values, cut, 50)));
    assertThat(merged.mean(0)).isCloseTo(StatUtils.mean(values), within(1e-8));
    assertThat(merged.variance(0)).isCloseTo(StatUtils.variance(values), within(1e-8));
  }

  @Test
  void quantilesAndIntervalsFollowTheTextbook() {
    Sample sample = new Sample(DoubleStream.of(4, Double.NaN, 1, 3, 2, 5));
    assertThat(sample.quantile(0.1)).isCloseTo(1.4, within(1e-12));
    assertThat(sample.estimate().margin(1)).isCloseTo(2.776445 * Math.sqrt(0.5), within(1e-5));
  }

  @Property(seed = "1", tries = 100)
  void exactSumsHaveTheSameBitsInAnyOrderAndGrouping(@ForAll long seed) {
    RandomStream random = StreamAddress.of(seed).open();
    List<Double> values = new ArrayList<>(List.of(0.0, 1e12, -1e12, Double.MIN_VALUE));
    IntStream.range(0, 40)
        .forEach(i -> values.add(Math.scalb(random.nextGaussian(), random.nextInt(30))));
    ExactMoments whole = new ExactMoments();
    values.forEach(whole::add);
    Collections.shuffle(values, new java.util.Random(seed));
    List<ExactMoments> parts = Stream.generate(ExactMoments::new).limit(5).toList();
    values.forEach(value -> parts.get(random.nextInt(5)).add(value));
    ExactMoments merged = new ExactMoments();
    parts.forEach(merged::merge);
    BigDecimal sum = values.stream().map(BigDecimal::new).reduce(BigDecimal.ZERO, BigDecimal::add);
    assertThat(merged.mean())
        .isEqualTo(whole.mean())
        .isEqualTo(sum.divide(BigDecimal.valueOf(44), MathContext.DECIMAL128).doubleValue());
    assertThat(merged.standardError())
        .isEqualTo(whole.standardError())
        .isCloseTo(
            Math.sqrt(StatUtils.variance(values.stream().mapToDouble(x -> x).toArray()) / 44),
            within(1e-3));
  }

  @Property(seed = "1", tries = 50)
  void numberedPartsMergeToTheSameBitsHoweverTheyAreShared(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 300) int count) {
    RandomStream random = StreamAddress.of(seed).open();
    PartialMoments alone = new PartialMoments();
    List<PartialMoments> shares = Stream.generate(PartialMoments::new).limit(4).toList();
    for (int part = 0; part < count; part++) {
      Moments moments = Moments.single(random.nextGaussian());
      alone.add(part, moments);
      shares.get(random.nextInt(4)).add(part, moments);
    }
    PartialMoments merged = new PartialMoments();
    shares.forEach(merged::merge);
    assertThat(merged.whole()).usingRecursiveComparison().isEqualTo(alone.whole());
    assertThat(merged.whole().count()).isEqualTo(count);
  }

  @Test
  void forZerosAndOnesTheIntervalIsNearClopperAndPearsons() {
    assertThat(MeanInterval.of(Vectors.of(40, k -> k < 4 ? 1 : 0), 0, 1).high())
        .isCloseTo(0.2366, within(0.005));
    assertThat(MeanInterval.of(new double[40], 0, 1).high())
        .isCloseTo(1 - Math.pow(0.025, 1 / 40.0), within(0.005));
  }

  @Property(seed = "21")
  void decayIsTheExponential(@ForAll @DoubleRange(min = 0, max = 70) @Scale(9) double t) {
    assertThat(Decay.of(t)).isCloseTo(Math.exp(-t), within(5e-16 * Math.exp(-t) + 1e-27));
  }
}
