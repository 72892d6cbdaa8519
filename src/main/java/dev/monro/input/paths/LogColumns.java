package dev.monro.input.paths;

import dev.monro.evaluate.ValueProblem;
import dev.monro.input.InputTable;
import dev.monro.input.LabelIndex;
import dev.monro.input.TableRow;
import dev.monro.math.Vectors;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;

/** Where a log has its columns, and how its rows are checked and packed. */
record LogColumns(int path, int time, int reward, List<Integer> state) implements Serializable {
  /**
   * What the first pass finds: how many rows there are, and each distinct time as it was written.
   */
  record CandidateSummary(long rows, SortedMap<Double, String> times) implements Serializable {}

  CandidateSummary summary(InputTable table) {
    SortedMap<Double, String> times = new TreeMap<>();
    long rows = 0;
    for (CandidateSummary segment : table.scan(this::summary)) {
      rows += segment.rows();
      times.putAll(segment.times());
    }
    if (times.size() > ValueProblem.MOST_STEPS + 1) {
      throw table.headerError(
          "column " + Wording.quote(table.header().get(time)) + " " + tooManyTimes());
    }
    return new CandidateSummary(rows, times);
  }

  private CandidateSummary summary(TableRow row) {
    Map<Double, String> times = new HashMap<>();
    while (row.next()) {
      times.computeIfAbsent(row.moment(time), at -> row.text(time));
      if (times.size() > ValueProblem.MOST_STEPS + 1) {
        throw row.error(time, tooManyTimes());
      }
      read(row);
    }
    return new CandidateSummary(row.count(), new TreeMap<>(times));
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
}
