package dev.monro.random;

/** Normals and exponentials in bulk, from eight interleaved xoshiro256++ generators. Internal. */
public final class BulkVariates implements Variates {

  private final VariateKernel lanes;
  private final long[] state = new long[4 * VariateKernel.COUNT];
  private final long[] bits;

  /** Prepares to fill arrays of {@code padded(count)} numbers from the stream at the address. */
  public BulkVariates(StreamAddress address, int count, InstructionSet kernel) {
    this.lanes = kernel.variates();
    this.bits = new long[padded(count)];
    moveTo(address);
  }

  /** Returns the array length that holds {@code count} numbers in whole pairs of vectors. */
  public static int padded(int count) {
    return (count + 2 * VariateKernel.COUNT - 1) & -(2 * VariateKernel.COUNT);
  }

  /** Returns the length of the arrays that are filled. */
  public int length() {
    return bits.length;
  }

  /** Starts again, on the stream at the address. */
  public void moveTo(StreamAddress address) {
    RandomStream seeds = address.open();
    for (int i = 0; i < state.length; i++) {
      state[i] = RandomStream.mix(seeds.nextLong());
    }
  }

  @Override
  public void exponentials(double[] out) {
    lanes.generate(state, bits, bits.length);
    lanes.exponentials(bits, out, bits.length);
  }

  @Override
  public void normals(double[] out) {
    lanes.generate(state, bits, bits.length);
    lanes.exponentials(bits, out, bits.length / 2);
    lanes.rotate(bits, out, bits.length / 2);
  }
}
