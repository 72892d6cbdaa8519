package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.Reading;
import dev.monro.stats.Estimate;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** What a window says of the cost and of each constraint on means. */
final class LocalModel {
  final Window window;
  final LocalFit cost;
  final List<LocalFit> constraints;

  /**
   * The cost plus the constraints at their multipliers, whose curvature is that along the boundary.
   */
  LocalFit lagrangian;

  private final History history;
  private final List<Constraint> written;
  private double[] multipliers;
  private final double[] means;
  private final double quantile;

  LocalModel(Window window, History history, Constraints all, double[] multipliers) {
    this.window = window;
    this.history = history;
    this.written = all.onMeans();
    this.multipliers = multipliers;
    this.means = window.means();
    this.cost = new LocalFit(window, history::cost);
    this.constraints =
        written.stream()
            .map(constraint -> new LocalFit(window, reading -> excess(constraint, reading)))
            .toList();
    this.lagrangian = cost;
    weigh(multipliers);
    this.quantile = 1 - (1 - all.confidence()) / Math.max(1, written.size());
  }

  /** Takes new multipliers. */
  void weigh(double[] others) {
    multipliers = others;
    lagrangian = Vectors.largestMagnitude(others) == 0 ? cost : new LocalFit(window, this::merit);
  }

  private double excess(Constraint constraint, Reading reading) {
    double excess =
        Constraints.linearized(constraint::excess, reading.point(), means, reading.values());
    // A ratio of means that are still 0 says nothing either way.
    return Double.isFinite(excess) ? excess : 0;
  }

  double merit(Reading reading) {
    return history.cost(reading)
        + IntStream.range(0, multipliers.length)
            .mapToDouble(k -> multipliers[k] * excess(written.get(k), reading))
            .sum();
  }

  /** Returns whether some new readings break a constraint by clearly more than was foreseen. */
  boolean underestimatesConstraints(List<Reading> found) {
    List<Reading> good = found.stream().filter(Reading::isOk).toList();

    return IntStream.range(0, written.size()).anyMatch(k -> underestimates(k, good));
  }

  private boolean underestimates(int constraint, List<Reading> found) {
    ToDoubleFunction<Reading> excess = reading -> excess(written.get(constraint), reading);
    ToDoubleFunction<Reading> miss =
        reading ->
            excess.applyAsDouble(reading)
                - constraints.get(constraint).at(window.unit(reading.point()));
    double seen = found.stream().mapToDouble(excess).average().orElse(0);
    double before = Vectors.dot(window.weights, window.values(excess)) / window.size();
    Estimate surprise = Estimate.of(found.stream().mapToDouble(miss).toArray());
    return seen > Math.max(0, before) + Math.abs(written.get(constraint).limit())
        && surprise.mean() > Math.max(0.4 * seen, 2 * surprise.standardError());
  }

  /** Returns the fewest standard errors by which the slope of a binding constraint shows. */
  double leastSlopeEvidence() {
    return IntStream.range(0, multipliers.length)
        .filter(k -> multipliers[k] != 0)
        .mapToObj(constraints::get)
        .mapToDouble(
            fit ->
                Math.sqrt(Vectors.dot(fit.slope(), fit.slope()) / window.terms.size())
                    / (fit.slopeError() + Double.MIN_NORMAL))
        .min()
        .orElse(Double.POSITIVE_INFINITY);
  }

  boolean isEquality(int constraint) {
    return written.get(constraint).isEquality();
  }

  /** Returns the confidence bound that must be at most 0; of an equality, its plain estimate. */
  double bound(int constraint, double[] unit) {
    Estimate excess = constraints.get(constraint).near(unit);
    return excess.mean() + (isEquality(constraint) ? 0 : margin(excess));
  }

  double margin(int constraint, double[] unit) {
    return margin(constraints.get(constraint).near(unit));
  }

  /**
   * The confidence is shared among the constraints (Bonferroni), and there are at least two degrees
   * of freedom.
   */
  private double margin(Estimate excess) {
    return new Estimate(Math.max(3, excess.count()), excess.mean(), excess.standardError())
        .oneSidedMargin(quantile);
  }

  boolean binds(int constraint, double[] unit) {
    return multipliers[constraint] != 0
        && bound(constraint, unit)
            > -margin(constraint, unit) - 1e-6 * Math.abs(written.get(constraint).limit());
  }

  /** Returns by how much the constraints' bounds are broken in all, each relative to its limit. */
  double violation(double[] unit) {
    return IntStream.range(0, written.size())
        .mapToDouble(
            k -> {
              double bound = bound(k, unit);
              double slack =
                  1e-7 * Math.abs(written.get(k).limit())
                      + (isEquality(k) ? 1 : 0.1) * margin(k, unit);
              return Math.max(0, (isEquality(k) ? Math.abs(bound) : bound) - slack)
                  / (written.get(k).limit() == 0 ? 1 : Math.abs(written.get(k).limit()));
            })
        .sum();
  }
}
