package dev.monro.random;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.monro.math.Vectors;
import java.math.BigInteger;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.inference.ChiSquareTest;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.apache.commons.rng.core.source64.XoShiRo256PlusPlus;
import org.junit.jupiter.api.Test;

class StreamsTest {
  @Test
  void theGeneratorIsXoshiro256PlusPlus() {
    var reference = new XoShiRo256PlusPlus(1, 2, 3, 4);
    RandomStream ours = new RandomStream(1, 2, 3, 4);
    for (int i = 0; i < 1000; i++) {
      assertThat(ours.nextLong()).isEqualTo(reference.nextLong());
    }
  }

  @Test
  void differentPathsGiveDifferentStreams() {
    Set<Long> firsts = new HashSet<>();
    for (int a = 0; a < 200; a++) {
      for (int b = 0; b < 200; b++) {
        firsts.add(StreamAddress.of(1).child(a).child(b).open().nextLong());
      }
    }
    assertThat(firsts)
        .hasSize(40_000)
        .contains(StreamAddress.of(1).child(7).child(9).open().nextLong());
  }

  @Property(seed = "1", tries = 200)
  void theTwinKernelsGiveTheSameBits(
      @ForAll long seed, @ForAll @IntRange(min = 1, max = 300) int count) {
    double[][] drawn = new double[4][BulkVariates.padded(count)];
    for (InstructionSet kernel : InstructionSet.values()) {
      BulkVariates variates = new BulkVariates(StreamAddress.of(seed), count, kernel);
      variates.normals(drawn[kernel == InstructionSet.VECTOR ? 0 : 2]);
      variates.exponentials(drawn[kernel == InstructionSet.VECTOR ? 1 : 3]);
    }
    assertThat(drawn[0]).isEqualTo(drawn[2]);
    assertThat(drawn[1]).isEqualTo(drawn[3]);
  }

  @Property(seed = "1")
  void thePolynomialsMatchTheLibrary(@ForAll long seed) {
    long bits = RandomStream.mix(seed);
    double t = ElementaryFunctions.halfTurn(bits);
    assertThat(ElementaryFunctions.exponential(bits))
        .isCloseTo(-Math.log1p(-(bits >>> 12) * 0x1p-52), within(1e-14));
    assertThat(ElementaryFunctions.sinPi(t)).isCloseTo(Math.sin(Math.PI * t), within(1e-14));
    assertThat(ElementaryFunctions.cosPi(t)).isCloseTo(Math.cos(Math.PI * t), within(1e-14));
  }

  /** Four Kolmogorov-Smirnov tests, each with a false-alarm rate of 1e-3. */
  @Test
  void variatesFollowTheirLaws() {
    var test = new KolmogorovSmirnovTest();
    var normal = new NormalDistribution();
    var exponential = new ExponentialDistribution(1);
    double[] values = new double[1 << 18];
    BulkVariates variates =
        new BulkVariates(StreamAddress.of(5), values.length, InstructionSet.BEST);
    RandomStream single = StreamAddress.of(6).open();
    variates.normals(values);
    assertThat(test.kolmogorovSmirnovTest(normal, values)).isGreaterThan(1e-3);
    variates.exponentials(values);
    assertThat(test.kolmogorovSmirnovTest(exponential, values)).isGreaterThan(1e-3);
    assertThat(
            test.kolmogorovSmirnovTest(
                normal, Vectors.of(values.length, i -> single.nextGaussian())))
        .isGreaterThan(1e-3);
    assertThat(
            test.kolmogorovSmirnovTest(
                exponential, Vectors.of(values.length, i -> single.nextExponential())))
        .isGreaterThan(1e-3);
  }

  /**
   * Each pair of draws fills a grid evenly. Over the 36 pairs, a false alarm has a chance of 1 in
   * 25,000.
   */
  @Test
  void forksAreIndependentOfEachOtherAndOfTheirParent() {
    RandomStream parent = StreamAddress.of(7).open();
    long[][][] grids = new long[9][9][256];
    for (int k = 0; k < 300_000; k++) {
      RandomStream twin = parent.copy();
      List<RandomStream> streams = List.of(twin, StreamForks.of(parent), StreamForks.of(parent));
      int[] draws = IntStream.range(0, 9).map(i -> streams.get(i / 3).nextInt(16)).toArray();
      parent.nextLong();
      for (int i = 0; i < 9; i++) {
        for (int j = 0; j < i; j++) {
          grids[i][j][16 * draws[i] + draws[j]]++;
        }
      }
    }
    for (int i = 0; i < 9; i++) {
      for (int j = 0; j < i; j++) {
        assertThat(new ChiSquareTest().chiSquareTest(Vectors.of(256, cell -> 1), grids[i][j]))
            .isGreaterThan(1e-6);
      }
    }
  }

  @Property(seed = "1", tries = 300)
  void aBoundedDrawIsOneDrawScaled(@ForAll long seed, @ForAll long origin, @ForAll long bound) {
    RandomStream random = StreamAddress.of(seed).open();
    RandomStream twin = random.copy();
    if (origin >= bound) {
      assertThatThrownBy(() -> random.nextLong(origin, bound))
          .isInstanceOf(IllegalArgumentException.class);
      return;
    }
    BigInteger range = BigInteger.valueOf(bound).subtract(BigInteger.valueOf(origin));
    assertThat(random.nextLong(origin, bound))
        .isEqualTo(
            origin
                + new BigInteger(Long.toUnsignedString(twin.nextLong()))
                    .multiply(range)
                    .shiftRight(64)
                    .longValue());
    assertThat(random.nextDouble(-1, 3)).isEqualTo(4 * twin.nextDouble() - 1);
  }
}
