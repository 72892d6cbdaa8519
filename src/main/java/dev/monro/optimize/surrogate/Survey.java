package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import dev.monro.stats.Sample;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A first look across the box, on one seed: the start, the box's diagonal and Sobol points, and
 * then the lower confidence bounds of a Gaussian process (Srinivas, Krause, Kakade and Seeger,
 * "Gaussian Process Optimization in the Bandit Setting"). It ends with the basins that are worth a
 * local search.
 */
final class Survey {
  private final SearchSpace space;
  private final History history;
  private final Box box;
  private final double[] start;
  private final long seed;
  private final List<Reading> readings;

  /** A place to search from, and how widely at first. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  record Basin(double[] point, double[] widths, boolean promising) {}

  Survey(SearchSpace space, History history, Box box, double[] start) {
    this.space = space;
    this.history = history;
    this.box = box;
    this.start = start;
    this.seed = history.freshSeed();
    this.readings = new ArrayList<>(history.readings());
  }

  /** Returns the basins, the best first. */
  List<Basin> run() {
    int levels = Arrays.stream(space.choices()).map(space::levels).sum();
    long extent = levels + IntStream.range(0, space.size()).filter(space::isBounded).count();
    boolean steered = space.size() <= Tuning.MOST_STEERED || levels > 0;
    double share = Tuning.SURVEY * (levels > 0 ? 2 : steered ? 1 : 0.5);
    double wanted =
        extent == 0
            ? 0
            : Math.min(
                (double)
                    Math.max(history.share(share), Math.min(2 * Tuning.BATCH, history.total() / 3)),
                Tuning.BATCH * (1.0 + (double) extent) + (double) history.share(Tuning.SURVEY / 9));
    int size = Tuning.BATCH * (int) Math.round(wanted / Tuning.BATCH);
    // Steering takes many small batches, so under concurrency the survey is one large one.
    size = size == 0 ? 0 : Math.max(size, Math.min(history.round(), 2 * size));
    int spread =
        steered && history.round() < size
            ? Math.max(
                Tuning.BATCH,
                Math.max(size / 2, size - Tuning.MOST_FITTED / 2) / Tuning.BATCH * Tuning.BATCH)
            : size;
    while (readings.size() < size && history.left() > 0) {
      List<double[]> points =
          readings.size() < spread
              ? box.spread(spread, start)
              : promising(new Landscape(history, box, start, readings));
      readings.addAll(
          history.observe(
              points.stream().map(point -> new Probe(point, seed)).toList(),
              Observer.Purpose.EXPLORATION));
    }
    if (readings.stream().noneMatch(Reading::isOk)) {
      return List.of(new Basin(start, Vectors.of(space.size(), i -> 1), true));
    }
    List<Basin> basins = basins(new Landscape(history, box, start, readings));
    history.propose(Answer.untested(basins.get(0).point(), history.constraints.size()));
    return basins;
  }

  /**
   * Returns a batch, each point of which is bolder than the last and keeps its distance from the
   * others.
   */
  private List<double[]> promising(Landscape landscape) {
    List<double[]> candidates =
        IntStream.range(0, Tuning.CANDIDATES)
            .mapToObj(
                k ->
                    k % 3 == 0
                        ? box.next()
                        : box.near(
                            landscape.ranked.get(
                                history.random.nextInt(
                                    Math.min(
                                        landscape.ranked.size(),
                                        1 + k * Tuning.BATCH / Tuning.CANDIDATES)))))
            .filter(
                point ->
                    point != null
                        && readings.stream()
                            .noneMatch(reading -> Arrays.equals(reading.point(), point)))
            .map(Objects::requireNonNull)
            .toList();
    List<double[]> places = candidates.stream().map(box::embedded).toList();
    double[] means = places.stream().mapToDouble(landscape.process::mean).toArray();
    double[] deviations = places.stream().mapToDouble(landscape.process::deviation).toArray();
    List<Integer> picked = new ArrayList<>();
    for (int k = 0; k < Tuning.BATCH; k++) {
      double boldness = Tuning.BOLDNESS * k;
      double apart = Tuning.FIRST_WIDTH / 2 * k / Tuning.BATCH;
      IntStream.range(0, candidates.size())
          .boxed()
          .filter(
              own ->
                  picked.stream()
                      .allMatch(
                          other -> Vectors.distance(places.get(own), places.get(other)) > apart))
          .min(Comparator.comparingDouble(own -> means[own] - boldness * deviations[own]))
          .ifPresent(picked::add);
    }
    return IntStream.range(0, Tuning.BATCH)
        .mapToObj(
            k ->
                k < picked.size()
                    ? candidates.get(picked.get(k))
                    : requireNonNullElse(box.next(), start))
        .toList();
  }

