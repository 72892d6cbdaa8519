package dev.monro.stats;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;

/** Student's law. Screening asks for the same few quantiles millions of times, so they are kept. */
public final class StudentT {
  private static final int MOST_KEPT = 20_000;
  private static final Map<Key, Double> KEPT = new ConcurrentHashMap<>();

  private record Key(long degrees, double risk) {}

  private StudentT() {}

  /**
   * Returns the value that is exceeded with the given risk; infinite without a degree of freedom.
   */
  public static double upperQuantile(long degrees, double risk) {
    if (degrees < 1) {
      return Double.POSITIVE_INFINITY;
    }
    if (KEPT.size() > MOST_KEPT) {
      KEPT.clear();
    }
    return KEPT.computeIfAbsent(
        new Key(degrees, risk),
        key -> -new TDistribution(null, (double) degrees).inverseCumulativeProbability(risk));
  }
}
