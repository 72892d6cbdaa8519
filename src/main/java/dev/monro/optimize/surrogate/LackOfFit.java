package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * The classical test of lack of fit. Seeds that observed the same points show the pure error, and
 * whatever more the model leaves unexplained is its own fault. It is tested where a seed's own
 * slope adds no noise.
 *
 * @param pureError its standard deviation over all contrasts; NaN if no two seeds share their
 *     points
 * @param size the standard deviation of the lack of fit
 * @param errors by how many standard errors the log of the F ratio is above 0
 */
record LackOfFit(double pureError, double size, double errors) {
  /**
   * Takes each reading's residual, and the fit's sums of squares and degrees of freedom: for the
   * slopes, then for the rest.
   */
  static LackOfFit of(Window window, double[] residuals, double[] squares, double[] freedoms) {
    double[] pure = new double[2];
    double[] pureFreedom = new double[2];
    for (int b = 1; b < window.blocks.size(); b++) {
      SeedBlock one = window.blocks.get(b - 1);
      SeedBlock other = window.blocks.get(b);
      if (one.members.length > 1
          && one.members.length == other.members.length
          && IntStream.range(0, one.members.length)
              .allMatch(
                  k ->
                      Arrays.equals(
                          window.readings.get(one.members[k]).point(),
                          window.readings.get(other.members[k]).point()))) {
        SeedBlock.Split split =
            one.split(
                Vectors.of(
                    one.members.length,
                    k -> residuals[one.members[k]] - residuals[other.members[k]]));
        pure[0] += Vectors.dot(split.slopes(), split.slopes()) / 2;
        pure[1] += Vectors.dot(split.others(), split.others()) / 2;
        pureFreedom[0] += one.slopeFreedom;
        pureFreedom[1] += one.otherFreedom;
        b++;
      }
    }
    double pureError =
        pureFreedom[0] < 1
            ? Double.NaN
            : Math.sqrt((pure[0] + pure[1]) / (pureFreedom[0] + pureFreedom[1]));
    double left = freedoms[1] - pureFreedom[1];
    if (pureFreedom[1] < 1 || left < 0.5 || squares[1] <= pure[1]) {
      return new LackOfFit(pureError, 0, 0);
    }
    double unexplained = (squares[1] - pure[1]) / left;
    double noise = pure[1] / pureFreedom[1];
    return new LackOfFit(
        pureError,
        Math.sqrt(Math.max(0, unexplained - noise) / 2),
        StrictMath.log(unexplained / noise) / Math.sqrt(2 / left + 2 / pureFreedom[1]));
  }
}
