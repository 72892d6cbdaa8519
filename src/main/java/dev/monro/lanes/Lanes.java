package dev.monro.lanes;

import dev.monro.random.InstructionSet;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.Arrays;

/**
 * Some paths side by side: a kernel, and the noise of their next step. It belongs to one thread.
 */
public final class Lanes {
  private static final KernelSelector TWINS = new KernelSelector(Lanes::exercise);

  public final LaneKernel kernel;
  private final int[] state = new int[4 * LaneKernel.INTERLEAVED];
  private final int[] bits;
  private final float[] sums = new float[2 * LaneKernel.INTERLEAVED];

  /** Prepares for at least so many paths, with noise from the address. */
  public Lanes(InstructionSet twin, int count, StreamAddress address) {
    this.kernel = LaneKernel.of(twin);
    this.bits = new int[padded(count)];
    RandomStream seeds = address.open();
    for (int i = 0; i < state.length; i += 2) {
      long seed = seeds.nextLong();
      state[i] = (int) seed;
      state[i + 1] = (int) (seed >>> 32);
    }
  }

  /** Returns the twin that is faster just now. */
  public static InstructionSet fastest() {
    return TWINS.fastest();
  }

  public static int padded(int count) {
    return (count + LaneKernel.WIDTH - 1) & -LaneKernel.WIDTH;
  }

  public float[] row() {
    return new float[bits.length];
  }

  public float[][] rows(int count) {
    return new float[count][bits.length];
  }

  public void exponentials(float[] out) {
    kernel.generate(state, bits);
    kernel.exponentials(bits, out, bits.length);
  }

  public void normals(float[] out) {
    kernel.generate(state, bits);
    kernel.exponentials(bits, out, bits.length / 2);
    kernel.rotate(bits, out);
  }

  /**
   * Puts the mean of the first {@code count} values, and their squared deviations, at a position.
   * It overwrites the other values.
   */
  public void summarize(float[] values, int count, int position, double[] means, double[] squares) {
    Arrays.fill(values, count, values.length, values[0]);
    kernel.sum(values, values[0], sums);
    double sum = 0;
    double square = 0;
    for (int i = 0; i < LaneKernel.INTERLEAVED; i++) {
      sum += sums[i];
      square += sums[LaneKernel.INTERLEAVED + i];
    }
    means[position] = values[0] + sum / count;
    squares[position] = Math.max(0, square - sum * sum / count);
  }

  private static void exercise(InstructionSet twin) {
    Lanes lanes = new Lanes(twin, 2 * LaneKernel.WIDTH, StreamAddress.of(0));
    LaneKernel.Step step = new LaneKernel.Step(-0.5f, 1, 2, 1);
    float[][] rows = lanes.rows(6);
    float[] factors = {1, 1, 1, 1};
    for (int k = 0; k < 10; k++) {
      lanes.normals(rows[0]);
      lanes.exponentials(rows[1]);
      lanes.kernel.advance(step, rows[0], rows[1], rows[2], rows[3]);
      lanes.kernel.advanceWithSlopes(step, rows[0], rows[1], rows[2], rows[3], rows[4]);
      lanes.kernel.backpropagate(1, rows[4], rows[5], rows[3]);
      lanes.kernel.clamp(rows[0], -1, 1, 1, 1, rows[1], rows[3]);
      lanes.kernel.keepWithin(rows[0], -1, 1, rows[5]);
      lanes.kernel.sum(rows[3], 0, lanes.sums);
      lanes.kernel.combine(0, factors, rows, factors.length, rows[4]);
    }
  }
}
