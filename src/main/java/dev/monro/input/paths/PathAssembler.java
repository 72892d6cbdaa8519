package dev.monro.input.paths;

import dev.monro.evaluate.SamplePath;
import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * Makes the paths of one shard from its rows. The hash of a path's label decides whether it is held
 * out.
 *
 * @param times the log's distinct times, in order
 * @param timeNames those times as they were written
 * @param mostRows what no shard has, unless a path repeats its times
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record PathAssembler(
    double[] times, List<String> timeNames, int dimension, double heldOutShare, int mostRows)
    implements Serializable {
  /** A mistake in a row; for a repeated time, with the position of the row that had it first. */
  record Fault(long position, String complaint, @Nullable Long twin) implements Serializable {}

  /**
   * What a shard holds: its paths to fit and their transitions, those held out, and the steps at
   * which any end.
   */
  record Survey(long paths, long transitions, long heldOut, BitSet ends, @Nullable Fault fault)
      implements Serializable {}

  Survey survey(Iterator<long[]> blocks) {
    List<List<LogRow>> paths = byPath(blocks);
    Fault fault =
        paths.stream()
            .map(this::repeat)
            .filter(Objects::nonNull)
            .findFirst()
            .or(() -> paths.stream().map(this::gap).filter(Objects::nonNull).findFirst())
            .orElse(null);
    if (fault == null && blocks.hasNext()) {
      throw new IllegalStateException("a shard of the log has over " + mostRows + " rows");
    }
    BitSet ends = new BitSet();
    paths.forEach(rows -> ends.set(step(rows.get(0)) + length(rows)));
    List<List<LogRow>> fitted = paths.stream().filter(rows -> !isHeldOut(rows)).toList();
    return new Survey(
        fitted.size(),
        fitted.stream().mapToLong(PathAssembler::length).sum(),
        paths.size() - fitted.size(),
        ends,
        fault);
  }

  /** Returns the paths that are held out, under true, and those to fit. */
  Map<Boolean, List<SamplePath>> paths(Iterator<long[]> blocks) {
    return byPath(blocks).stream()
        .collect(
            Collectors.partitioningBy(
                this::isHeldOut, Collectors.mapping(this::assemble, Collectors.toList())));
  }

  private List<List<LogRow>> byPath(Iterator<long[]> blocks) {
    List<LogRow> rows = LogRow.sorted(blocks, dimension, mostRows);
    List<List<LogRow>> paths = new ArrayList<>();
    for (int from = 0, to = 0; from < rows.size(); from = to) {
      while (to < rows.size() && rows.get(to).path() == rows.get(from).path()) {
        to++;
      }
      paths.add(rows.subList(from, to));
    }
    return paths;
  }

  private int step(LogRow row) {
    return Arrays.binarySearch(times, row.time());
  }

  private @Nullable Fault repeat(List<LogRow> rows) {
    for (int k = 1; k < rows.size(); k++) {
      if (rows.get(k).time() == rows.get(k - 1).time()) {
        return new Fault(
            rows.get(k).position(),
            "this path already has time " + timeNames.get(step(rows.get(k))),
            rows.get(k - 1).position());
      }
    }
    return null;
  }

  private @Nullable Fault gap(List<LogRow> rows) {
    int first = step(rows.get(0));
    for (int k = 0; k < rows.size(); k++) {
      LogRow row = rows.get(k);
      if (Double.isNaN(row.reward()) && (k == 0 || k + 1 < rows.size())) {
        return new Fault(
            row.position(),
            "the reward is empty, which only the row that ends a longer path may be. Fill it in.",
            null);
      }
      if (step(row) != first + k) {
        return new Fault(
            row.position(),
            "this path has no row for time "
                + timeNames.get(step(row) - 1)
                + ", which others have. Add it.",
            null);
      }
    }
    return null;
  }

  private static int length(List<LogRow> rows) {
    return rows.size() - (Double.isNaN(rows.get(rows.size() - 1).reward()) ? 1 : 0);
  }

  private SamplePath assemble(List<LogRow> rows) {
    double[][] states = new double[length(rows)][];
    Arrays.setAll(states, k -> rows.get(k).state());
    return new SamplePath(
        step(rows.get(0)), states, Vectors.of(states.length, k -> rows.get(k).reward()));
  }

  private boolean isHeldOut(List<LogRow> rows) {
    return (rows.get(0).path() & 0xffffff) < heldOutShare * 0x1000000;
  }
}
