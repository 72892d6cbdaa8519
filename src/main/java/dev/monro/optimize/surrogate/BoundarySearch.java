package dev.monro.optimize.surrogate;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Cholesky;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import dev.monro.stats.Estimate;
import dev.monro.stats.StudentT;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * A line search to the limits that hold an answer back. A region that is wide enough to show a
 * constraint's slope is too wide to show its level, above all for a probability. So each batch
 * observes one point on fresh seeds, and a regression along the line, with the region's slopes as
 * its prior, says where the confidence bounds meet the limits.
 */
final class BoundarySearch {
  private static final int GRID = 400;

  private final History history;
  private final SearchSpace space;
  private final LocalSearch.Round round;
  private final double[] origin;

  /** The line, in the region's units. Along it every binding constraint gains slack. */
  private final double[] way;

  private final List<Reading> readings = new ArrayList<>();
  private final List<Double> places = new ArrayList<>();

  /**
   * A constraint's excess along the line, as level + slope (t - middle), with the variances of
   * both.
   */
  private record Line(
      double middle,
      double level,
      double slope,
      double levelVariance,
      double slopeVariance,
      double errors) {
    Level at(double t, double share) {
      return new Level(
          level + slope * (t - middle),
          errors * Math.sqrt(share * levelVariance + slopeVariance * (t - middle) * (t - middle)));
    }
  }

  BoundarySearch(History history, SearchSpace space, LocalSearch.Round round) {
    this.history = history;
    this.space = space;
    this.round = round;
    this.origin = round.step().point();
    List<Integer> binding = LocalSearch.binding(round).stream().sorted().toList();
    double[] held = round.step().slopesAtBounds();
    List<double[]> normals =
        binding.stream()
            .map(k -> round.step().slopeOf(round.model().constraints.get(k)))
            .map(slope -> Vectors.of(slope.length, i -> held[i] > 0 ? 0 : slope[i]))
            .toList();
    double[] found =
        Vectors.combination(
            space.size(),
            Cholesky.solveGram(
                normals,
                Vectors.of(normals.size(), k -> -round.levels().get(binding.get(k)).margin())),
            normals);
    this.way = Vectors.times(1 / (Vectors.length(found) + Double.MIN_NORMAL), found);
  }

  void run() {
    double t = 0;
    double stride = 1;
    double[] point = origin;
    for (int batch = Tuning.BOUNDARY_BATCHES; batch > 0 && history.left() > 0; batch--) {
      // Early batches are the smaller, since they may be far from the limit.
      long size =
          batch == 1 ? history.left() : Math.max(Tuning.BATCH, history.left() / (batch + 2));
      for (Reading reading :
          history.observe(history.onFreshSeeds(List.of(point), size), Observer.Purpose.SELECTION)) {
        if (reading.isOk()) {
          readings.add(reading);
          places.add(along(point));
        }
      }
      if (readings.size() > 2) {
        List<Line> lines =
            IntStream.range(0, history.constraints.size()).mapToObj(this::fit).toList();
        // Until the end, it aims where the margins will be once the budget is spent.
        double share = (double) readings.size() / (double) (readings.size() + history.left());
        double from = t;
        t = best(lines, from, stride, share);
        // A region that noise has narrowed may be many radii from the limit.
        stride = Math.max(1, Tuning.STEP * Tuning.STEP * (t - from) * Math.abs(t - from) / stride);
        point = pointAt(t);
        double reached = along(point);
        history.propose(
            history
                .answer()
                .at(point, lines.stream().map(line -> line.at(reached, 1)).toList())
                .with(history.answer().binding(), List.of(pointAt(t + toSafety(lines, t)))));
      }
    }
    if (Level.violation(
            history.answer().levels().stream().map(level -> level.withMargin(0)).toList(),
            history.constraints)
        > 0) {
      // A constraint that cannot be met is least somewhere, and there no line fits it.
      readings.stream()
          .collect(
              Collectors.groupingBy(
                  reading -> DoubleBuffer.wrap(reading.point()),
                  LinkedHashMap::new,
                  Collectors.toList()))
          .values()
          .stream()
          .map(
              own ->
                  history
                      .answer()
                      .at(
                          own.get(0).point(),
                          IntStream.range(0, history.constraints.size())
                              .mapToObj(k -> Estimate.of(history.excesses(k, own)))
                              .map(
                                  excess ->
                                      new Level(
                                          excess.mean(),
                                          excess.count() < 2
                                              ? Double.POSITIVE_INFINITY
                                              : excess.oneSidedMargin(1 - history.risk())))
                              .toList()))
          .min(
              Comparator.comparingDouble(own -> Level.violation(own.levels(), history.constraints)))
          .ifPresent(history::propose);
    }
  }

