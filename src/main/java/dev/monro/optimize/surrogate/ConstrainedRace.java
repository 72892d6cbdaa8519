package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Reading;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import dev.monro.stats.Race;
import dev.monro.stats.Sample;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/**
 * A race under constraints on means. It is led by the cheapest point whose confidence bounds meet
 * them, or else by the nearest. Failures are left out.
 */
final class ConstrainedRace extends Race<Reading> {
  private final History history;
  private final List<Constraint> constraints;
  private final double confidence;

  ConstrainedRace(History history, Constraints all, List<double[]> points) {
    this.history = history;
    this.constraints = all.onMeans();
    this.confidence = 1 - (1 - all.confidence()) / constraints.size() / points.size();
    IntStream.range(0, points.size()).forEach(k -> enter(k, points.get(k)));
  }

  @Override
  protected long left() {
    return history.left();
  }

  @Override
  protected long roundSize() {
    return Math.max(History.BATCH_UNIT, successes(alive.get(0)).size() / 2);
  }

  @Override
  protected List<Reading> observe(List<double[]> points, long seeds) {
    return history.observe(history.onFreshSeeds(points, seeds), Observer.Purpose.SELECTION);
  }

  @Override
  public Entrant<Reading> leader() {
    return Collections.min(
        alive,
        Comparator.comparingDouble((Entrant<Reading> own) -> Math.max(0, excess(own, 1)))
            .thenComparingDouble(own -> cost(own).mean()));
  }

  @Override
  protected Predicate<Entrant<Reading>> beatenBy(Entrant<Reading> leader) {
    double ceiling = isFeasible(leader) ? cost(leader).high() : Double.POSITIVE_INFINITY;
    return own -> excess(own, -1) > 0 || cost(own).low() > ceiling;
  }

  boolean isFeasible(Entrant<Reading> entrant) {
    return excess(entrant, 1) <= 0;
  }

  private static List<Reading> successes(Entrant<Reading> entrant) {
    return entrant.observations().stream().filter(Reading::isOk).toList();
  }

  private Interval cost(Entrant<Reading> entrant) {
    return Interval.of(
        new Sample(successes(entrant).stream().mapToDouble(history::cost)).estimate());
  }

  /**
   * Returns the largest of the constraints' upper bounds, or for a side of -1 of their lower ones.
   */
  private double excess(Entrant<Reading> entrant, int side) {
    List<double[]> values = successes(entrant).stream().map(Reading::values).toList();
    if (values.size() < 2) {
      return side * Double.POSITIVE_INFINITY;
    }
    double[] means =
        Vectors.of(
            values.get(0).length,
            i -> values.stream().mapToDouble(own -> own[i]).average().orElseThrow());
    double largest = Double.NEGATIVE_INFINITY;
    for (Constraint constraint : constraints) {
      Sample excess =
          new Sample(
              values.stream()
                  .mapToDouble(
                      own ->
                          Constraints.linearized(constraint::excess, entrant.point(), means, own)));
      // The degrees of freedom are those of all the successes, even where an excess is undefined.
      double margin =
          new Estimate(values.size(), excess.mean(), excess.standardError())
              .oneSidedMargin(confidence);
      largest =
          Math.max(
              largest,
              constraint.isEquality()
                  ? Math.abs(excess.mean()) - margin
                  : excess.mean() + side * margin);
    }
    return largest;
  }
}
