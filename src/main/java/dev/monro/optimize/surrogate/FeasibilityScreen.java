package dev.monro.optimize.surrogate;

import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.stats.Sample;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Picks among a few points under constraints on means: the best of those whose confidence bounds
 * meet them, or else the nearest.
 */
final class FeasibilityScreen {
  private final History history;
  private final List<Constraint> constraints;
  private final List<Candidate> alive = new ArrayList<>();
  private final double quantile;

  private final class Candidate {
    final double[] point;
    final List<Reading> readings = new ArrayList<>();

    Candidate(double[] point) {
      this.point = point;
    }

    Sample cost() {
      return new Sample(readings.stream().mapToDouble(history::cost));
    }

    /**
     * Returns the largest of the constraints' upper bounds, or for a side of -1 of their lower
     * ones.
     */
    double excess(int side) {
      if (readings.size() < 2) {
        return side * Double.POSITIVE_INFINITY;
      }
      double[] means =
          Vectors.of(
              readings.get(0).values().length,
              i ->
                  readings.stream()
                      .mapToDouble(reading -> reading.values()[i])
                      .average()
                      .orElseThrow());
      double errors =
          new TDistribution(null, readings.size() - 1.0).inverseCumulativeProbability(quantile);
      return constraints.stream()
          .mapToDouble(
              constraint -> {
                Sample excess =
                    new Sample(
                        readings.stream()
                            .mapToDouble(
                                reading ->
                                    Constraints.linearized(
                                        constraint::excess, point, means, reading.values())));
                return constraint.isEquality()
                    ? Math.abs(excess.mean()) - errors * excess.standardError()
                    : excess.mean() + side * errors * excess.standardError();
              })
          .max()
          .orElseThrow();
    }
  }

  FeasibilityScreen(History history, Constraints all, List<double[]> points) {
    this.history = history;
    this.constraints = all.onMeans();
    this.quantile = 1 - (1 - all.confidence()) / constraints.size() / points.size();
    points.forEach(point -> alive.add(new Candidate(point)));
  }

  boolean isDone() {
    return history.left() < alive.size();
  }

  void advance() {
    long seeds =
        Math.min(
            history.left() / alive.size(),
            Math.max(History.BATCH_UNIT, alive.get(0).readings.size() / 2));
    List<Reading> found =
        history.observe(
            LongStream.generate(history::freshSeed)
                .limit(seeds)
                .boxed()
                .flatMap(seed -> alive.stream().map(own -> new Probe(own.point, seed)))
                .toList(),
            Observer.Purpose.SELECTION);
    IntStream.range(0, found.size())
        .filter(k -> found.get(k).isOk())
        .forEach(k -> alive.get(k % alive.size()).readings.add(found.get(k)));
    Candidate best = leader();
    double ceiling =
        isFeasible()
            ? best.cost().mean() + best.cost().estimate().margin(1)
            : Double.POSITIVE_INFINITY;
    alive.removeIf(
        own ->
            own != best
                && (own.excess(-1) > 0
                    || own.cost().mean() - own.cost().estimate().margin(1) > ceiling));
  }

  private Candidate leader() {
    return Collections.min(
        alive,
        Comparator.comparingDouble((Candidate own) -> Math.max(0, own.excess(1)))
            .thenComparingDouble(own -> own.cost().mean()));
  }

  double[] best() {
    return leader().point;
  }

  boolean isFeasible() {
    return leader().excess(1) <= 0;
  }
}
