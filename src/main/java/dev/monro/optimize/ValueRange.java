package dev.monro.optimize;

import java.nio.DoubleBuffer;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.Map;

/**
 * The least and greatest objective that a simulator has given, and the widest range at any one
 * point.
 */
public final class ValueRange {
  /** Only the latest points are remembered, since a search returns to those. */
  private static final int MOST_POINTS = 10_000;

  private final Map<DoubleBuffer, DoubleSummaryStatistics> byPoint = new HashMap<>();
  private final DoubleSummaryStatistics all = new DoubleSummaryStatistics();
  private double widest;

  public void add(double[] point, double value) {
    if (byPoint.size() == MOST_POINTS) {
      byPoint.clear();
    }
    DoubleSummaryStatistics own =
        byPoint.computeIfAbsent(DoubleBuffer.wrap(point), fresh -> new DoubleSummaryStatistics());
    own.accept(value);
    all.accept(value);
    widest = Math.max(widest, own.getMax() - own.getMin());
  }

  /**
   * Returns the extremes to allow for in a sample that never varies: it may have missed a rare
   * loss, as large as those seen elsewhere.
   */
  double[] around(double value) {
    return new double[] {
      Math.max(all.getMin(), value - widest), Math.min(all.getMax(), value + widest)
    };
  }
}
