package dev.monro.input.paths;

import dev.monro.evaluate.ValueProblem;
import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.TableRow;
import dev.monro.input.format.Shards;
import dev.monro.math.Vectors;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.LongStream;
import org.apache.commons.collections4.iterators.LazyIteratorChain;
import org.jspecify.annotations.Nullable;

/** Where a log has its columns, and how its rows are checked and packed. */
record LogColumns(int path, int time, int reward, List<Integer> state) implements Serializable {
  /** How many numbers a task packs before it sends them on. */
  private static final int BUFFER_WORDS = 1 << 21;

  /**
   * What the first pass finds: how many rows there are, and each distinct time as it was written.
   */
  record Summary(long rows, SortedMap<Double, String> times) implements Serializable {}

  Summary summary(InputTable table) {
    SortedMap<Double, String> times = new TreeMap<>();
    long rows = 0;
    for (Summary segment : table.scan(this::summary)) {
      rows += segment.rows();
      times.putAll(segment.times());
    }
    if (times.size() > ValueProblem.MOST_STEPS + 1) {
      throw table.headerError(
          "column " + Wording.quote(table.header().get(time)) + " " + tooManyTimes());
    }
    return new Summary(rows, times);
  }

  private Summary summary(TableRow row) {
    Map<Double, String> times = new HashMap<>();
    while (row.next()) {
      times.computeIfAbsent(row.moment(time), at -> row.text(time));
      if (times.size() > ValueProblem.MOST_STEPS + 1) {
        throw row.error(time, tooManyTimes());
      }
      read(row);
    }
    return new Summary(row.count(), new TreeMap<>(times));
  }

  private static String tooManyTimes() {
    return "has more than "
        + Wording.count(ValueProblem.MOST_STEPS, "distinct time")
        + ". Count the steps of each path from 0.";
  }

  LogRow read(TableRow row) {
    return new LogRow(
        hash(LabelIndex.key(row.label(path))),
        row.position(),
        row.moment(time),
        row.isEmpty(reward) ? Double.NaN : row.number(reward),
        Vectors.of(state.size(), i -> row.number(state.get(i))));
  }

  private static long hash(String label) {
    StreamAddress address = StreamAddress.of(label.length());
    for (int i = 0; i < label.length(); i++) {
      address = address.child(label.charAt(i));
    }
    return address.open().nextLong() >>> 1;
  }

  /**
   * Returns a segment's rows in blocks. Shards are ranges of the hash, so the order of the paths
   * does not depend on their number.
   */
  Iterator<Shards.Block> deal(TableRow rows, int shards) {
    return new LazyIteratorChain<>() {
      @Override
      protected @Nullable Iterator<Shards.Block> nextIterator(int count) {
        List<Shards.Block> blocks = nextBlocks(rows, shards);
        return blocks.isEmpty() ? null : blocks.iterator();
      }
    };
  }

  private List<Shards.Block> nextBlocks(TableRow rows, int shards) {
    Map<Integer, LongStream.Builder> words = new HashMap<>();
    for (int held = 0; held < BUFFER_WORDS && rows.next(); held += LogRow.FIELDS + state.size()) {
      LogRow row = read(rows);
      LongStream.Builder out =
          words.computeIfAbsent(
              (int) Math.multiplyHigh(row.path(), 2L * shards), shard -> LongStream.builder());
      row.pack(out);
    }
    return words.entrySet().stream()
        .map(shard -> new Shards.Block(shard.getKey(), shard.getValue().build().toArray()))
        .toList();
  }
}
