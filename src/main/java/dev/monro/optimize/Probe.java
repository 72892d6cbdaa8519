package dev.monro.optimize;

import dev.monro.random.StreamAddress;
import java.io.Serializable;

/** A request for an observation. The same seed at two points asks for common random numbers. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Probe(double[] point, long seed) implements Serializable {
  /**
   * Returns the seed that an address stands for. It is below 2^31, which every language's
   * generators take.
   */
  public static long seedAt(StreamAddress address) {
    return address.open().nextLong() >>> 33;
  }

  /** Returns the same point with the k-th of a family of seeds, which begins with its own. */
  public Probe replicate(long k) {
    return k == 0 ? this : new Probe(point, seedAt(StreamAddress.of(seed).child(-k)));
  }
}
