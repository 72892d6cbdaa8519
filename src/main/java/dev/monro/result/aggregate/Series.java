package dev.monro.result.aggregate;

import dev.monro.result.Manifest;
import java.io.Serializable;

/**
 * A set of numbers, one from each replication of a method.
 *
 * @param index the iteration of a checkpoint, or the number of the other method in a difference
 */
public record Series(String scenario, String method, Kind kind, long index)
    implements Serializable {
  /** What the numbers are. */
  public enum Kind {
    CHECKPOINT,
    SCORE,
    GAP,
    FAILURE,
    DIFFERENCE
  }

  static Series of(Manifest.Line line, Kind kind, long index) {
    return new Series(line.scenario(), line.method(), kind, index);
  }
}
