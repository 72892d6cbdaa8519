package dev.monro.stats;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/**
 * Picks among a few points on fresh common random numbers. Each round observes those that are left,
 * and drops the ones that the leader has clearly beaten (Maron and Moore, "Hoeffding Races"). A
 * subclass says how to observe, and by which test to judge.
 *
 * @param <T> an observation
 */
public abstract class Race<T> {
  /** A point, its position in the field, and its observation on each seed so far. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Entrant<T>(int position, double[] point, List<T> observations) {}

  protected final List<Entrant<T>> alive = new ArrayList<>();

  protected final void enter(int position, double[] point) {
    alive.add(new Entrant<>(position, point, new ArrayList<>()));
  }

  /** Returns how many more observations it may make. */
  protected abstract long left();

  /** Returns how many seeds the next round should have, if they can be paid for. */
  protected abstract long roundSize();

  /** Observes all the points on one fresh seed after another. */
  protected abstract List<T> observe(List<double[]> points, long seeds);

  public abstract Entrant<T> leader();

  protected abstract Predicate<Entrant<T>> beatenBy(Entrant<T> leader);

  public boolean isDone() {
    return left() < alive.size();
  }

  /** Runs one round. */
  public final void advance() {
    List<T> found =
        observe(
            alive.stream().map(Entrant::point).toList(),
            Math.min(left() / alive.size(), roundSize()));
    for (int k = 0; k < found.size(); k++) {
      alive.get(k % alive.size()).observations().add(found.get(k));
    }
    Entrant<T> leader = leader();
    Predicate<Entrant<T>> beaten = beatenBy(leader);
    alive.removeIf(own -> own.position() != leader.position() && beaten.test(own));
  }
}
