package dev.monro.optimize.select;

import dev.monro.optimize.Candidates;
import dev.monro.optimize.Probe;
import dev.monro.optimize.Reading;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import java.nio.DoubleBuffer;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/**
 * What a warm start, or an earlier stage of the job, has already observed of the candidates on a
 * selection's seeds.
 */
public final class EarlierValues implements Serializable {
  private static final long serialVersionUID = 1;

  /** By candidate, and then by the position of the seed. */
  private final Map<Integer, NavigableMap<Integer, double[]>> values = new HashMap<>();

  EarlierValues(List<Reading> readings, Candidates points, StreamAddress seeds) {
    // An earlier selection used these seeds in order, and so no more of them than it has readings.
    Map<Long, Integer> positions = new HashMap<>();
    IntStream.range(0, readings.size())
        .forEach(k -> positions.putIfAbsent(Probe.seedAt(seeds.child(k)), k));
    Map<DoubleBuffer, NavigableMap<Integer, double[]>> byPoint = new HashMap<>();
    for (Reading reading : readings) {
      Integer position = positions.get(reading.seed());
      if (position != null && reading.count() <= 1) {
        byPoint
            .computeIfAbsent(DoubleBuffer.wrap(reading.point()), point -> new TreeMap<>())
            .put(position, reading.values());
      }
    }
    for (int number = 0; number < points.size() && !byPoint.isEmpty(); number++) {
      NavigableMap<Integer, double[]> own = byPoint.remove(DoubleBuffer.wrap(points.point(number)));
      if (own != null) {
        values.put(number, own);
      }
    }
  }

  /** Returns a candidate's values on the seeds from one position up to another. */
  public Map<Integer, double[]> of(int candidate, int from, int to) {
    return values.getOrDefault(candidate, Collections.emptyNavigableMap()).subMap(from, to);
  }

  public long size() {
    return values.values().stream().mapToLong(Map::size).sum();
  }
}
