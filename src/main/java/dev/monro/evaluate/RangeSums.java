package dev.monro.evaluate;

import dev.monro.math.Vectors;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;

/**
 * Rows with keys, which gives the sum of the rows in any range of keys from prefix sums. New rows
 * form a small sorted run, and runs merge as they grow, so adding and asking both take logarithmic
 * time.
 */
final class RangeSums {
  private static final int GROWTH = 16;
  private static final int FENCE = 16;

  private final int width;
  private final List<Sorted> runs = new ArrayList<>();

  /** A row with its key. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  record Keyed(double key, double[] row) {}

  @SuppressWarnings("ArrayRecordComponent") // As above.
  private record Sorted(List<Keyed> rows, double[] keys, double[] fences, double[] prefixes) {
    /**
     * Returns how many keys are below this one. The fences, every sixteenth key, are few enough to
     * stay in the cache.
     */
    int below(double key) {
      int fence = RangeSums.below(fences, 0, fences.length, key);
      return fence == 0
          ? 0
          : RangeSums.below(keys, (fence - 1) * FENCE, Math.min(keys.length, fence * FENCE), key);
    }
  }

  RangeSums(int width) {
    this.width = width;
  }

  void add(List<Keyed> fresh) {
    List<Keyed> rows = new ArrayList<>(fresh);
    while (!runs.isEmpty()
        && runs.get(runs.size() - 1).keys.length <= (long) GROWTH * Math.max(4, rows.size())) {
      rows.addAll(runs.remove(runs.size() - 1).rows);
    }
    // The library's sort merges runs that are already in order in linear time.
    rows.sort(Comparator.comparingDouble(Keyed::key));
    double[] prefixes = new double[(rows.size() + 1) * width];
    for (int j = 0; j < rows.size(); j++) {
      for (int k = 0; k < width; k++) {
        prefixes[(j + 1) * width + k] = prefixes[j * width + k] + rows.get(j).row[k];
      }
    }
    double[] keys = Vectors.of(rows.size(), j -> rows.get(j).key);
    runs.add(
        new Sorted(
            rows,
            keys,
            Vectors.of((keys.length + FENCE - 1) / FENCE, k -> keys[k * FENCE]),
            prefixes));
  }

  /** Returns the sum of the rows whose keys are from {@code low} to {@code high}, both included. */
  double[] between(double low, double high) {
    double[] sum = new double[width];
    for (Sorted run : runs) {
      int from = run.below(low) * width;
      int to = run.below(Math.nextUp(high)) * width;
      for (int k = 0; k < width; k++) {
        sum[k] += run.prefixes[to + k] - run.prefixes[from + k];
      }
    }
    return sum;
  }

  private static int below(double[] keys, int from, int to, double key) {
    int low = from;
    for (int count = to - from; count > 0; count /= 2) {
      low += keys[low + count / 2] < key ? count - count / 2 : 0;
    }
    return low;
  }
}
