package dev.monro.catalog.rbm;

import dev.monro.math.Normal;

/**
 * One step of Brownian motion reflected at zero, whose free increment is normal with mean {@code
 * drift} and standard deviation {@code spread} (Harrison, "Brownian Models of Performance and
 * Control").
 *
 * <p>In units of the spread, from y to x with drift m, the density is phi(a) (1 + exp(-2xy)) - 2m
 * exp(2mx) Phi(-b), where a = x - y - m and b = x + y + m. Its factors overflow long before it
 * does, so the largest is taken out.
 */
record Transition(double drift, double spread) {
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
        b > 0 ? mirrored * Normal.millsRatio(b) : Normal.ROOT_TWO_PI * Normal.cumulative(-b);
    return new Density(
        exponent,
        direct + mirrored - 2 * m * tail,
        a * (direct + mirrored) - 2 * tail - 2 * m * (2 * x * tail - mirrored));
  }

  double logDensity(double from, double to) {
    Density density = density(from, to);
    return density.exponent() + StrictMath.log(density.factor() / (Normal.ROOT_TWO_PI * spread));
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
    return Normal.cumulative(a)
        - (b > 0
            ? Normal.density(a) * StrictMath.exp(-2 * x * y) * Normal.millsRatio(b)
            : StrictMath.exp(2 * m * x) * Normal.cumulative(-b));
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
            ? StrictMath.exp(-2 * m * y) * Normal.cumulative(m - y)
            : Normal.density(a) * Normal.millsRatio(y - m);
    return a * Normal.cumulative(a)
        + Normal.density(a)
        + (reflected - Normal.cumulative(-a)) / (2 * m);
  }
}
