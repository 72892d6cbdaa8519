package dev.monro.input.paths;

import dev.monro.math.Vectors;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.LongStream;

/**
 * A row of a log. Its path is a hash, evenly spread over the numbers from 0 up; its reward is NaN
 * if the cell is empty.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record LogRow(long path, long position, double time, double reward, double[] state) {
  static final int FIELDS = 4;

  void pack(LongStream.Builder out) {
    out.add(path)
        .add(position)
        .add(Double.doubleToRawLongBits(time))
        .add(Double.doubleToRawLongBits(reward));
    for (double coordinate : state) {
      out.add(Double.doubleToRawLongBits(coordinate));
    }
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
