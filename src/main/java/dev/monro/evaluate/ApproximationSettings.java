package dev.monro.evaluate;

import static java.util.Objects.requireNonNullElse;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.CombinatoricsUtils;
import org.jspecify.annotations.Nullable;

/** The settings that all value estimators share: the features, and the paths of an epoch. */
public record ApproximationSettings(
    @Setting(value = "polynomial", doc = "The features of the state.") Basis basis,
    @Setting(value = "2", min = 0, max = 30, doc = "The polynomial's total degree.") int degree,
    @Setting(value = "8", min = 1, max = 200, doc = "The pieces of each coordinate's broken line.")
        int pieces,
    @Setting(
            value = Setting.AUTO,
            min = 2,
            max = 1e7,
            doc =
                "Paths before the first epoch (M0), which also fix the features: 200, or 10 for"
                    + " each feature.")
        @Nullable Integer initialPaths,
    @Setting(value = "1", min = 1, max = 1e9, doc = "New paths in each epoch (M).") int samples)
    implements Serializable {
  private static final double MOST_WEIGHTS = 2e6;

  /** The families of features. */
  public enum Basis {
    POLYNOMIAL,
    PIECEWISE_LINEAR
  }

  /** Returns the number of terms, or refuses too many. */
  int terms(ValueProblem problem) {
    int dimension = problem.names().size();
    double terms =
        basis == Basis.POLYNOMIAL
            ? CombinatoricsUtils.binomialCoefficientDouble(dimension + degree, degree)
            : 1 + (double) dimension * pieces;
    int limit = (int) Math.sqrt(MOST_WEIGHTS / Math.max(8, problem.horizon()));
    if (terms > limit) {
      throw BadInputException.about(
          basis == Basis.POLYNOMIAL ? "degree" : "pieces",
          "makes "
              + Wording.number(terms)
              + " features, and the limit for this horizon is "
              + limit
              + ". Lower it.");
    }
    return (int) Math.round(terms);
  }

  int firstPaths(ValueProblem problem) {
    return requireNonNullElse(initialPaths, Math.max(200, 10 * terms(problem)));
  }

  static List<double[]> states(List<SamplePath> paths, int time) {
    return paths.stream().filter(path -> path.covers(time)).map(path -> path.state(time)).toList();
  }

  /** Returns each time's features. */
  List<OrthonormalFeatures> features(
      ValueProblem problem, List<SamplePath> first, boolean orthogonal) {
    int dimension = problem.names().size();
    return IntStream.range(0, problem.horizon())
        .mapToObj(time -> states(first, time))
        .map(
            states ->
                OrthonormalFeatures.of(
                    basis == Basis.POLYNOMIAL
                        ? PolynomialBasis.of(states, dimension, degree)
                        : PiecewiseLinearBasis.of(states, dimension, pieces),
                    states,
                    orthogonal))
        .toList();
  }
}
