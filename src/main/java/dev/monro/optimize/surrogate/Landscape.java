package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.Reading;
import dev.monro.optimize.SearchSpace;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.Comparator;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A survey's readings, smoothed by a Gaussian process. */
final class Landscape {
  static final int MOST_FITTED = 120;

  /** What breaking a constraint by its own spread costs, in spreads of the objective. */
  private static final double PENALTY = 5;

  /** The share of the way from the best height to the median by which a ridge must rise. */
  private static final double RIDGE = 0.1;

  /** The share of that way within which a basin is worth a search of its own. */
  private static final double PROMISING = 0.7;

  /**
   * The first width of a region as a share of the box: the least, the most, and where noise hides
   * the shape.
   */
  private static final double LEAST_WIDTH = 0.08;

  private static final double MOST_WIDTH = 0.25;
  private static final double NOISY_WIDTH = 0.4;

  final GaussianProcess process;

  /** The points that may be simulated, the best first. */
  final List<double[]> ranked;

  private final SearchSpace space;
  private final Box box;
  private final double[] start;
  private final List<Reading> readings;
  private final double best;
  private final double median;

  Landscape(SearchSpace space, History history, Box box, double[] start, List<Reading> readings) {
    this.space = space;
    this.box = box;
    this.start = start;
    this.readings = readings;
    double[] all = merits(readings, history, space.problem().constraints().onMeans());
    // The better half of those that are fitted shows the basins, and the rest shows what to avoid.
    List<Integer> order =
        IntStream.range(0, all.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> all[k]))
            .toList();
    boolean few = Arrays.stream(all).distinct().count() < 4;
    int stride = (int) Scalars.ceilDiv(all.length, few ? MOST_FITTED : MOST_FITTED / 2);
    List<Integer> kept =
        IntStream.range(0, all.length)
            .filter(
                rank ->
                    all.length <= MOST_FITTED
                        || (!few && rank < MOST_FITTED / 2)
                        || rank % stride == 0)
            .mapToObj(order::get)
            .toList();
    List<Reading> fitted = kept.stream().map(readings::get).toList();
    process =
        new GaussianProcess(
            fitted.stream().map(reading -> box.embedded(reading.point())).toList(),
            kept.stream().mapToDouble(k -> all[k]).toArray());
    IdentityHashMap<Reading, Double> heights = new IdentityHashMap<>();
    fitted.forEach(reading -> heights.put(reading, height(box.embedded(reading.point()))));
    List<double[]> usable =
        fitted.stream()
            .filter(
                reading -> reading.isOk() && space.problem().constraints().allow(reading.point()))
            .sorted(Comparator.comparing(heights::get))
            .map(Reading::point)
            .toList();
    ranked = usable.isEmpty() ? List.of(start) : usable;
    best = height(box.embedded(ranked.get(0)));
    median = height(box.embedded(ranked.get(ranked.size() / 2)));
  }

  private double height(double[] place) {
    return process.at(place).mean();
  }

  /**
   * The hill-valley test (Ursem, "Multinational Evolutionary Algorithms"), on the smoothed cost.
   */
  boolean separates(double[] better, double[] other) {
    double[] from = box.embedded(other);
    double[] way = Vectors.along(box.embedded(better), -1, from);
    double ridge = height(from) + RIDGE * (median - best);
    return !space.sameChoices(better, other)
        || (!process.isNoisy()
            && DoubleStream.of(0.2, 0.4, 0.6, 0.8)
                .mapToObj(share -> process.at(Vectors.along(from, share, way)))
                .anyMatch(between -> between.mean() - between.deviation() > ridge));
  }

  boolean isPromising(double[] point) {
    return height(box.embedded(point))
        <= best + (space.choices().length > 0 ? 1 : PROMISING) * (median - best);
  }

  /** A region begins by reaching about as far as the neighbours that a fit needs. */
  double[] widths(double[] point) {
    double[] own = box.shares(point);
    double[] distances =
        readings.stream()
            .filter(reading -> space.sameChoices(reading.point(), point))
            .mapToDouble(reading -> Vectors.distance(own, box.shares(reading.point())))
            .filter(distance -> distance > 0)
            .sorted()
            .toArray();
    double share =
        process.isNoisy()
            ? NOISY_WIDTH
            : distances.length == 0
                ? MOST_WIDTH
                : Scalars.clamp(
                    distances[Math.min(distances.length - 1, space.size() + 1)],
                    LEAST_WIDTH,
                    MOST_WIDTH);
    return Vectors.of(
        own.length,
        i ->
            Arrays.equals(point, start) && !process.isNoisy()
                ? Math.min(1, share * box.range(i))
                : share * box.range(i));
  }

  /**
   * Returns the costs with a penalty for constraints on means. The worst are capped, so that they
   * do not drown the rest, and a failure is as bad.
   */
  private static double[] merits(List<Reading> all, History history, List<Constraint> constraints) {
    List<Reading> good = all.stream().filter(Reading::isOk).toList();
    double[] merits =
        Vectors.of(all.size(), k -> all.get(k).isOk() ? history.cost(all.get(k)) : Double.NaN);
    Sample costs = new Sample(Arrays.stream(merits));
    double unit = costs.quantile(0.75) - costs.quantile(0);
    for (Constraint constraint : constraints) {
      ToDoubleFunction<Reading> excess =
          reading -> constraint.excess(Constraints.values(reading.point(), reading.values()));
      double usual = new Sample(good.stream().mapToDouble(excess).map(Math::abs)).quantile(0.5);
      Arrays.setAll(
          merits,
          k -> {
            double own = all.get(k).isOk() ? excess.applyAsDouble(all.get(k)) : 0;
            own = constraint.isEquality() ? Math.abs(own) : own;
            return merits[k]
                + (own > 0 ? PENALTY * (unit > 0 ? unit : 1) * own / (own + usual) : 0);
          });
    }
    Sample sample = new Sample(Arrays.stream(merits));
    double cap =
        good.isEmpty()
            ? 0
            : sample.quantile(0.5) > sample.quantile(0)
                ? Math.min(sample.quantile(1), 2 * sample.quantile(0.5) - sample.quantile(0))
                : sample.quantile(1);
    return Vectors.of(merits.length, k -> merits[k] < cap ? merits[k] : cap);
  }
}
