package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Vectors;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import dev.monro.random.RandomStream;
import dev.monro.stats.Sample;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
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
  private static final int REPEATED = 4;
  private static final int CANDIDATES = 200;

  /** With more numeric parameters than this, a Gaussian process learns too slowly to steer. */
  private static final int MOST_STEERED = 10;

  private final SearchSpace space;
  private final History history;
  private final Box box;
  private final double[] start;
  private final long seed;
  private final List<Reading> readings;
  private final int spread;
  private final int size;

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
    long bounded = IntStream.range(0, space.size()).filter(space::isBounded).count();
    int levels = Arrays.stream(space.choices()).map(space::levels).sum();
    boolean steered = space.size() <= MOST_STEERED || levels > 0;
    double share = levels > 0 ? 0.4 : steered ? 0.25 : 0.1;
    double wanted =
        bounded + levels == 0
            ? 0
            : Math.min(
                Math.max(
                    share * (double) history.total(),
                    Math.min(2 * History.BATCH_UNIT, history.total() / 3.0)),
                8 + 8.0 * (double) (bounded + levels) + history.total() / 40.0);
    this.size = History.BATCH_UNIT * (int) Math.round(wanted / History.BATCH_UNIT);
    this.spread =
        !steered
            ? size
            : Math.max(
                History.BATCH_UNIT,
                Math.max(size / 2, size - Landscape.MOST_FITTED / 2)
                    / History.BATCH_UNIT
                    * History.BATCH_UNIT);
  }

  boolean isDone() {
    return readings.size() >= size || history.left() == 0;
  }

  void advance() {
    List<double[]> points = readings.size() < spread ? spreadOut(spread) : steered();
    readings.addAll(
        history.observe(
            points.stream().map(point -> new Probe(point, seed)).toList(),
            Observer.Purpose.EXPLORATION));
  }

  private List<double[]> spreadOut(int count) {
    // Parameters that are alike often want alike values, which no spread of points finds among
    // many.
    int diagonal = space.size() > 2 ? Math.min(count / 3, space.size() / 2 + 1) : 1;
    List<double[]> points = new ArrayList<>(List.of(start));
    for (int k = 0; points.size() < count; k++) {
      double share = (k + 0.5) / diagonal;
      double[] point =
          k < diagonal ? box.at(Vectors.of(space.size(), i -> share), start) : box.next();
      if (k > 10 * count
          || (point != null && points.stream().noneMatch(other -> Arrays.equals(other, point)))) {
        points.add(requireNonNullElse(point, start));
      }
    }
    return points;
  }

  private List<double[]> steered() {
    Landscape landscape = new Landscape(space, history, box, start, readings);
    RandomStream random = history.random();
    List<double[]> candidates = new ArrayList<>();
    for (int k = 0; k < CANDIDATES; k++) {
      double[] near =
          landscape
              .ranked
              .get(random.nextInt(Math.min(landscape.ranked.size(), 1 + k / 20)))
              .clone();
      double[] shares = box.shares(near);
      double step = 0.02 + 0.2 * random.nextDouble();
      Arrays.stream(space.choices())
          .filter(choice -> random.nextInt(space.choices().length + 1) == 0)
          .forEach(choice -> near[choice] = random.nextInt(space.levels(choice)));
      double[] point =
          k % 3 == 0
              ? box.next()
              : box.at(
                  Vectors.of(shares.length, i -> shares[i] + step * random.nextGaussian()), near);
      if (point != null
          && readings.stream().noneMatch(reading -> Arrays.equals(reading.point(), point))) {
        candidates.add(point);
      }
    }
    List<double[]> places = candidates.stream().map(box::embedded).toList();
    List<GaussianProcess.Prediction> predictions =
        places.stream().map(landscape.process::at).toList();
    List<Integer> picked = new ArrayList<>();
    for (int k = 0; k < History.BATCH_UNIT; k++) {
      // Each point of a batch is bolder than the last, and keeps its distance from the others.
      double boldness = 0.4 * k;
      IntStream.range(0, candidates.size())
          .boxed()
          .filter(
              own ->
                  picked.stream()
                      .allMatch(
                          other ->
                              Vectors.distance(places.get(own), places.get(other))
                                  > 0.03 * boldness))
          .min(
              Comparator.comparingDouble(
                  own -> predictions.get(own).mean() - boldness * predictions.get(own).deviation()))
          .ifPresent(picked::add);
    }
    return IntStream.range(0, History.BATCH_UNIT)
        .mapToObj(
            k ->
                k < picked.size()
                    ? candidates.get(picked.get(k))
                    : requireNonNullElse(box.next(), start))
        .toList();
  }

  /** Returns at most so many basins, the best first. */
  List<Basin> basins(int most) {
    if (readings.stream().noneMatch(Reading::isOk)) {
      return List.of(new Basin(start, Vectors.of(space.size(), i -> 1), true));
    }
    Landscape landscape = new Landscape(space, history, box, start, readings);
    List<double[]> found = new ArrayList<>();
    for (double[] point :
        landscape.ranked.subList(
            0,
            space.choices().length > 0
                ? landscape.ranked.size()
                : (landscape.ranked.size() + 1) / 2)) {
      if (found.size() < most
          && found.stream().allMatch(better -> landscape.separates(better, point))) {
        found.add(point);
      }
    }
    Optional<Basin> resumed = whereEarlierSearchEnded();
    return Stream.concat(
            resumed.stream(),
            found.stream()
                .map(
                    point ->
                        new Basin(
                            space.problem().constraints().onMeans().isEmpty()
                                ? point
                                : safer(point),
                            landscape.widths(point),
                            resumed.isEmpty() && landscape.isPromising(point))))
        .toList();
  }

  /**
   * Readings on different seeds cannot be ranked. But an earlier search has done that: its answer
   * is the latest point that it observed many times.
   */
  private Optional<Basin> whereEarlierSearchEnded() {
    List<double[]> earlier =
        space.problem().earlier().stream()
            .filter(Reading::isOk)
            .map(Reading::point)
            .filter(
                point -> !Arrays.equals(point, start) && space.problem().constraints().allow(point))
            .toList();
    Map<DoubleBuffer, Long> counts =
        earlier.stream().collect(Collectors.groupingBy(DoubleBuffer::wrap, Collectors.counting()));
    // A table that repeats every point singles none out.
    boolean singlesOut =
        counts.values().stream().filter(count -> count >= REPEATED).count() * 2 < counts.size();
    return earlier.stream()
        .filter(
            point -> singlesOut && requireNonNull(counts.get(DoubleBuffer.wrap(point))) >= REPEATED)
        .reduce((a, b) -> b)
        .map(
            answer -> {
              double[] centre = space.coordinates(answer);
              List<double[]> latest =
                  earlier.subList(earlier.size() / 2, earlier.size()).stream()
                      .filter(point -> !Arrays.equals(point, answer))
                      .map(space::coordinates)
                      .toList();
              return new Basin(
                  answer,
                  Vectors.of(
                      centre.length,
                      i -> {
                        double spread =
                            new Sample(
                                    latest.stream()
                                        .mapToDouble(own -> Math.abs(own[i] - centre[i])))
                                .quantile(0.9);
                        return spread > 0 ? spread : box.range(i) / 100;
                      }),
                  true);
            });
  }

  /**
   * One seed's best point is often infeasible by luck, where a probability has no slope to follow.
   * So a search begins halfway to the mean of the feasible ones.
   */
  private double[] safer(double[] point) {
    List<double[]> feasible =
        readings.stream()
            .filter(
                reading ->
                    reading.isOk()
                        && space.problem().constraints().onMeans().stream()
                            .allMatch(
                                own ->
                                    own.isEquality()
                                        || own.holds(
                                            Constraints.values(reading.point(), reading.values()))))
            .map(reading -> box.shares(reading.point()))
            .toList();
    double[] own = box.shares(point);
    return requireNonNullElse(
        box.at(
            Vectors.of(
                own.length,
                i ->
                    (own[i]
                            + feasible.stream()
                                .mapToDouble(other -> other[i])
                                .average()
                                .orElse(own[i]))
                        / 2),
            point),
        point);
  }
}
