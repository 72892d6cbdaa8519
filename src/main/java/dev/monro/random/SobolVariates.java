package dev.monro.random;

import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.random.SobolSequenceGenerator;
import org.apache.commons.math3.special.Erf;

/**
 * Normals and exponentials in bulk from Sobol points under a random digital shift, which makes each
 * point uniform while together they stay evenly spread. Each call takes the next dimensions; past
 * the last, points are independent. Internal.
 */
public final class SobolVariates implements Variates {
  public static final int MOST_BITS = 20;
  private static final int DIMENSIONS = 999;
  private static final int TABLED_BITS = 8;

  /** For each dimension, the vectors whose sums are its points; and its first points. */
  private static final long[][] DIRECTIONS = directions();

  private static final long[][] FIRST =
      Arrays.stream(DIRECTIONS)
          .map(
              own ->
                  IntStream.range(0, 1 << TABLED_BITS)
                      .mapToLong(number -> point(own, number))
                      .toArray())
          .toArray(long[][]::new);
  private final VariateKernel lanes;
  private final long[] bits;
  private final double[] logs;
  private RandomStream shifts = StreamAddress.of(0).open();
  private RandomStream rest = shifts;
  private int dimension;
  private int part;

  /** Prepares to fill arrays whose length is a power of two, from 16 to 256. */
  public SobolVariates(int length, InstructionSet kernel) {
    this.lanes = kernel.variates();
    this.bits = new long[length];
    this.logs = new double[length];
  }

  private static long[][] directions() {
    SobolSequenceGenerator sequence = new SobolSequenceGenerator(DIMENSIONS);
    long[][] found = new long[DIMENSIONS][MOST_BITS];
    for (int bit = 0; bit < MOST_BITS; bit++) {
      double[] point = sequence.skipTo(1 << bit);
      for (int i = 0; i < DIMENSIONS; i++) {
        found[i][bit] = ((long) (point[i] * 0x1p52)) << 12;
      }
    }
    return found;
  }

  private static long point(long[] directions, int number) {
    long sum = 0;
    for (int left = number; left != 0; left &= left - 1) {
      sum ^= directions[Integer.numberOfTrailingZeros(left)];
    }
    return sum;
  }

  /**
   * Begins a part of the point set that the address shifts. Parts 0 to 2^k - 1 together are a whole
   * net.
   */
  public void moveTo(StreamAddress address, int number) {
    shifts = address.open();
    rest = address.child(number).open();
    dimension = 0;
    part = number;
  }

  /** Writes the next coordinate of this part's points. */
  private void fill() {
    if (dimension >= DIMENSIONS) {
      Arrays.setAll(bits, i -> rest.nextLong());
      return;
    }
    long shift = shifts.nextLong() ^ point(DIRECTIONS[dimension], part * bits.length);
    long[] first = FIRST[dimension++];
    lanes.shift(first, shift, bits);
  }

  @Override
  public void exponentials(double[] out) {
    fill();
    lanes.exponentials(bits, out, bits.length);
  }

  /**
   * Inverts the normal law, which keeps the points' evenness better than the Box-Muller transform.
   */
  @Override
  public void normals(double[] out) {
    fill();
    lanes.centre(bits, out);
    lanes.exponentials(bits, logs, bits.length);
    for (int tails = lanes.invert(logs, out); tails != 0; tails &= tails - 1) {
      int first = Integer.numberOfTrailingZeros(tails) * VariateKernel.COUNT;
      for (int i = first; i < first + VariateKernel.COUNT; i++) {
        if (logs[i] >= ElementaryFunctions.TAIL) {
          out[i] = ElementaryFunctions.ROOT_TWO * Erf.erfInv(out[i]);
        }
      }
    }
  }
}
