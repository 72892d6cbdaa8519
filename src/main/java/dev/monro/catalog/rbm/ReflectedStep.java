package dev.monro.catalog.rbm;

import dev.monro.math.StandardNormal;

/**
 * One step of Brownian motion reflected at zero, whose free increment is normal with mean {@code
 * drift} and standard deviation {@code spread} (Harrison, "Brownian Models of Performance and
 * Control").
 *
 * <p>In units of the spread, from y to x with drift m, the density is phi(a) (1 + exp(-2xy)) - 2m
 * exp(2mx) Phi(-b), where a = x - y - m and b = x + y + m. Its factors overflow long before it
 * does, so the largest is taken out.
 */
record ReflectedStep(double drift, double spread) {
  /** Below this drift, in spreads, the closed form of the mean cancels. */
  private static final double SMALL_DRIFT = 1e-4;

  /** The density as exp(exponent) times a factor, and that factor's derivative by the drift. */
  private record Density(double exponent, double factor, double derivative) {}

  private Density density(double from, double to) {
    double x = to / spread;
    double y = from / spread;
    double m = drift / spread;
    double a = x - y - m;
    double b = x + y + m;
    double exponent = b > 0 ? -a * a / 2 : 2 * m * x;
    double direct = b > 0 ? 1 : StrictMath.exp(2 * x * y - b * b / 2);
    if (Double.isInfinite(direct)) {
      return new Density(-a * a / 2, 1, a);
    }
    double mirrored = direct * StrictMath.exp(-2 * x * y);
    double tail =
        b > 0
            ? mirrored * StandardNormal.millsRatio(b)
            : StandardNormal.ROOT_TWO_PI * StandardNormal.cumulative(-b);
    return new Density(
        exponent,
        direct + mirrored - 2 * m * tail,
        a * (direct + mirrored) - 2 * tail - 2 * m * (2 * x * tail - mirrored));
  }

  double logDensity(double from, double to) {
    Density density = density(from, to);
    return density.exponent()
        + StrictMath.log(density.factor() / (StandardNormal.ROOT_TWO_PI * spread));
  }

  /** Returns the derivative of the log density by the drift. */
  double score(double from, double to) {
    Density density = density(from, to);
    return density.derivative() / density.factor() / spread;
  }

  /** Returns the probability of ending at or below {@code to}. */
  double cumulative(double from, double to) {
    double x = to / spread;
    double y = from / spread;
    double m = drift / spread;
    double a = x - y - m;
    double b = x + y + m;
    return StandardNormal.cumulative(a)
        - (b > 0
            ? StandardNormal.density(a) * StrictMath.exp(-2 * x * y) * StandardNormal.millsRatio(b)
            : StrictMath.exp(2 * m * x) * StandardNormal.cumulative(-b));
  }

  double mean(double from) {
    if (spread == 0) {
      return Math.max(0, from + drift);
    }
    double y = from / spread;
    double m = drift / spread;
    if (Math.abs(m) >= SMALL_DRIFT) {
      return spread * mean(y, m);
    }
    double share = (m + SMALL_DRIFT) / (2 * SMALL_DRIFT);
    return spread * (share * mean(y, SMALL_DRIFT) + (1 - share) * mean(y, -SMALL_DRIFT));
  }

  private static double mean(double y, double m) {
    double a = y + m;
    double reflected =
        m > y
            ? StrictMath.exp(-2 * m * y) * StandardNormal.cumulative(m - y)
            : StandardNormal.density(a) * StandardNormal.millsRatio(y - m);
    return a * StandardNormal.cumulative(a)
        + StandardNormal.density(a)
        + (reflected - StandardNormal.cumulative(-a)) / (2 * m);
  }
}
