package dev.monro.method;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;

/**
 * An estimate of a gradient, with the standard error of each coordinate and an estimate of the
 * objective.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record GradientEstimate(double value, double[] mean, double[] error) {
  /** Reads moments whose last coordinate is the objective. */
  public static GradientEstimate of(Moments moments) {
    int size = moments.dimension() - 1;
    return new GradientEstimate(
        moments.mean(size),
        Vectors.of(size, moments::mean),
        Vectors.of(size, moments::standardError));
  }

  public GradientEstimate times(double sign) {
    return new GradientEstimate(sign * value, Vectors.of(mean.length, i -> sign * mean[i]), error);
  }

  /** Returns the root mean square of a coordinate's estimate: its size and its noise together. */
  public double magnitude(int i) {
    return Double.isNaN(error[i]) ? Math.abs(mean[i]) : StrictMath.hypot(mean[i], error[i]);
  }
}
