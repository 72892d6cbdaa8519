package dev.monro.optimize.saa;

import dev.monro.math.Vectors;
import dev.monro.math.WolfeSearch;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * BFGS with a {@link WolfeSearch}, which also converges where the function has kinks (Lewis and
 * Overton, "Nonsmooth Optimization via Quasi-Newton Methods"). Steps are projected onto the bounds,
 * and a parameter that presses on its bound is left out of them.
 */
final class ProjectedBfgs {
  private static final double CURVATURE = 0.7;
  private static final int MOST_TRIALS = 30;
  private static final int MOST_ITERATIONS = 2000;

  /** It stops when so many iterations in a row have gained less than this share of the value. */
  private static final int PATIENCE = 10;

  private static final double NEGLIGIBLE = 1e-6;

  /** A function's value and gradient at a point. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  record Tangent(double[] point, double value, double[] gradient) {}

  private final SimulationProblem problem;
  private final double[] scales;

  /** The inverse of the Hessian as it is estimated; null before the first step has sized it. */
  private double @Nullable [][] inverse;

  ProjectedBfgs(SimulationProblem problem) {
    this.problem = problem;
    this.scales = problem.scales();
  }

  double[] minimize(double[] start, Function<double[], Tangent> function) {
    Tangent at = function.apply(start);
    inverse = null;
    double mark = at.value();
    for (int iteration = 1; iteration <= MOST_ITERATIONS; iteration++) {
      Tangent next = search(at, direction(at), function);
      if (next.value() < at.value()) {
        learn(at, next);
        at = next;
      } else if (inverse != null) {
        inverse = null;
      } else {
        break;
      }
      if (iteration % PATIENCE == 0) {
        if (mark - at.value() <= NEGLIGIBLE * Math.abs(mark)) {
          break;
        }
        mark = at.value();
      }
    }
    return at.point();
  }

  private boolean isBlocked(double[] point, int i, double move) {
    Parameter own = problem.parameters().get(i);
    return move < 0 ? point[i] <= own.lower() : point[i] >= own.upper();
  }

  private double[] direction(Tangent at) {
    double[] downhill =
        Vectors.of(
            scales.length,
            i -> isBlocked(at.point(), i, -at.gradient()[i]) ? 0 : -at.gradient()[i]);
    double[][] known = inverse;
    if (known == null) {
      double steepest =
          Vectors.largestMagnitude(Vectors.of(scales.length, i -> scales[i] * downhill[i]));
      return Vectors.of(
          scales.length, i -> steepest == 0 ? 0 : scales[i] * scales[i] * downhill[i] / steepest);
    }
    return Vectors.of(
        scales.length,
        i -> isBlocked(at.point(), i, -at.gradient()[i]) ? 0 : Vectors.dot(known[i], downhill));
  }

  /** Returns the slope along a direction, of which the bounds may stop some parts. */
  private double slope(Tangent at, double[] direction) {
    return Vectors.dot(
        at.gradient(),
        Vectors.of(
            direction.length, i -> isBlocked(at.point(), i, direction[i]) ? 0 : direction[i]));
  }

  /** Returns the start if nothing along the direction is lower. */
  private Tangent search(Tangent from, double[] direction, Function<double[], Tangent> function) {
    double slope = slope(from, direction);
    Tangent best = from;
    WolfeSearch search = new WolfeSearch(MOST_TRIALS, Double.POSITIVE_INFINITY);
    while (slope < 0 && search.hasTrial()) {
      Tangent there =
          function.apply(problem.project(Vectors.along(from.point(), search.length(), direction)));
      double expected =
          Vectors.dot(from.gradient(), Vectors.along(there.point(), -1, from.point()));
      if (!(there.value() < from.value() + WolfeSearch.ARMIJO * expected)) {
        search.shorten();
      } else if (slope(there, direction) >= CURVATURE * slope) {
        return there;
      } else {
        best = there;
        search.lengthen();
      }
    }
    return best;
  }

  private void learn(Tangent from, Tangent to) {
    int size = scales.length;
    double[] step = Vectors.along(to.point(), -1, from.point());
    double[] change =
        Vectors.of(size, i -> step[i] == 0 ? 0 : to.gradient()[i] - from.gradient()[i]);
    double curvature = Vectors.dot(step, change);
    if (!(curvature > 1e-10 * Vectors.length(step) * Vectors.length(change))) {
      return;
    }
    if (inverse == null) {
      double[] scaled = Vectors.of(size, i -> scales[i] * change[i]);
      inverse = new double[size][size];
      for (int i = 0; i < size; i++) {
        inverse[i][i] = scales[i] * scales[i] * curvature / Vectors.dot(scaled, scaled);
      }
    }
    double[][] matrix = inverse;
    double[] image = Vectors.of(size, i -> Vectors.dot(matrix[i], change));
    double along = 1 + Vectors.dot(change, image) / curvature;
    for (int i = 0; i < size; i++) {
      double ofStep = (along * step[i] - image[i]) / curvature;
      double ofImage = step[i] / curvature;
      for (int j = 0; j < size; j++) {
        matrix[i][j] += ofStep * step[j] - ofImage * image[j];
      }
    }
  }
}
