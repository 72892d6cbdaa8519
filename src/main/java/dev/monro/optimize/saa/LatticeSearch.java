package dev.monro.optimize.saa;

import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;

/**
 * Improves a point of whole numbers by moves of one unit, then of two, and so on while there are
 * few enough to list. It first lowers the violation of the constraints on means, and then the cost.
 *
 * <p>Every point that is tried leaves a tangent plane below the cost, and one below the Lagrangian
 * (Kelley, "The Cutting-Plane Method for Solving Convex Programs"). Most moves are ruled out by
 * those, without a replay. A constraint on a share need not be convex, so a last and shorter search
 * trusts only the planes below the cost.
 */
final class LatticeSearch {
  private static final int MOST_UNITS = 10;
  private static final int MOST_LISTED = 300_000;
  private static final int MOST_REPLAYS = 3000;
  private static final int LAST_REPLAYS = 400;

  private final SimulationProblem problem;
  private final SampleProblem sample;
  private final List<Cut> cuts = new ArrayList<>();

  /** The parameter and the sign of each unit of the move at hand. */
  private final int[] moved = new int[MOST_UNITS];

  private final int[] signs = new int[MOST_UNITS];

  private double[] best = new double[0];
  private double cost = Double.POSITIVE_INFINITY;
  private double violation = Double.POSITIVE_INFINITY;
  private double[] multipliers;
  private int listed;
  private int replaysLeft = MOST_REPLAYS;

  /** A plane, by its slopes and its height at the best point. */
  private static final class Cut {
    final double[] slopes;
    double height;

    Cut(double[] slopes, double height) {
      this.slopes = slopes;
      this.height = height;
    }
  }

  LatticeSearch(SimulationProblem problem, SampleProblem sample, double[] multipliers) {
    this.problem = problem;
    this.sample = sample;
    this.multipliers = multipliers;
  }

  /** Takes a point that meets the constraints on parameters. */
  double[] from(double[] start) {
    best = start;
    descend();
    if (Vectors.largestMagnitude(multipliers) > 0 && !problem.constraints().onMeans().isEmpty()) {
      cuts.clear();
      multipliers = new double[multipliers.length];
      replaysLeft = LAST_REPLAYS;
      descend();
    }
    return best;
  }

  private void descend() {
    improves(best);
    for (int units = 1; units <= MOST_UNITS && listed < MOST_LISTED && replaysLeft > 0; ) {
      listed = 0;
      units = extend(best.clone(), 0, units) ? 1 : units + 1;
    }
  }

  /** Tries each way to complete a move, and returns whether one was taken. */
  private boolean extend(double[] point, int depth, int units) {
    if (depth == units) {
      listed++;
      return (violation > 0 || units == 1 || !isRuledOut(units))
          && problem.constraints().allow(point)
          && improves(point.clone());
    }
    for (int i = depth == 0 ? 0 : moved[depth - 1];
        i < point.length && listed < MOST_LISTED && replaysLeft > 0;
        i++) {
      Parameter parameter = problem.parameters().get(i);
      for (int sign = -1; sign <= 1; sign += 2) {
        if (parameter.integer()
            && !(depth > 0 && moved[depth - 1] == i && signs[depth - 1] != sign)
            && point[i] + sign >= parameter.lower()
            && point[i] + sign <= parameter.upper()) {
          moved[depth] = i;
          signs[depth] = sign;
          point[i] += sign;
          if (extend(point, depth + 1, units)) {
            return true;
          }
          point[i] -= sign;
        }
      }
    }
    return false;
  }

  private boolean isRuledOut(int units) {
    for (int k = 0; k < cuts.size(); k++) {
      Cut cut = cuts.get(k);
      double height = cut.height;
      for (int unit = 0; unit < units; unit++) {
        height += signs[unit] * cut.slopes[moved[unit]];
      }
      if (height >= cost) {
        // The next move is much like this one.
        Collections.swap(cuts, k, k / 4);
        return true;
      }
    }
    return false;
  }

  private boolean improves(double[] point) {
    replaysLeft--;
    SampleProblem.Value value = sample.at(point);
    double[] move = Vectors.along(point, -1, best);
    addCut(value, new double[multipliers.length], move);
    if (Vectors.largestMagnitude(multipliers) > 0) {
      addCut(value, multipliers, move);
    }
    if (!(value.violation() < violation
        || (value.violation() == violation && value.cost() < cost))) {
      return false;
    }
    cuts.forEach(cut -> cut.height += Vectors.dot(cut.slopes, move));
    best = point;
    cost = value.cost();
    violation = value.violation();
    return true;
  }

  private void addCut(SampleProblem.Value value, double[] multiples, double[] move) {
    double[] slopes = value.gradient(multiples);
    cuts.add(
        new Cut(
            slopes,
            value.cost()
                + Vectors.dot(multiples, Vectors.of(multiples.length, value::excess))
                - Vectors.dot(slopes, move)));
  }
}
