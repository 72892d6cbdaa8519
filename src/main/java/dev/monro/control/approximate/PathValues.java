package dev.monro.control.approximate;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionRule;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.method.Threads;
import dev.monro.model.VectorProcess;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.stats.MeanBound;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;

/**
 * Values a rule on paths from the start. Each step has a stream of its own, so that two rules meet
 * the same luck.
 *
 * @param paths how many there are
 * @param length the most steps of each
 */
public record PathValues(double discount, boolean longRun, int paths, int length)
    implements Serializable {
  private static final int LONG_PATHS = 64;
  private static final int TASKS = 64;
  private static final double NEGLIGIBLE = 1e-5;
  private static final int LONGEST = 100_000;

  /** A path that is cut off while its future still has more than this weight has no value. */
  private static final double MOST_CUT_OFF = 1e-4;

  /** A drift of so many standard errors is no chance. */
  private static final double SHOWN = 4;

  /** A drift under this share of the value is let pass: a cycle without noise has one. */
  private static final double HARMLESS = 0.01;

  /** The steps that a path without a discount is expected to take, in planning. */
  private static final int USUAL_LENGTH = 500;

  /** Plans for about so many steps in all. */
  public static PathValues of(Criterion criterion, long steps) {
    double discount = criterion.discountOver(1);
    if (criterion.isLongRun()) {
      return new PathValues(
          1, true, LONG_PATHS, (int) Scalars.clamp((double) steps / LONG_PATHS, 10, 1e9));
    }
    int length =
        (int)
            Scalars.clamp(
                discount < 1
                    ? Math.ceil(StrictMath.log(NEGLIGIBLE) / StrictMath.log(discount))
                    : LONGEST,
                1,
                LONGEST);
    return new PathValues(
        discount,
        false,
        (int) Scalars.clamp((double) steps / (discount < 1 ? length : USUAL_LENGTH), 16, 1e6),
        length);
  }

  /**
   * What the paths gave.
   *
   * @param values each one's total, or in the long run its mean after the first tenth, with more
   *     better; NaN from the first that did not end in time
   * @param drifts in the long run, the mean of the later half of those steps less that of the
   *     earlier
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Found(double[] values, double[] drifts, long steps) implements Serializable {
    /** Returns false if the paths were still drifting, as those of an unstable queue do. */
    public boolean isSettled() {
      MeanBound drift = MeanBound.of(drifts.length, path -> drifts[path]);
      return !(Math.abs(drift.mean())
          > SHOWN * drift.standardError() + HARMLESS * Math.abs(Vectors.mean(values)));
    }
  }

  private record Path(double value, double drift) {}

  public Found run(
      Cluster cluster,
      Cluster.Shared<VectorProcess> process,
      DecisionRule rule,
      StreamAddress address) {
    int tasks = Math.min(TASKS, paths);
    List<Found> parts =
        cluster.run(
            tasks,
            task -> {
              Walker walker = new Walker(process.get(), discount, rule);
              int first = paths * task / tasks;
              double[] values = Vectors.of(paths * (task + 1) / tasks - first, k -> Double.NaN);
              double[] drifts = new double[values.length];
              for (int k = 0; k < values.length && (k == 0 || !Double.isNaN(values[k - 1])); k++) {
                Path path = follow(walker, address.child(first + k).open(), state -> {});
                values[k] = path.value;
                drifts[k] = path.drift;
              }
              return new Found(values, drifts, walker.steps);
            });
    return new Found(
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.values)).toArray(),
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.drifts)).toArray(),
        parts.stream().mapToLong(Found::steps).sum());
  }

  /** Hands over the states that the paths pass through, in order. The array changes afterwards. */
  public void visit(
      VectorProcess process, DecisionRule rule, StreamAddress address, Consumer<int[]> each) {
    Walker walker = new Walker(process, discount, rule);
    for (int path = 0; path < paths; path++) {
      if (Double.isNaN(follow(walker, address.child(path).open(), each).value)) {
        return;
      }
    }
  }

  private Path follow(Walker walker, RandomStream random, Consumer<int[]> each) {
    int[] state = walker.process.start();
    int skipped = longRun ? length / 10 : 0;
    int middle = skipped + (length - skipped) / 2;
    double total = 0;
    double earlier = 0;
    double weight = 1;
    int step = 0;
    for (Threads.stopIfInterrupted(); step < length; step++, weight *= discount) {
      each.accept(state);
      double reward = walker.follow(state, random.split());
      if (Double.isNaN(reward)) {
        break;
      }
      total += step < skipped ? 0 : weight * reward;
      earlier = step < middle ? total : earlier;
    }
    return longRun
        ? new Path(
            total / (length - skipped),
            (total - earlier) / (length - middle) - earlier / (middle - skipped))
        : new Path(step == length && weight > MOST_CUT_OFF ? Double.NaN : total, 0);
  }
}
