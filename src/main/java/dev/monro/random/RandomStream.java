package dev.monro.random;

import java.util.random.RandomGenerator;

/**
 * A stream of xoshiro256++ (Blackman and Vigna, "Scrambled Linear Pseudorandom Number Generators").
 *
 * <p>The methods declared here give the same bits on every JDK and use a fixed count of draws,
 * which keeps common random numbers in step. A stream belongs to one thread.
 */
public final class RandomStream implements RandomGenerator {
  private long s0;
  private long s1;
  private long s2;
  private long s3;

  RandomStream(long s0, long s1, long s2, long s3) {
    this.s0 = s0;
    this.s1 = s1;
    this.s2 = s2;
    this.s3 = s3;
  }

  @Override
  public long nextLong() {
    long result = Long.rotateLeft(s0 + s3, 23) + s0;
    long shifted = s1 << 17;
    s2 ^= s0;
    s3 ^= s1;
    s1 ^= s2;
    s0 ^= s3;
    s2 ^= shifted;
    s3 = Long.rotateLeft(s3, 45);
    return result;
  }

  /** Returns an independent stream, seeded from this one. */
  public RandomStream split() {
    return new RandomStream(mix(nextLong()), mix(nextLong()), mix(nextLong()), mix(nextLong()));
  }

  /** The output function of SplitMix64, a bijection. */
  static long mix(long bits) {
    long z = (bits ^ (bits >>> 30)) * 0xbf58476d1ce4e5b9L;
    z = (z ^ (z >>> 27)) * 0x94d049bb133111ebL;
    return z ^ (z >>> 31);
  }

  /**
   * An odd multiplier permutes the states, and its carries put the new one at an unrelated place in
   * the generator's cycle.
   */
  RandomStream fork() {
    RandomStream fork =
        new RandomStream(
            s0 * StreamAddress.GOLDEN,
            s1 * StreamAddress.GOLDEN,
            s2 * StreamAddress.GOLDEN,
            s3 * StreamAddress.GOLDEN);
    nextLong();
    return fork;
  }

  /** Returns a stream that will give the same numbers as this one. */
  public RandomStream copy() {
    return new RandomStream(s0, s1, s2, s3);
  }

  @Override
  public double nextDouble() {
    return (nextLong() >>> 11) * 0x1.0p-53;
  }

  @Override
  public double nextDouble(double bound) {
    return nextDouble(0, bound);
  }

  @Override
  public double nextDouble(double origin, double bound) {
    if (!(origin < bound && Double.isFinite(bound - origin))) {
      throw emptyRange(origin, bound);
    }
    return Math.min(Math.nextDown(bound), origin + (bound - origin) * nextDouble());
  }

  @Override
  public boolean nextBoolean() {
    return nextLong() < 0;
  }

  @Override
  public int nextInt() {
    return (int) (nextLong() >>> 32);
  }

  @Override
  public int nextInt(int bound) {
    return (int) nextLong(0, bound);
  }

  @Override
  public int nextInt(int origin, int bound) {
    return (int) nextLong(origin, bound);
  }

  @Override
  public long nextLong(long bound) {
    return nextLong(0, bound);
  }

  /** Scales one draw and rejects none, so the bias is the size of the range over 2^64. */
  @Override
  public long nextLong(long origin, long bound) {
    if (origin >= bound) {
      throw emptyRange(origin, bound);
    }
    long bits = nextLong();
    long range = bound - origin;
    // The high half of the product of the two, taken as unsigned.
    return origin
        + Math.multiplyHigh(bits, range)
        + ((bits >> 63) & range)
        + ((range >> 63) & bits);
  }

  private static IllegalArgumentException emptyRange(Number origin, Number bound) {
    return new IllegalArgumentException(
        "the range from " + origin + " to " + bound + " must be finite and not empty");
  }

  @Override
  public double nextExponential() {
    return ElementaryFunctions.exponential(nextLong());
  }

  @Override
  public double nextGaussian() {
    double radius = Math.sqrt(2 * nextExponential());
    return radius * ElementaryFunctions.sinPi(ElementaryFunctions.halfTurn(nextLong()));
  }

  @Override
  public double nextGaussian(double mean, double deviation) {
    return mean + deviation * nextGaussian();
  }
}