  private List<Basin> basins(Landscape landscape) {
    List<double[]> found = new ArrayList<>();
    for (double[] point :
        landscape.ranked.subList(
            0,
            space.choices().length > 0
                ? landscape.ranked.size()
                : (landscape.ranked.size() + 1) / 2)) {
      if (found.size() < Tuning.TRIAL_BATCHES * Tuning.BATCH
          && found.stream()
              .allMatch(
                  better ->
                      !space.sameChoices(better, point) || landscape.separates(better, point))) {
        found.add(point);
      }
    }
    Optional<double[]> resumed = whereEarlierSearchEnded(history, start);

    return Stream.concat(
            resumed.stream()
                .map(point -> new Basin(point, widths(point, Tuning.FIRST_WIDTH / 4), true)),
            found.stream()
                .map(
                    point ->
                        new Basin(
                            point,
                            widths(
                                point,
                                landscape.process.isNoisy() ? Tuning.FIRST_WIDTH : spacing(point)),
                            resumed.isEmpty()
                                && landscape.isWithin(
                                    point, space.choices().length > 0 ? 1 : Tuning.PROMISING))))
        .toList();
  }

  /** A region begins by reaching about as far as the neighbours that a fit needs. */
  private double spacing(double[] point) {
    return readings.stream()
        .filter(reading -> space.sameChoices(reading.point(), point))
        .mapToDouble(reading -> Vectors.distance(box.shares(point), box.shares(reading.point())))
        .filter(distance -> distance > 0)
        .sorted()
        .skip(space.size() + 1L)
        .map(distance -> Scalars.clamp(distance, Tuning.FIRST_WIDTH / 3, Tuning.FIRST_WIDTH))
        .findFirst()
        .orElse(Tuning.FIRST_WIDTH);
  }

  /** If the start is the best, its own scales are trusted. */
  private double[] widths(double[] point, double share) {
    return Vectors.of(
        space.size(),
        i ->
            Math.min(
                share * box.range(i),
                Arrays.equals(point, start) && share <= Tuning.FIRST_WIDTH ? 1 : Double.MAX_VALUE));
  }

  /**
   * An earlier search's answer is the point that it observed most often towards its end, unless it
   * repeated most of its points.
   */
  static Optional<double[]> whereEarlierSearchEnded(History history, double[] start) {
    List<double[]> earlier =
        history.problem.earlier().stream()
            .filter(Reading::isOk)
            .map(Reading::point)
            .filter(
                point -> !Arrays.equals(point, start) && history.problem.constraints().allow(point))
            .toList();
    Map<DoubleBuffer, Long> counts =
        earlier.stream()
            .skip(earlier.size() * 3L / 4)
            .collect(
                Collectors.groupingBy(
                    DoubleBuffer::wrap, LinkedHashMap::new, Collectors.counting()));
    double usual =
        new Sample(counts.values().stream().mapToDouble(Long::doubleValue)).quantile(0.5);
    return counts.entrySet().stream()
        .max(Map.Entry.comparingByValue())
        .filter(
            most ->
                most.getValue() >= Tuning.BATCH / 2
                    && (most.getValue() > usual || counts.size() == 1))
        .map(most -> most.getKey().array());
  }
}
