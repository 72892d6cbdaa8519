package dev.monro.random;

import static dev.monro.random.RandomStream.mix;

import java.io.Serializable;
import java.util.HexFormat;
import org.jspecify.annotations.Nullable;

/**
 * The name of a random stream: a path such as seed, replication, purpose, iteration, block, hashed
 * to 128 bits. The same path gives the same numbers on any machine, whatever else has been drawn,
 * and different paths give independent ones.
 */
public final class StreamAddress implements Serializable {
  private static final long serialVersionUID = 1;
  static final long GOLDEN = 0x9e3779b97f4a7c15L;

  private final long high;
  private final long low;

  private StreamAddress(long high, long low) {
    this.high = high;
    this.low = low;
  }

  /** Returns the root of all the streams of one seed. */
  public static StreamAddress of(long seed) {
    return new StreamAddress(0x6a09e667f3bcc908L, 0xbb67ae8584caa73bL).child(seed);
  }

  /** Returns the address one level down. Children of one address never coincide. */
  public StreamAddress child(long index) {
    // Three Feistel rounds: a bijection of the 128 bits for each index.
    long left = high ^ mix(low + (index + 1) * GOLDEN);
    long right = low ^ mix(left + GOLDEN);
    return new StreamAddress(left ^ mix(right - GOLDEN), right);
  }

  /** Returns a new stream, positioned at its first number. */
  public RandomStream open() {
    return new RandomStream(
        mix(high + GOLDEN),
        mix(low + GOLDEN),
        mix(high + GOLDEN + GOLDEN),
        mix(low + GOLDEN + GOLDEN));
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof StreamAddress that && high == that.high && low == that.low;
  }

  @Override
  public int hashCode() {
    return Long.hashCode(high ^ low);
  }

  @Override
  public String toString() {
    return HexFormat.of().toHexDigits(high) + HexFormat.of().toHexDigits(low);
  }
}
