package dev.monro.optimize.surrogate;

import dev.monro.math.HalfSpace;
import dev.monro.math.Vectors;
import java.util.Comparator;
import java.util.List;

/**
 * Keeps a step away from where failures gather. A failure counts if its nearest neighbour failed
 * too and nothing beyond it has succeeded; a rare one that strikes anywhere does neither.
 */
final class FailureBarriers {

  private FailureBarriers() {}

  /** Returns the barriers, in the region's units. */
  static List<HalfSpace> of(List<double[]> failures, List<double[]> successes) {
    return failures.stream()
        .filter(failure -> Vectors.dot(failure, failure) > 0)
        .sorted(Comparator.comparingDouble(failure -> Vectors.dot(failure, failure)))
        .limit(4L * Tuning.BATCH)
        .filter(
            failure ->
                successes.stream()
                    .noneMatch(
                        success -> Vectors.dot(success, failure) >= Vectors.dot(failure, failure)))
        .filter(failure -> nearest(failures, failure) < nearest(successes, failure))
        .map(
            failure ->
                new HalfSpace(
                    failure,
                    Tuning.APPROACH * Tuning.APPROACH * Vectors.dot(failure, failure),
                    false))
        .toList();
  }

  private static double nearest(List<double[]> others, double[] point) {
    return others.stream()
        .filter(other -> other != point)
        .mapToDouble(other -> Vectors.squaredDistance(other, point))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }
}
