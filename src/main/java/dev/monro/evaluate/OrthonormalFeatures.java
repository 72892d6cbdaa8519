package dev.monro.evaluate;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/**
 * One time's features: the terms, made orthonormal on the first paths by Gram-Schmidt. Terms that
 * depend on the others there are dropped, so a time at which the state is one point keeps only the
 * constant.
 *
 * @param mixes each feature's weight on each term
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record OrthonormalFeatures(BasisFunctions terms, double[][] mixes) implements Serializable {
  private static final double COLLINEAR = 1e-7;

  /** Without {@code orthogonal}, each term is only centred and scaled. */
  static OrthonormalFeatures of(BasisFunctions terms, List<double[]> states, boolean orthogonal) {
    List<double[]> raw = states.stream().map(terms::at).toList();
    List<double[]> columns = new ArrayList<>(List.of(Vectors.of(raw.size(), j -> 1)));
    List<double[]> mixes = new ArrayList<>(List.of(Vectors.with(new double[terms.count()], 0, 1)));
    for (int term = 1; term < terms.count(); term++) {
      int own = term;
      double[] column = Vectors.of(raw.size(), j -> raw.get(j)[own]);
      double[] mix = Vectors.with(new double[terms.count()], term, 1);
      double before = Vectors.length(column);
      for (int pass = 0; pass < 2; pass++) {
        double[] taken =
            Vectors.orthogonalize(column, orthogonal ? columns : columns.subList(0, 1), raw.size());
        for (int k = 0; k < taken.length; k++) {
          Vectors.add(mix, -taken[k], mixes.get(k));
        }
      }
      double after = Vectors.length(column);
      if (after > COLLINEAR * before) {
        columns.add(Vectors.times(Math.sqrt(raw.size()) / after, column));
        mixes.add(Vectors.times(Math.sqrt(raw.size()) / after, mix));
      }
    }
    return new OrthonormalFeatures(terms, mixes.toArray(double[][]::new));
  }

  static Moments moments(List<double[]> states, int coordinate) {
    return states.isEmpty()
        ? Moments.single(0)
        : Moments.of(states.size(), Vectors.of(states.size(), j -> states.get(j)[coordinate]));
  }

  int count() {
    return mixes.length;
  }

  double[] at(double[] state) {
    return mixed(terms.at(state));
  }

  double[] slopes(double state) {
    return mixed(terms.slopes(state));
  }

  private double[] mixed(double[] raw) {
    return Vectors.of(mixes.length, k -> Vectors.dot(mixes[k], raw));
  }

  /** Returns the function with these weights on the features. */
  /** Returns the function that has some weights on each time's features. */
  static ValueFunction fit(List<OrthonormalFeatures> features, double[][] weights) {
    return new ValueFunction(
        IntStream.range(0, features.size())
            .mapToObj(time -> features.get(time).fit(weights[time]))
            .toList());
  }

  ValueFunction.Fit fit(double[] weights) {
    return new ValueFunction.Fit(
        terms, Vectors.combination(terms.count(), weights, List.of(mixes)));
  }
}
