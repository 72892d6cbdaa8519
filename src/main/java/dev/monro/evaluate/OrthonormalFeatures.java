package dev.monro.evaluate;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.List;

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
    List<double[]> mixes = new ArrayList<>(List.of(Vectors.of(terms.count(), k -> k == 0 ? 1 : 0)));
    for (int term = 1; term < terms.count(); term++) {
      int own = term;
      double[] column = Vectors.of(raw.size(), j -> raw.get(j)[own]);
      double[] mix = Vectors.of(terms.count(), k -> k == own ? 1 : 0);
      double before = Vectors.length(column);
      for (int pass = 0; pass < 2; pass++) {
        for (int k = 0; k < (orthogonal ? columns.size() : 1); k++) {
          double overlap = Vectors.dot(column, columns.get(k)) / raw.size();
          column = Vectors.along(column, -overlap, columns.get(k));
          mix = Vectors.along(mix, -overlap, mixes.get(k));
        }
      }
      double after = Vectors.length(column);
      if (after > COLLINEAR * before) {
        columns.add(Vectors.along(new double[raw.size()], Math.sqrt(raw.size()) / after, column));
        mixes.add(Vectors.along(new double[mix.length], Math.sqrt(raw.size()) / after, mix));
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
    double[] features = new double[mixes.length];
    for (int k = 0; k < features.length; k++) {
      features[k] = Vectors.dot(mixes[k], raw);
    }
    return features;
  }

  /** Returns the function with these weights on the features. */
  ValueFunction.Stage stage(double[] weights) {
    double[] onTerms = new double[terms.count()];
    for (int k = 0; k < weights.length; k++) {
      onTerms = Vectors.along(onTerms, weights[k], mixes[k]);
    }
    return new ValueFunction.Stage(terms, onTerms);
  }
}
