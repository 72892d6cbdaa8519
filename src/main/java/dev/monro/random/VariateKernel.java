package dev.monro.random;

/** The array operations behind {@link BulkVariates}; the two implementations agree bit for bit. */
interface VariateKernel {
  /**
   * The number of generators that are interleaved, whatever the width of the processor's vectors.
   */
  int COUNT = 8;

  /** Fills {@code bits[0, length)}; word w of generator g is {@code state[w * COUNT + g]}. */
  void generate(long[] state, long[] bits, int length);

  /** Turns {@code bits[0, length)} into standard exponentials. */
  void exponentials(long[] bits, double[] out, int length);

  /**
   * The Box-Muller transform. Takes exponentials in {@code out[0, pairs)} and angles in {@code
   * bits[pairs, 2 pairs)}, and leaves normals in {@code out[0, 2 pairs)}. The angle spans half a
   * circle; its lowest bit picks the half.
   */
  void rotate(long[] bits, double[] out, int pairs);

  /** Fills {@code bits} with the first of some points, each under a digital shift. */
  void shift(long[] points, long shift, long[] bits);

  /**
   * Turns bits into uniforms x on (-1, 1), and leaves the bits whose exponentials are -log(1 -
   * x^2).
   */
  void centre(long[] bits, double[] out);

  /**
   * Turns those uniforms into normals, given those exponentials. It leaves the ones in the tails as
   * they are, and returns a bit for each group of {@link #COUNT} that has any.
   */
  int invert(double[] logs, double[] out);
}
