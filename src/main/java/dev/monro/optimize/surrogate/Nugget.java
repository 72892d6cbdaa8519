package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.optimize.Reading;
import java.util.List;
import java.util.function.IntToDoubleFunction;

/**
 * The noise between two points that all but coincide, on one seed. It is all of the noise if the
 * simulator ignores its seed, and none if each seed gives a smooth function. Unlike a fit's
 * residuals, it has no lack of fit in it, so it alone says whether a wider region would help.
 */
final class Nugget {
  private double squares;

  /**
   * The same as shares of the fit's noise at the time, which still hold after the region has
   * shrunk.
   */
  private double shares;

  private double count;

  /** Takes a batch's readings, with a fit of their values. */
  void add(List<Reading> batch, double[] values, Window window, LocalFit fit) {
    squares *= Tuning.MEMORY;
    shares *= Tuning.MEMORY;
    count *= Tuning.MEMORY;
    IntToDoubleFunction residual = k -> values[k] - fit.at(window.unit(batch.get(k).point()));
    for (int k = 1, centre = 0; k + 1 < batch.size(); k++) {
      centre = batch.get(k).seed() == batch.get(centre).seed() ? centre : k;
      // A seed begins with the centre, and a near point stands just before the one towards which it
      // lies.
      double[] origin = window.unit(batch.get(centre).point());
      double share =
          Vectors.distance(window.unit(batch.get(k).point()), origin)
              / Vectors.distance(window.unit(batch.get(k + 1).point()), origin);
      if (batch.get(k + 1).seed() == batch.get(centre).seed()
          && share > 0
          && share < 1.5 * Tuning.NEAR) {
        double difference =
            residual.applyAsDouble(k)
                - (1 - share) * residual.applyAsDouble(centre)
                - share * residual.applyAsDouble(k + 1);
        double square = difference * difference / (1 + (1 - share) * (1 - share) + share * share);
        if (!Double.isNaN(square)) {
          squares += square;
          shares += square / (fit.noise() * fit.noise() + Double.MIN_NORMAL);
          count++;
        }
      }
    }
  }

  /** Returns its standard deviation, which until it has been seen is that of a fit's residuals. */
  double size(LocalFit fit) {
    return count < 0.5
        ? fit.noise()
        : Math.min(
            fit.noise() * Math.min(1, Math.sqrt(shares / count)), Math.sqrt(squares / count));
  }

  /**
   * Returns whether the noise falls in step with the distance, so that a region's size makes no
   * difference to it.
   */
  boolean vanishes(LocalFit fit) {
    return count > 1.5 && size(fit) < Tuning.SMOOTH * fit.noise();
  }
}
