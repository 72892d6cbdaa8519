package dev.monro.experiment;

import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Comparator;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/**
 * One time's states, with weights that stand for their law, and what a fitted value is compared
 * with at each.
 *
 * @param paths how many paths lie behind the states
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record ReferenceValues(double[][] states, double[] weights, double[] truths, int paths)
    implements Serializable {
  private static final int NODES = 1000;

  /** Weighs every state alike. */
  static ReferenceValues of(double[][] states, double[] truths) {
    return new ReferenceValues(
        states, Vectors.of(states.length, j -> 1.0 / states.length), truths, states.length);
  }

  /**
   * Stands for many scalar states by a few of their quantiles, which crowd into the tails, where a
   * fit is worst.
   */
  static ReferenceValues ofQuantiles(double[] sample, ToDoubleFunction<double[]> truth) {
    Arrays.sort(sample);
    int[] edges =
        IntStream.rangeClosed(0, NODES)
            .map(
                k ->
                    (int) Math.round(sample.length * (1 - StrictMath.cos(Math.PI * k / NODES)) / 2))
            .distinct()
            .toArray();
    double[][] states =
        IntStream.range(1, edges.length)
            .mapToObj(k -> new double[] {sample[(edges[k - 1] + edges[k]) / 2]})
            .toArray(double[][]::new);
    return new ReferenceValues(
        states,
        Vectors.of(states.length, k -> (double) (edges[k + 1] - edges[k]) / sample.length),
        Arrays.stream(states).mapToDouble(truth).toArray(),
        sample.length);
  }

  /**
   * Returns the relative error in the mean square, and its standard error; against a truth of zero,
   * the absolute one.
   */
  Score measure(ToDoubleFunction<double[]> fitted) {
    double square = 0;
    double fourth = 0;
    double size = 0;
    for (int j = 0; j < states.length; j++) {
      double error = fitted.applyAsDouble(states[j]) - truths[j];
      square += weights[j] * error * error;
      fourth += weights[j] * error * error * error * error;
      size += weights[j] * truths[j] * truths[j];
    }
    double unit = size > 0 ? size : 1;
    return Score.of(
        Math.sqrt(square / unit),
        square == 0
            ? 0
            : Math.sqrt(Math.max(0, fourth - square * square) / paths / square / unit) / 2,
        Double.NaN);
  }

  double quantile(int coordinate, double share) {
    double passed = 0;
    for (int j :
        IntStream.range(0, states.length)
            .boxed()
            .sorted(Comparator.comparingDouble(own -> states[own][coordinate]))
            .toList()) {
      passed += weights[j];
      if (passed >= share) {
        return states[j][coordinate];
      }
    }
    return Double.NaN;
  }
}
