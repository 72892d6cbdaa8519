package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.optimize.Reading;
import dev.monro.stats.Estimate;
import java.util.List;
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
  private double[] multipliers;

  LocalModel(Window window, History history, double[] multipliers) {
    this.window = window;
    this.history = history;
    this.multipliers = multipliers;
    this.cost = new LocalFit(window, history.costs(window.readings));
    this.constraints =
        IntStream.range(0, multipliers.length)
            .mapToObj(k -> new LocalFit(window, history.excesses(k, window.readings)))
            .toList();
    this.lagrangian = cost;
    weigh(multipliers);
  }

  /** Takes new multipliers. */
  void weigh(double[] others) {
    multipliers = others;
    lagrangian =
        Vectors.largestMagnitude(others) == 0
            ? cost
            : new LocalFit(window, merits(window.readings));
  }

  double[] multipliers() {
    return multipliers;
  }

  /** Returns the Lagrangian of each reading. */
  double[] merits(List<Reading> readings) {
    double[] merits = history.costs(readings);
    IntStream.range(0, multipliers.length)
        .forEach(k -> Vectors.add(merits, multipliers[k], history.excesses(k, readings)));
    return merits;
  }

  boolean isEquality(int constraint) {
    return history.constraints.get(constraint).isEquality();
  }

  /** Has at least two degrees of freedom. */
  Level level(int constraint, double[] unit) {
    Estimate excess = constraints.get(constraint).near(unit);
    return new Level(
        excess.mean(),
        new Estimate(Math.max(3, excess.count()), excess.mean(), excess.standardError())
            .oneSidedMargin(1 - history.risk()));
  }

  List<Level> levels(double[] unit) {
    return IntStream.range(0, constraints.size()).mapToObj(k -> level(k, unit)).toList();
  }
}
