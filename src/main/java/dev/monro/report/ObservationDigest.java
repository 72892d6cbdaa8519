package dev.monro.report;

import dev.monro.result.ResultRow;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What the page needs of one search's observations. Its size is bounded, however many there are.
 */
final class ObservationDigest {
  static final int MOST_POINTS = 1200;
  private static final int MOST_FAILURES = 200;

  final ThinnedSequence<ResultRow> successes = new ThinnedSequence<>(MOST_POINTS);
  final ThinnedSequence<ResultRow> failures = new ThinnedSequence<>(MOST_FAILURES);
  final Map<String, Long> byPurpose = new LinkedHashMap<>();
  final Map<String, Long> byStatus = new LinkedHashMap<>();

  /** The first failure of each kind. */
  final Map<String, ResultRow> firstFailures = new LinkedHashMap<>();

  private @Nullable ResultRow start;

  /** Returns the start's parameters, if it was observed. */
  Optional<String> start() {
    return Optional.ofNullable(start).map(Cells::point);
  }

  void add(ResultRow row) {
    start = row.text("purpose").equals("start") ? row : start;
    byPurpose.merge(row.text("purpose"), 1L, Long::sum);
    if (row.text("status").equals("ok")) {
      successes.add(row);
    } else {
      failures.add(row);
      byStatus.merge(row.text("status"), 1L, Long::sum);
      firstFailures.putIfAbsent(row.text("status"), row);
    }
  }
}
