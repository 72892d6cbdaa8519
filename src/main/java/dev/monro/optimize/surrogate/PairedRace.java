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

/** A race on costs, judged by paired t statistics. */
final class PairedRace extends Race<Reading> {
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

  /** Runs it, and returns the best by its mean. */
  double[] leaderAtEnd() {
    while (!isDone()) {
      advance();
    }
    return leader().point();
  }

  /** Runs it, and returns the first point unless another was shown to be better. */
  double[] favouriteUnlessBeaten() {
    double[] leader = leaderAtEnd();
    Entrant<Reading> first = alive.get(0);
    return first.position() == 0 && !isWorse(costs(first), costs(leader()), Tuning.PROBABLY)
        ? first.point()
        : leader;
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
    return Math.max(
        Math.max(2, Math.max(Tuning.BATCH, history.round()) / alive.size()), seeds() / 2);
  }

  @Override
  protected List<Reading> observe(List<double[]> points, long seeds) {
    List<Reading> found =
        history.observe(history.onFreshSeeds(points, seeds), Observer.Purpose.SELECTION);
    readingsLeft -= found.size();
    for (int k = points.size(); k < found.size(); k++) {
      int own = k % points.size();
      history.compareSeeds(found.get(own), found.get(0), found.get(k), found.get(k - own));
    }
    return found;
  }

  private double[] costs(Entrant<Reading> entrant) {
    return history.costs(entrant.observations());
  }

  @Override
  protected Predicate<Entrant<Reading>> beatenBy(Entrant<Reading> leader) {
    double[] best = costs(leader);
    return own -> isWorse(costs(own), best, Tuning.CLEARLY);
  }

  private static MeanBound differences(double[] one, double[] other) {
    return MeanBound.of(Math.min(one.length, other.length), seed -> one[seed] - other[seed]);
  }

  static boolean mostlyFails(double[] costs) {
    return 2 * Arrays.stream(costs).filter(Double::isNaN).count() > costs.length;
  }

  /**
   * A difference that has never varied may yet do so by a rare event, unless no difference ever
   * has.
   */
  private boolean isWorse(double[] one, double[] other, double errors) {
    if (mostlyFails(one) != mostlyFails(other)) {
      return mostlyFails(one) && (seeds() > 2 || isDone());
    }
    MeanBound excess = differences(one, other);
    return history.isExact()
        ? excess.mean() > 0
        : excess.count() > (history.mayBeExact() ? 2 : Tuning.BATCH / 2)
            && excess.mean() > excess.margin(StandardNormal.cumulative(-errors), 0)
            && (excess.standardError() > 1e-9 * excess.mean()
                || excess.count() > 2 * Tuning.BATCH
                || history.mayBeExact());
  }

  @Override
  public Entrant<Reading> leader() {
    return alive.stream()
        .reduce((one, other) -> trails(costs(one), costs(other)) ? other : one)
        .orElseThrow();
  }

  private static boolean trails(double[] one, double[] other) {
    return mostlyFails(one) != mostlyFails(other)
        ? mostlyFails(one)
        : differences(one, other).mean() > 0;
  }
}
