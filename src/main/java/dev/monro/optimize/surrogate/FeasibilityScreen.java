package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNull;

import dev.monro.math.Sample;
import dev.monro.math.Vectors;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SimulationProblem;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.apache.commons.math3.distribution.TDistribution;

/**
 * Picks among a few points under constraints on means: the best of those whose confidence bounds
 * meet them, or else the nearest.
 */
final class FeasibilityScreen {
  private final History history;
  private final SimulationProblem problem;
  private final Map<double[], List<Reading>> alive = new LinkedHashMap<>();
  private final double quantile;

  FeasibilityScreen(History history, SimulationProblem problem, List<double[]> points) {
    this.history = history;
    this.problem = problem;
    this.quantile =
        1
            - (1 - problem.constraints().confidence())
                / problem.constraints().onMeans().size()
                / points.size();
    points.forEach(point -> alive.put(point, new ArrayList<>()));
  }

  boolean isDone() {
    return history.left() < alive.size();
  }

  void advance() {
    List<double[]> points = List.copyOf(alive.keySet());
    long seeds =
        Math.min(
            history.left() / points.size(),
            Math.max(History.BATCH_UNIT, requireNonNull(alive.get(points.get(0))).size() / 2));
    List<Reading> found =
        history.observe(
            LongStream.generate(history::freshSeed)
                .limit(seeds)
                .boxed()
                .flatMap(seed -> points.stream().map(point -> new Probe(point, seed)))
                .toList(),
            Observer.Purpose.SELECTION);
    IntStream.range(0, found.size())
        .filter(k -> found.get(k).isOk())
        .forEach(k -> requireNonNull(alive.get(points.get(k % points.size()))).add(found.get(k)));
    double[] best = best();
    double ceiling =
        isFeasible() ? cost(best).mean() + cost(best).margin(1) : Double.POSITIVE_INFINITY;
    points.stream()
        .filter(
            point ->
                point != best
                    && (excess(point, -1) > 0
                        || cost(point).mean() - cost(point).margin(1) > ceiling))
        .forEach(alive::remove);
  }

  private Sample cost(double[] point) {
    return new Sample(requireNonNull(alive.get(point)).stream().mapToDouble(history::cost));
  }

  /**
   * Returns the largest of the constraints' upper bounds, or for a side of -1 of their lower ones.
   */
  private double excess(double[] point, int side) {
    List<Reading> readings = requireNonNull(alive.get(point));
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
    return problem.constraints().onMeans().stream()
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

  double[] best() {
    return alive.keySet().stream()
        .min(
            Comparator.comparingDouble((double[] point) -> Math.max(0, excess(point, 1)))
                .thenComparingDouble(point -> cost(point).mean()))
        .orElseThrow();
  }

  boolean isFeasible() {
    return excess(best(), 1) <= 0;
  }
}
