package dev.monro.input.paths;

import dev.monro.evaluate.PathLog;
import dev.monro.evaluate.SamplePath;
import dev.monro.input.InputTable;
import dev.monro.math.Vectors;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * A log's paths, checked once and then read a bucket at a time. The hash of a path's label decides
 * whether it is held out.
 */
final class ShardedLog implements PathLog {
  private static final long serialVersionUID = 1;
  private static final long MOST_KEPT_NUMBERS = 500_000;

  private final Buckets buckets;
  private final double[] times;
  private final double share;
  private final List<SamplePath> sample = new ArrayList<>();
  private final List<SamplePath> heldOut = new ArrayList<>();
  private long count;
  private int horizon;

  ShardedLog(
      Buckets buckets, double[] times, double share, InputTable table, Consumer<String> notes) {
    this.buckets = buckets;
    this.times = times;
    this.share = share;
    buckets.seal();
    Set<Integer> ends = new HashSet<>();
    for (int bucket = 0; bucket < buckets.count(); bucket++) {
      forEachPath(
          bucket,
          rows -> {
            check(rows, table);
            SamplePath path = assemble(rows);
            List<SamplePath> kept = isHeldOut(rows) ? heldOut : sample;
            count += isHeldOut(rows) ? 0 : 1;
            ends.add(path.first() + path.rewards().length);
            if ((long) kept.size() * times.length * (1 + rows.get(0).state().length)
                < MOST_KEPT_NUMBERS) {
              kept.add(path);
            }
          });
    }
    if (sample.size() < 2 || heldOut.isEmpty()) {
      throw BadInputException.about(
          "file",
          "leaves "
              + Wording.count(count, "path")
              + " to fit and "
              + heldOut.size()
              + " to score. Log more paths, or change held-out.");
    }
    horizon = Collections.max(ends);
    List<String> thin =
        IntStream.range(0, horizon)
            .filter(
                time ->
                    Stream.of(sample, heldOut)
                        .anyMatch(paths -> paths.stream().noneMatch(path -> path.covers(time))))
            .mapToObj(time -> Wording.number(times[time]))
            .toList();
    if (!thin.isEmpty()) {
      notes.accept(
          "Too few paths cover the times "
              + Wording.some(thin, 10)
              + " for their values to be both fitted and scored.");
    }
    if (ends.size() > 1) {
      notes.accept(
          "The log's paths end at different times. Each is taken to earn nothing after its last"
              + " row.");
    }
  }

  private void forEachPath(int bucket, Consumer<List<Buckets.Logged>> action) {
    List<Buckets.Logged> rows = buckets.read(bucket);
    for (int from = 0, to = 0; from < rows.size(); from = to) {
      while (to < rows.size() && rows.get(to).path() == rows.get(from).path()) {
        to++;
      }
      action.accept(rows.subList(from, to));
    }
  }

  private int step(Buckets.Logged row) {
    return Arrays.binarySearch(times, row.time());
  }

  private void check(List<Buckets.Logged> rows, InputTable table) {
    for (int k = 0; k < rows.size(); k++) {
      Buckets.Logged row = rows.get(k);
      if (Double.isNaN(row.reward()) && (k == 0 || k + 1 < rows.size())) {
        throw new BadInputException(
            table.place(row.line())
                + ": the reward is empty, which only the row that ends a longer path may be. Fill"
                + " it in.");
      }
      if (k > 0 && step(row) != step(rows.get(k - 1)) + 1) {
        throw new BadInputException(
            table.place(row.line())
                + (step(row) == step(rows.get(k - 1))
                    ? ": this path already has time "
                        + Wording.number(row.time())
                        + ", on line "
                        + rows.get(k - 1).line()
                        + ". Keep one of the rows."
                    : ": this path has no row for time "
                        + Wording.number(times[step(row) - 1])
                        + ", which others have. Add it."));
      }
    }
  }

  private SamplePath assemble(List<Buckets.Logged> rows) {
    int length = rows.size() - (Double.isNaN(rows.get(rows.size() - 1).reward()) ? 1 : 0);
    return new SamplePath(
        step(rows.get(0)),
        rows.stream().limit(length).map(Buckets.Logged::state).toArray(double[][]::new),
        Vectors.of(length, k -> rows.get(k).reward()));
  }

  private boolean isHeldOut(List<Buckets.Logged> rows) {
    return (rows.get(0).path() & 0xffffff) < share * 0x1000000;
  }

  int horizon() {
    return horizon;
  }

  @Override
  public List<SamplePath> sample() {
    return sample;
  }

  @Override
  public List<SamplePath> heldOut() {
    return heldOut;
  }

  @Override
  public long count() {
    return count;
  }

  @Override
  public int shards() {
    return buckets.count();
  }

  @Override
  public List<SamplePath> shard(int index) {
    List<SamplePath> paths = new ArrayList<>();
    forEachPath(
        index,
        rows -> {
          if (!isHeldOut(rows)) {
            paths.add(assemble(rows));
          }
        });
    return paths;
  }

  @Override
  public boolean isOnDriver() {
    return buckets.areOnDisk();
  }
}
