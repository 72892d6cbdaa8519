package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Seeks the trade-off between objectives. Each response has a Gaussian process. Candidates evolve
 * on those, and a batch is the points whose optimistic values add the most hypervolume to the
 * predicted front (after Konakovic Lukovic, Tian and Matusik, "Diversity-Guided Multi-Objective
 * Bayesian Optimization With Batch Evaluations").
 */
final class FrontSearch implements Runnable {
  static final int MOST_READINGS = 2 * Tuning.MOST_FITTED;

  private final History history;
  private final Box box;
  private final int objectives;
  private final List<double[]> points = new ArrayList<>();
  private final List<Long> seeds = new ArrayList<>();

  /** For each point, its costs and then its excesses. */
  private final List<double[]> values = new ArrayList<>();

  private List<WarpedProcess> processes = List.of();
  private List<double[]> archive = List.of();
  private int tunedAt;

  /** A point with its predicted costs, and by how much it breaks the constraints. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Predicted(double[] point, double[] costs, double violation) {}

  FrontSearch(History history) {
    this.history = history;
    this.box = new Box(new SearchSpace(history.problem), history.random);
    this.objectives = history.responses.objectives().size();
  }

  @Override
  public void run() {
    // A tail needs many observations of one point, which the history does not average.
    int each =
        !history.responses.hasTails()
            ? 1
            : (int)
                Math.max(
                    1 + history.total() / MOST_READINGS,
                    Math.min(Tuning.FEW_VALUES, history.total() / Tuning.FEW_VALUES));
    int size = Math.max(Tuning.BATCH, history.round() / each);
    double[] start = history.answer().point();
    Stream<double[]> earlier =
        history.readings().stream()
            .filter(Reading::isOk)
            .map(Reading::point)
            .filter(history.problem.constraints()::allow);
    List<double[]> known = earlier.toList();
    List<double[]> batch =
        Stream.of(
                box.corners(start),
                known.subList(Math.max(0, known.size() - Tuning.BATCH), known.size()),
                box.spread(
                    (int) Math.max(Tuning.BATCH, history.share(Tuning.FRONT_SPREAD) / each), start))
            .flatMap(List::stream)
            .toList();
    while (history.left() >= each) {
      observe(batch.subList(0, (int) Math.min(batch.size(), history.left() / each)), each);
      if (values.stream().noneMatch(Vectors::allFinite)) {
        batch = box.spread(Tuning.BATCH, start);
        continue;
      }
      fit();
      List<Predicted> hopeful = predicted(evolved(), -1);
      Hypervolume volume = new Hypervolume(costs(front(predicted(archive, 0))));
      front(predicted(points, 0)).stream()
          .filter(own -> own.violation() == 0)
          .forEach(own -> volume.add(own.costs()));
      // Where nothing promises a gain, points near the front make it surer.
      batch =
          Stream.concat(
                  volume.addBest(front(hopeful), Predicted::costs, size).stream()
                      .map(Predicted::point),
                  Stream.generate(this::offspring))
              .limit(size)
              .toList();
      propose(chosen());
    }
    if (!processes.isEmpty()) {
      for (int round = 0; round < Tuning.TRIAL_BATCHES; round++) {
        evolved();
      }
      propose(chosen());
    }
  }

  private void observe(List<double[]> batch, int each) {
    List<Reading> found =
        history.observe(history.onFreshSeeds(batch, each), Observer.Purpose.SEARCH);
    for (int k = 0; k < Math.min(batch.size(), found.size()); k++) {
      List<Reading> own =
          IntStream.iterate(k, next -> next < found.size(), next -> next + batch.size())
              .mapToObj(found::get)
              .filter(Reading::isOk)
              .toList();
      points.add(batch.get(k));
      seeds.add(found.get(0).seed());
      values.add(
          Vectors.of(
              objectives + history.constraints.size(),
              i ->
                  own.isEmpty()
                      ? Double.NaN
                      : Vectors.mean(
                          i < objectives
                              ? history.responses.costs(i, own)
                              : history.excesses(i - objectives, own))));
    }
  }

  /** The kernels are tuned again each time that the readings have grown by half. */
  private void fit() {
    boolean tune = 2 * points.size() >= 3 * tunedAt;
    tunedAt = tune ? points.size() : tunedAt;
    List<double[]> places = points.stream().map(box::embedded).toList();
    List<WarpedProcess> earlier = processes;
    processes =
        IntStream.range(0, values.get(0).length)
            .mapToObj(
                i ->
                    new WarpedProcess(
                        places,
                        seeds.stream().mapToLong(Long::longValue).toArray(),
                        values.stream().mapToDouble(own -> own[i]).toArray(),
                        tune ? null : earlier.get(i)))
            .toList();
  }

  /** A constraint's bound is the further out, since it must hold with confidence. */
  private List<Predicted> predicted(List<double[]> all, double deviations) {
    return all.stream()
        .map(DoubleBuffer::wrap)
        .distinct()
        .map(DoubleBuffer::array)
        .map(
            point -> {
              double[] place = box.embedded(point);
              return new Predicted(
                  point,
                  Vectors.of(objectives, i -> processes.get(i).bound(place, deviations)),
                  Level.violation(
                      processes.stream()
                          .skip(objectives)
                          .map(
                              own ->
                                  new Level(
                                      own.bound(place, deviations < 0 ? 0 : Tuning.PROBABLY), 0))
                          .toList(),
                      history.constraints));
            })
        .toList();
  }

  private static List<double[]> costs(List<Predicted> all) {
    return all.stream().map(Predicted::costs).toList();
  }

  /** Returns the front of the points that meet the constraints; if none does, the nearest. */
  private static List<Predicted> front(List<Predicted> all) {
    double least = all.stream().mapToDouble(Predicted::violation).min().orElseThrow();
    return Hypervolume.front(
        all.stream().filter(own -> own.violation() == least).toList(), Predicted::costs);
  }

  /**
   * Evolves the archive on the predicted means, and returns it with the last offspring and some
   * points from anywhere.
   */
  private List<double[]> evolved() {
    List<Predicted> front =
        front(predicted(Stream.concat(points.stream(), archive.stream()).toList(), 0));
    List<double[]> young = List.of();
    for (int generation = 0; generation < Tuning.GENERATIONS; generation++) {
      archive = front.stream().map(Predicted::point).toList();
      young = Stream.generate(this::offspring).limit(Tuning.CANDIDATES).toList();
      front = front(Stream.concat(front.stream(), predicted(young, 0).stream()).toList());
    }
    archive =
        (front.size() > Tuning.CANDIDATES
                ? new Hypervolume(costs(front))
                    .addBest(front, Predicted::costs, Tuning.CANDIDATES / 2)
                : front)
            .stream().map(Predicted::point).toList();
    return Stream.of(
            archive.stream(),
            young.stream(),
            Stream.generate(box::next)
                .limit(Tuning.CANDIDATES / 4)
                .filter(Objects::nonNull)
                .map(Objects::requireNonNull))
        .flatMap(own -> own)
        .toList();
  }

  private double[] offspring() {
    double[] one = archive.get(history.random.nextInt(archive.size()));
    double[] other = archive.get(history.random.nextInt(archive.size()));
    return requireNonNullElse(
        history.random.nextInt(3) == 0 ? box.near(one) : box.crossed(one, other), one);
  }

  /**
   * Returns as many points as fresh seeds can judge: the best by their means, and then any that may
   * yet belong.
   */
  private List<double[]> chosen() {
    long most =
        (long)
            Scalars.clamp(
                (double) (history.total() * history.replicates()) / Tuning.BATCH,
                Tuning.BATCH + 2,
                Tuning.MOST_FITTED / 2.0);
    List<Predicted> front = front(predicted(archive, 0));
    Hypervolume volume = new Hypervolume(costs(front));
    List<Predicted> best = volume.addBest(front, Predicted::costs, most);
    List<Predicted> observed = predicted(points, -Tuning.PROBABLY);
    return Stream.of(best, front, observed.size() <= most ? observed : front(observed))
        .flatMap(List::stream)
        .map(Predicted::point)
        .map(DoubleBuffer::wrap)
        .distinct()
        .map(DoubleBuffer::array)
        .limit(most)
        .toList();
  }

  /**
   * The first point, which adds the most volume by itself, is the answer. Fresh seeds say which
   * meet the constraints.
   */
  private void propose(List<double[]> front) {
    history.propose(
        Answer.of(
                front.get(0),
                Double.NaN,
                Collections.nCopies(history.constraints.size(), new Level(0, 0)))
            .with(Set.of(), front.subList(1, front.size())));
  }
}
