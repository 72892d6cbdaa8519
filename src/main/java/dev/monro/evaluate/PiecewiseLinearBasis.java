package dev.monro.evaluate;

import dev.monro.math.Vectors;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * A broken line in each coordinate, summed: 1, each x, and max(x - knot, 0) at quantiles of the
 * states.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record PiecewiseLinearBasis(double[][] knots, @Override int count) implements BasisFunctions {
  static PiecewiseLinearBasis of(List<double[]> states, int dimension, int pieces) {
    double[][] knots = new double[dimension][];
    for (int i = 0; i < dimension; i++) {
      int own = i;
      Sample sample = new Sample(states.stream().mapToDouble(state -> state[own]));
      knots[i] =
          IntStream.range(1, pieces)
              .mapToDouble(k -> sample.quantile((double) k / pieces))
              .filter(knot -> knot > sample.quantile(0) && knot < sample.quantile(1))
              .distinct()
              .toArray();
    }
    return new PiecewiseLinearBasis(
        knots, 1 + Arrays.stream(knots).mapToInt(own -> 1 + own.length).sum());
  }

  @Override
  public double[] at(double[] state) {
    double[] terms = new double[count];
    terms[0] = 1;
    for (int i = 0, k = 1; i < state.length; i++) {
      terms[k++] = state[i];
      for (double knot : knots[i]) {
        terms[k++] = Math.max(0, state[i] - knot);
      }
    }
    return terms;
  }

  @Override
  public double[] slopes(double state) {
    return Vectors.of(count, k -> k == 1 || (k > 1 && state > knots[0][k - 2]) ? 1 : 0);
  }

  @Override
  public Map<String, Double> inOwnUnits(double[] weights, List<String> names) {
    Map<String, Double> coefficients = new LinkedHashMap<>(Map.of("1", weights[0]));
    for (int i = 0, k = 1; i < knots.length; i++) {
      coefficients.put(names.get(i), weights[k++]);
      for (double knot : knots[i]) {
        coefficients.put(
            "max(" + names.get(i) + (knot < 0 ? " + " : " - ") + Math.abs(knot) + ", 0)",
            weights[k++]);
      }
    }
    return coefficients;
  }
}
