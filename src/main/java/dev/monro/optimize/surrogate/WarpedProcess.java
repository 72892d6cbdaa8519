package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * A Gaussian process of a response, or of its logarithm where a few values tower over the rest, as
 * waits do (Snelson, Rasmussen and Ghahramani, "Warped Gaussian Processes").
 */
final class WarpedProcess {
  private final GaussianProcess process;

  /** The logarithm is of the distance from this; NaN if there is none. */
  private final double floor;

  /**
   * Takes also a process whose kernel to keep, or null to tune one. A failure counts as the worst
   * value.
   */
  WarpedProcess(
      List<double[]> places, long[] seeds, double[] values, @Nullable WarpedProcess earlier) {
    Sample sample = new Sample(Arrays.stream(values));
    double least = sample.quantile(0);
    double below = sample.quantile(0.5) - least;
    boolean towers = below > 0 && sample.quantile(1) - least > Tuning.PENALTY * below;
    floor =
        (earlier == null ? towers : below > 0 && !Double.isNaN(earlier.floor))
            ? least - below / 2
            : Double.NaN;
    double[] warped =
        Vectors.of(
            values.length,
            k -> {
              double value = Double.isNaN(values[k]) ? sample.quantile(1) : values[k];
              return Double.isNaN(floor) ? value : StrictMath.log(value - floor);
            });
    process =
        earlier == null
            ? GaussianProcess.fit(places, seeds, warped).refined()
            : earlier.process.on(places, seeds, warped);
  }

  /** Returns the prediction plus so many standard deviations. */
  double bound(double[] place, double deviations) {
    double value =
        process.mean(place) + (deviations == 0 ? 0 : deviations * process.deviation(place));
    return Double.isNaN(floor) ? value : floor + FastMath.exp(value);
  }
}
