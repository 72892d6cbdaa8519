package dev.monro.stats;

import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.commons.math3.distribution.TDistribution;

/** Student's law. Screening asks for the same few quantiles millions of times, so they are kept. */
public final class StudentT {
  private static final int MOST_KEPT = 20_000;
  private static final Map<Key, Double> KEPT = new ConcurrentHashMap<>();

  private record Key(long degrees, double probability) {}

  private StudentT() {}

  /**
   * Returns the value that is exceeded with the given risk; infinite without a degree of freedom.
   */
  public static double upperQuantile(long degrees, double risk) {
    return degrees < 1 ? Double.POSITIVE_INFINITY : -quantile(degrees, risk);
  }

  /**
   * Returns the inverse of the distribution function. The two tails differ in their last digits.
   */
  static double quantile(long degrees, double probability) {
    if (KEPT.size() > MOST_KEPT) {
      KEPT.clear();
    }
    return KEPT.computeIfAbsent(
        new Key(degrees, probability),
        key -> new TDistribution(null, (double) degrees).inverseCumulativeProbability(probability));
  }
}
