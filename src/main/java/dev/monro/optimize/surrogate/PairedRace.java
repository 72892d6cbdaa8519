package dev.monro.optimize.surrogate;

import dev.monro.math.StandardNormal;
import dev.monro.optimize.Observer;
import dev.monro.optimize.Reading;
import dev.monro.stats.MeanBound;
import dev.monro.stats.Race;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.IntStream;

/** A race on costs, judged by paired t statistics. A failure's cost is NaN. */
final class PairedRace extends Race<Double> {
  private static final double CLEARLY = 3;

  /**
   * Standard errors by which a challenger must lead a favourite, which has all of a search's
   * evidence behind it.
   */
  private static final double SWITCHING_THRESHOLD = 2;

  private final History history;
  private long readingsLeft;

  /** A point that is listed twice runs once, at its first position. */
  PairedRace(History history, List<double[]> points, long readings) {
    this.history = history;
    this.readingsLeft = readings;
    IntStream.range(0, points.size())
        .filter(
            k ->
                points.subList(0, k).stream()
                    .noneMatch(other -> Arrays.equals(other, points.get(k))))
        .forEach(k -> enter(k, points.get(k)));
  }

  @Override
  protected long left() {
    return Math.min(readingsLeft, history.left());
  }

  @Override
  public boolean isDone() {
    return alive.size() < 2 || super.isDone() || (history.isExact() && seeds() > 1);
  }

  private int seeds() {
    return alive.get(0).observations().size();
  }

  @Override
  protected long roundSize() {
    return Math.max(Math.max(2, History.BATCH_UNIT / alive.size()), seeds() / 2);
  }

  @Override
  protected List<Double> observe(List<double[]> points, long seeds) {
    List<Reading> found =
        history.observe(history.onFreshSeeds(points, seeds), Observer.Purpose.SELECTION);
    readingsLeft -= found.size();
    for (int k = points.size(); k < found.size(); k++) {
      int own = k % points.size();
      history.compareSeeds(found.get(own), found.get(0), found.get(k), found.get(k - own));
    }
    return found.stream()
        .map(reading -> reading.isOk() ? history.cost(reading) : Double.NaN)
        .toList();
  }

  @Override
  protected Predicate<Entrant<Double>> beatenBy(Entrant<Double> leader) {
    return own -> isWorse(own.observations(), leader.observations(), CLEARLY);
  }

  private static MeanBound differences(List<Double> one, List<Double> other) {
    return MeanBound.of(
        Math.min(one.size(), other.size()), seed -> one.get(seed) - other.get(seed));
  }

  private static boolean mostlyFails(List<Double> costs) {
    return 2 * costs.stream().filter(cost -> cost.isNaN()).count() > costs.size();
  }

  private static boolean trails(List<Double> one, List<Double> other) {
    return mostlyFails(one) != mostlyFails(other)
        ? mostlyFails(one)
        : differences(one, other).mean() > 0;
  }

  private boolean isWorse(List<Double> one, List<Double> other, double errors) {
    if (mostlyFails(one) != mostlyFails(other)) {
      return mostlyFails(one) && (seeds() > 2 || isDone());
    }
    MeanBound excess = differences(one, other);
    return history.isExact()
        ? excess.mean() > 0
        : excess.count() > 2
            && excess.mean() > excess.margin(StandardNormal.cumulative(-errors), 0)
            && (excess.standardError() > 1e-9 * excess.mean()
                || excess.count() > 2L * History.BATCH_UNIT
                || history.mayBeExact());
  }

  /** Returns the best by its mean. */
  @Override
  public Entrant<Double> leader() {
    return alive.stream()
        .reduce((one, other) -> trails(one.observations(), other.observations()) ? other : one)
        .orElseThrow();
  }

  /** Returns the first point, unless another has been shown to be better. */
  double[] winner() {
    Entrant<Double> first = alive.get(0);
    return first.position() == 0
            && !isWorse(first.observations(), leader().observations(), SWITCHING_THRESHOLD)
        ? first.point()
        : leader().point();
  }
}
