package dev.monro.input.transitions;

import dev.monro.control.TransitionLog;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.io.ByteArrayOutputStream;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A log's distinct outcomes, once for each group that has some of them. */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Folds(int[] rows, double[] counts, byte[] groups) {
  /** A larger count is split by the normal approximation. */
  private static final int MOST_DEALT = 1000;

  /** Takes rows in sorted order, which alone decides the result. */
  static Folds deal(TransitionRows all, int[] sorted) {
    boolean scattered = all.grouping.unit() == Grouping.Unit.ROW;
    IntStream.Builder rows = IntStream.builder();
    DoubleStream.Builder counts = DoubleStream.builder();
    ByteArrayOutputStream groups = new ByteArrayOutputStream();
    RandomStream random = StreamAddress.of(0).open();
    double[] shares = new double[TransitionLog.GROUPS];
    for (int from = 0, to = 0; from < sorted.length; from = to) {
      int row = sorted[from];
      double count = 0;
      for (;
          to < sorted.length
              && all.shareMove(sorted[to], row)
              && all.compareOutcomes(sorted[to], row) == 0
              && all.group[sorted[to]] == all.group[row];
          to++) {
        count += all.weight[sorted[to]];
      }
      if (scattered) {
        scatter(count, shares, random);
      } else {
        shares[all.group[row]] = count;
      }
      int end = scattered ? shares.length : all.group[row] + 1;
      for (int group = all.group[row]; group < end; group++) {
        if (shares[group] > 0) {
          rows.add(row);
          counts.add(shares[group]);
          groups.write(group);
          shares[group] = 0;
        }
      }
    }
    return new Folds(rows.build().toArray(), counts.build().toArray(), groups.toByteArray());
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
              : Math.max(
                  0,
                  Math.rint(
                      random.nextGaussian(left * chance, Math.sqrt(left * chance * (1 - chance)))));
      left -= shares[group];
    }
  }
}
