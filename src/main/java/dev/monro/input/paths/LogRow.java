package dev.monro.input.paths;

import dev.monro.input.Shards;
import dev.monro.input.TableRow;
import dev.monro.math.Vectors;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.stream.LongStream;
import org.apache.commons.collections4.iterators.LazyIteratorChain;
import org.jspecify.annotations.Nullable;

/**
 * A row of a log. Its path is a hash, evenly spread over the numbers from 0 up; its reward is NaN
 * if the cell is empty.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record LogRow(long path, long position, double time, double reward, double[] state) {
  private static final int FIELDS = 4;

  /** How many numbers a task packs before it sends them on. */
  private static final int BUFFER_WORDS = 1 << 21;

  /**
   * Returns a segment's rows in blocks. Shards are ranges of the hash, so the order of the paths
   * does not depend on their number.
   */
  static Iterator<Shards.Block> deal(TableRow rows, LogColumns columns, int shards) {
    return new LazyIteratorChain<>() {
      @Override
      protected @Nullable Iterator<Shards.Block> nextIterator(int count) {
        List<Shards.Block> blocks = nextBlocks(rows, columns, shards);
        return blocks.isEmpty() ? null : blocks.iterator();
      }
    };
  }

  private static List<Shards.Block> nextBlocks(TableRow rows, LogColumns columns, int shards) {
    Map<Integer, LongStream.Builder> words = new HashMap<>();
    for (int held = 0;
        held < BUFFER_WORDS && rows.next();
        held += FIELDS + columns.state().size()) {
      LogRow row = columns.read(rows);
      LongStream.Builder out =
          words.computeIfAbsent(
              (int) Math.multiplyHigh(row.path, 2L * shards), shard -> LongStream.builder());
      out.add(row.path)
          .add(row.position)
          .add(Double.doubleToRawLongBits(row.time))
          .add(Double.doubleToRawLongBits(row.reward));
      for (double coordinate : row.state) {
        out.add(Double.doubleToRawLongBits(coordinate));
      }
    }
    return words.entrySet().stream()
        .map(shard -> new Shards.Block(shard.getKey(), shard.getValue().build().toArray()))
        .toList();
  }

  /**
   * Returns the rows of some blocks by path and time; it stops reading once it has {@code most}.
   */
  static List<LogRow> sorted(Iterator<long[]> blocks, int dimension, int most) {
    List<LogRow> rows = new ArrayList<>();
    while (rows.size() < most && blocks.hasNext()) {
      long[] words = blocks.next();
      for (int at = 0; at < words.length; at += FIELDS + dimension) {
        int state = at + FIELDS;
        rows.add(
            new LogRow(
                words[at],
                words[at + 1],
                Double.longBitsToDouble(words[at + 2]),
                Double.longBitsToDouble(words[at + 3]),
                Vectors.of(dimension, i -> Double.longBitsToDouble(words[state + i]))));
      }
    }
    rows.sort(
        (a, b) ->
            a.path != b.path
                ? Long.compare(a.path, b.path)
                : a.time != b.time
                    ? Double.compare(a.time, b.time)
                    : Long.compare(a.position, b.position));
    return rows;
  }
}
