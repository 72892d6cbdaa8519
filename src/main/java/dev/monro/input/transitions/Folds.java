package dev.monro.input.transitions;

import dev.monro.control.TransitionLog;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.io.ByteArrayOutputStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * A log's rows dealt into groups: by episode if there are enough episodes, and otherwise one by one
 * at random. A row with a count then appears once for each group that has some of it.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Folds(int[] rows, double[] counts, byte[] groups, boolean byEpisode) {
  /** With episodes in fewer folds than this, a fold would hold too much of the log. */
  private static final int LEAST_FOLDS = 5;

  /** A larger count is split by the normal approximation. */
  private static final int MOST_DEALT = 1000;

  /** Takes rows in sorted order, which alone decides the result. */
  static Folds deal(TransitionRows all, int[] sorted) {
    boolean byEpisode =
        Arrays.stream(sorted).map(row -> all.group[row] % TransitionLog.FOLDS).distinct().count()
            >= LEAST_FOLDS;
    IntStream.Builder rows = IntStream.builder();
    DoubleStream.Builder counts = DoubleStream.builder();
    ByteArrayOutputStream groups = new ByteArrayOutputStream();
    RandomStream random = StreamAddress.of(0).open();
    Comparator<Integer> byOutcome = all.byOutcome();
    double[] shares = new double[byEpisode ? TransitionLog.GROUPS : TransitionLog.FOLDS];
    for (int from = 0, to = 0; from < sorted.length; from = to) {
      int row = sorted[from];
      double count = 0;
      Arrays.fill(shares, 0);
      for (;
          to < sorted.length
              && all.shareMove(sorted[to], row)
              && byOutcome.compare(sorted[to], row) == 0;
          to++) {
        count += all.weight[sorted[to]];
        if (byEpisode) {
          shares[all.group[sorted[to]]] += all.weight[sorted[to]];
        }
      }
      if (!byEpisode) {
        scatter(count, shares, random);
      }
      for (int group = 0; group < shares.length; group++) {
        if (shares[group] > 0) {
          rows.add(row);
          counts.add(shares[group]);
          groups.write(group);
        }
      }
    }
    return new Folds(
        rows.build().toArray(), counts.build().toArray(), groups.toByteArray(), byEpisode);
  }

  /**
   * Draws multinomial shares. Even ones would make each fold a copy of the rest, and so no test of
   * it.
   */
  private static void scatter(double count, double[] shares, RandomStream random) {
    double left = count;
    if (count <= MOST_DEALT) {
      for (; left > 0; left--) {
        shares[random.nextInt(shares.length)] += Math.min(1, left);
      }
      return;
    }
    for (int group = 0; group < shares.length; group++) {
      double chance = 1.0 / (shares.length - group);
      shares[group] =
          chance == 1
              ? left
              : Math.rint(
                  random.nextGaussian(left * chance, Math.sqrt(left * chance * (1 - chance))));
      left -= shares[group];
    }
  }
}
