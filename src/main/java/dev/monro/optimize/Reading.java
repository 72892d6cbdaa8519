package dev.monro.optimize;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import java.io.Serializable;

/**
 * The mean of some observations at a point, as a search sees it.
 *
 * @param seed shared by the readings that had common random numbers
 * @param count how many observations succeeded
 * @param values the objective, in the model's own sign, and then the outputs that constraints name
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Reading(double[] point, long seed, long count, double[] values)
    implements Serializable {
  public static Reading of(Probe probe, Moments successes) {
    return new Reading(
        probe.point(),
        probe.seed(),
        successes.count(),
        Vectors.of(successes.dimension(), successes::mean));
  }

  public boolean isOk() {
    return count > 0;
  }
}
