package dev.monro.control.approximate;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionRule;
import dev.monro.math.Scalars;
import dev.monro.method.Cluster;
import dev.monro.method.Threads;
import dev.monro.model.VectorProcess;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.IntStream;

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

  /** The steps that a path without a discount is expected to take, in planning. */
  private static final int USUAL_LENGTH = 500;

  /** Plans for about so many steps in all. */
  public static PathValues of(Criterion criterion, long steps) {
    double discount = criterion.factor();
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
   *     better; NaN for one that never ended
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Found(double[] values, long steps) implements Serializable {}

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
              double[] values =
                  IntStream.range(paths * task / tasks, paths * (task + 1) / tasks)
                      .mapToDouble(path -> value(walker, address.child(path).open(), state -> {}))
                      .toArray();
              return new Found(values, walker.steps);
            });
    return new Found(
        parts.stream().flatMapToDouble(part -> Arrays.stream(part.values)).toArray(),
        parts.stream().mapToLong(Found::steps).sum());
  }

  /** Hands over the states that the paths pass through, in order. The array changes afterwards. */
  public void visit(
      VectorProcess process, DecisionRule rule, StreamAddress address, Consumer<int[]> each) {
    Walker walker = new Walker(process, discount, rule);
    IntStream.range(0, paths).forEach(path -> value(walker, address.child(path).open(), each));
  }

  private double value(Walker walker, RandomStream random, Consumer<int[]> each) {
    int[] state = walker.process.start();
    int skipped = longRun ? length / 10 : 0;
    double total = 0;
    double weight = 1;
    int step = 0;
    for (Threads.stopIfInterrupted(); step < length; step++, weight *= discount) {
      each.accept(state);
      double reward = walker.follow(state, random.split());
      if (Double.isNaN(reward)) {
        break;
      }
      total += step < skipped ? 0 : weight * reward;
    }
    return longRun
        ? total / (length - skipped)
        : step == length && discount == 1 ? Double.NaN : total;
  }
}
