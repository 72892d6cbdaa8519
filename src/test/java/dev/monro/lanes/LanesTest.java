package dev.monro.lanes;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.monro.math.Vectors;
import dev.monro.random.InstructionSet;
import dev.monro.random.StreamAddress;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.FloatRange;
import net.jqwik.api.constraints.IntRange;
import org.apache.commons.math3.distribution.ExponentialDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;
import org.apache.commons.math3.stat.inference.KolmogorovSmirnovTest;
import org.junit.jupiter.api.Test;

class LanesTest {
  private static float[][] everyLoop(
      InstructionSet twin, long seed, int count, float drift, float spread) {
    Lanes lanes = new Lanes(twin, count, StreamAddress.of(seed));
    LaneKernel.Step step = new LaneKernel.Step(drift, spread, 2 * spread * spread, 0.7f);
    float[][] rows = lanes.rows(9);
    rows[8] = new float[2 * LaneKernel.INTERLEAVED];
    for (int k = 0; k < 3; k++) {
      lanes.normals(rows[0]);
      lanes.exponentials(rows[1]);
      lanes.kernel.advance(step, rows[0], rows[1], rows[2], rows[3]);
      lanes.kernel.advanceWithSlopes(step, rows[0], rows[1], rows[2], rows[3], rows[4]);
      lanes.kernel.backpropagate(0.3f, rows[4], rows[5], rows[6]);
      lanes.kernel.clamp(rows[0], Float.NEGATIVE_INFINITY, 0.5f, 2, 3, rows[7], rows[3]);
      lanes.kernel.keepWithin(rows[0], -1, Float.POSITIVE_INFINITY, rows[5]);
      lanes.kernel.combine(drift, new float[] {0.1f, -2, 3}, rows, 3, rows[1]);
      lanes.kernel.sum(rows[3], drift, rows[8]);
    }
    return rows;
  }

  @Property(tries = 60, seed = "1")
  void theTwinsGiveTheSameBits(
      @ForAll long seed,
      @ForAll @IntRange(min = 1, max = 300) int count,
      @ForAll @FloatRange(min = -1000, max = 1000) float drift,
      @ForAll @FloatRange(max = 10) float spread) {
    assertThat(everyLoop(InstructionSet.BEST, seed, count, drift, spread))
        .isDeepEqualTo(everyLoop(InstructionSet.SCALAR, seed, count, drift, spread));
  }

  /** Each test has a false alarm in 1,000. */
  @Test
  void theVariatesHaveTheirLaws() {
    Lanes lanes = new Lanes(InstructionSet.SCALAR, 1 << 18, StreamAddress.of(1));
    float[] row = lanes.row();
    lanes.normals(row);
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(
                    new NormalDistribution(), Vectors.of(row.length, i -> row[i])))
        .isLessThan(1.95 / 512);
    assertThat(Vectors.mean(Vectors.of(row.length / 2, i -> row[i] * row[i + row.length / 2])))
        .isCloseTo(0, within(3.3 / 362));
    lanes.exponentials(row);
    assertThat(
            new KolmogorovSmirnovTest()
                .kolmogorovSmirnovStatistic(
                    new ExponentialDistribution(1), Vectors.of(row.length, i -> row[i])))
        .isLessThan(1.95 / 512);
  }

  @Property(tries = 200, seed = "2")
  void theLogarithmIsRightToSixDigits(@ForAll int bits) {
    float[] out = new float[1];
    new ScalarLaneKernel().exponentials(new int[] {bits}, out, 1);
    assertThat((double) out[0])
        .isCloseTo(-Math.log(1 - ((bits >>> 9) + 0.5) / (1 << 23)), withinPercentage(1e-4));
  }
}
