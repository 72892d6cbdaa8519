package dev.monro.optimize.surrogate;

/**
 * A slowly changing quantity, followed by a scalar Kalman filter that starts again when a
 * measurement contradicts it.
 */
final class Pooled {
  private double mean;
  private double variance = Double.POSITIVE_INFINITY;

  /**
   * Takes a measurement, its variance, and the share by which the quantity may have changed since
   * the last.
   */
  void update(double measured, double noise, double drift) {
    double prior = variance + drift * drift * Math.max(mean * mean, measured * measured);
    if (Double.isInfinite(prior) || (measured - mean) * (measured - mean) >= 9 * (prior + noise)) {
      mean = measured;
      variance = noise;
    } else {
      mean += prior / (prior + noise) * (measured - mean);
      variance = prior * noise / (prior + noise);
    }
  }

  void forget() {
    variance = Double.POSITIVE_INFINITY;
  }

  double mean() {
    return mean;
  }

  double error() {
    return Math.sqrt(variance);
  }
}
