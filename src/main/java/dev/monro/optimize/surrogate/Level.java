package dev.monro.optimize.surrogate;

import dev.monro.optimize.Constraint;
import java.util.List;
import java.util.stream.IntStream;

/**
 * How a point stands to a constraint on means.
 *
 * @param excess the estimate of by how much it is broken
 * @param margin by how much that may be off, at the confidence asked for
 */
record Level(double excess, double margin) {
  static final Level UNKNOWN = new Level(0, Double.POSITIVE_INFINITY);

  /**
   * Returns how far a constraint is from being shown to hold, relative to its limit; 0 if it is
   * shown. An equality need only be within the margin.
   */
  double violation(Constraint constraint) {
    double size = constraint.limit() == 0 ? 1 : Math.abs(constraint.limit());
    double bound =
        constraint.isEquality() && Double.isFinite(margin)
            ? Math.abs(excess) - margin
            : excess + margin;
    return Math.max(0, bound / size - 1e-7);
  }

  static double violation(List<Level> levels, List<Constraint> constraints) {
    return IntStream.range(0, levels.size())
        .mapToDouble(k -> levels.get(k).violation(constraints.get(k)))
        .sum();
  }

  boolean showsBroken(Constraint constraint) {
    return violation(constraint) > 0
        && (constraint.isEquality() ? Math.abs(excess) : excess) > margin;
  }

  Level withMargin(double factor) {
    return new Level(excess, factor == 0 ? 0 : factor * margin);
  }
}