  /** Returns how far along the line the slack grows by two margins. */
  private static double toSafety(List<Line> lines, double t) {
    return lines.stream()
        .filter(line -> line.slope() < 0)
        .mapToDouble(line -> (line.at(t, 1).excess() + 3 * line.at(t, 1).margin()) / -line.slope())
        .reduce(0, Math::max);
  }

  private double[] pointAt(double t) {
    double[] target = Vectors.along(space.coordinates(origin), t, round.region().offset(way));
    return requireNonNullElse(
        new FeasibleSet(space)
            .nearest(
                Vectors.of(
                    target.length, i -> Scalars.clamp(target[i], space.lower(i), space.upper(i))),
                round.region().axes(),
                origin),
        origin);
  }

  private double along(double[] point) {
    return Vectors.dot(
        way, round.region().unit(space.coordinates(point), space.coordinates(origin)));
  }

  /**
   * Returns the cheapest place within a stride of the last that meets the limits, or else the
   * nearest to doing so. Bounds and steps may keep a point from its place.
   */
  private double best(List<Line> lines, double from, double stride, double share) {
    DoubleUnaryOperator violation =
        t ->
            Level.violation(
                lines.stream().map(line -> line.at(t, share)).toList(), history.constraints);
    double[] grid = Vectors.of(GRID + 1, k -> from + stride * (2.0 * k / GRID - 1));
    double least = Arrays.stream(grid).map(violation).min().orElseThrow();
    double t =
        Arrays.stream(grid)
            .filter(own -> violation.applyAsDouble(own) <= least)
            .filter(own -> least > 0 || violation.applyAsDouble(along(pointAt(own))) == 0)
            .findFirst()
            .orElse(from);
    // Where the line bends along a bound, going on may only cost more.
    return t < from && violation.applyAsDouble(along(pointAt(from))) == 0 && cost(t) > cost(from)
        ? from
        : t;
  }

  private double cost(double t) {
    return Vectors.dot(
        round.step().slopeOf(round.model().cost), round.model().window.unit(pointAt(t)));
  }

  private Line fit(int constraint) {
    double[] excesses = history.excesses(constraint, readings);
    int count = excesses.length;
    double middle = places.stream().mapToDouble(Double::doubleValue).average().orElseThrow();
    double[] offsets = Vectors.of(count, k -> places.get(k) - middle);
    LocalFit prior = round.model().constraints.get(constraint);
    double guess = Vectors.dot(way, round.step().slopeOf(prior));
    double doubt = Math.max(prior.slopeError(), Tuning.SLOPE_DOUBT * Math.abs(guess)) + 1e-150;
    double level = Vectors.mean(excesses);
    // One more reading, as bad as the region's worst, stands for a rare event that these have
    // missed.
    double worst =
        Arrays.stream(history.excesses(constraint, round.model().window.readings))
                .max()
                .orElseThrow()
            - level;
    double[] residuals = Vectors.of(count, k -> excesses[k] - level - guess * offsets[k]);
    double rare = Arrays.stream(excesses).distinct().count() * 2 < count ? worst * worst : 0;
    double variance = (Vectors.dot(residuals, residuals) + rare) / (count - 1) + 1e-300;
    double precision = 1 / (doubt * doubt) + Vectors.dot(offsets, offsets) / variance;
    return new Line(
        middle,
        level,
        guess + Vectors.dot(offsets, residuals) / variance / precision,
        variance / count,
        1 / precision,
        StudentT.upperQuantile(count - 1L, history.risk()));
  }
}
