package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.optimize.Reading;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** A survey's readings, smoothed by a Gaussian process. */
final class Landscape {
  final GaussianProcess process;

  /** The points that may be simulated, the best first. */
  final List<double[]> ranked;

  private final Box box;
  private final double best;
  private final double median;

  Landscape(History history, Box box, double[] start, List<Reading> readings) {
    this.box = box;
    double[] merits = merits(readings, history);
    // The better half of those that are fitted shows the basins, and the rest shows what to avoid.
    List<Integer> order =
        IntStream.range(0, merits.length)
            .boxed()
            .sorted(Comparator.comparingDouble(k -> merits[k]))
            .toList();
    int best = Arrays.stream(merits).distinct().count() < 4 ? 0 : Tuning.MOST_FITTED / 2;
    long stride = Scalars.ceilDiv(merits.length, Tuning.MOST_FITTED - best);
    List<Integer> kept =
        IntStream.range(0, merits.length)
            .filter(
                rank -> merits.length <= Tuning.MOST_FITTED || rank < best || rank % stride == 0)
            .mapToObj(order::get)
            .toList();
    List<Reading> fitted = kept.stream().map(readings::get).toList();
    process =
        GaussianProcess.fit(
            fitted.stream().map(reading -> box.embedded(reading.point())).toList(),
            fitted.stream().mapToLong(Reading::seed).toArray(),
            kept.stream().mapToDouble(k -> merits[k]).toArray());
    List<double[]> usable =
        fitted.stream()
            .filter(
                reading -> reading.isOk() && history.problem.constraints().allow(reading.point()))
            .map(reading -> Map.entry(height(reading.point()), reading.point()))
            .sorted(Map.Entry.comparingByKey())
            .map(Map.Entry::getValue)
            .toList();
    ranked = usable.isEmpty() ? List.of(start) : usable;
    this.best = height(ranked.get(0));
    median = height(ranked.get(ranked.size() / 2));
  }

  private double height(double[] point) {
    return process.mean(box.embedded(point));
  }

  /**
   * The hill-valley test (Ursem, "Multinational Evolutionary Algorithms"), on the smoothed cost.
   */
  boolean separates(double[] better, double[] other) {
    double[] from = box.embedded(other);
    double[] way = Vectors.along(box.embedded(better), -1, from);
    double ridge = height(other) + Tuning.RIDGE * (median - best);
    return !process.isNoisy()
        && IntStream.range(1, 5)
            .mapToObj(k -> Vectors.along(from, k / 5.0, way))
            .anyMatch(between -> process.mean(between) - process.deviation(between) > ridge);
  }

  /** Returns whether a point is within a share of the way from the best height to the median. */
  boolean isWithin(double[] point, double share) {
    return height(point) <= best + share * (median - best);
  }

  /**
   * Returns the costs with a penalty for constraints on means. The worst are capped, so that they
   * do not drown the rest, and a failure is as bad.
   */
  private static double[] merits(List<Reading> all, History history) {
    double[] merits = history.costs(all);
    Sample costs = new Sample(Arrays.stream(merits));
    double unit =
        costs.quantile(1) > costs.quantile(0) ? costs.quantile(0.75) - costs.quantile(0) : 1;
    for (int k = 0; k < history.constraints.size(); k++) {
      double[] excesses = history.excesses(k, all);
      double usual = new Sample(Arrays.stream(excesses).map(Math::abs)).quantile(0.5);
      for (int i = 0; i < merits.length; i++) {
        double own = history.constraints.get(k).isEquality() ? Math.abs(excesses[i]) : excesses[i];
        merits[i] += own > 0 ? Tuning.PENALTY * unit * own / (own + usual) : 0;
      }
    }
    Sample sample = new Sample(Arrays.stream(merits));
    double cap =
        sample.size() == 0
            ? 0
            : sample.quantile(0.5) > sample.quantile(0)
                ? Math.min(sample.quantile(1), 2 * sample.quantile(0.5) - sample.quantile(0))
                : sample.quantile(1);
    return Vectors.of(merits.length, k -> merits[k] < cap ? merits[k] : cap);
  }
}
