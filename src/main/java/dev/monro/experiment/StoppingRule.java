package dev.monro.experiment;

import dev.monro.method.EffortEstimate;
import dev.monro.settings.Setting;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The keys that every method takes. */
public record StoppingRule(
    @Setting(
            value = Setting.AUTO,
            min = 0,
            max = 1e12,
            doc =
                "Stop after this many iterations; 0 only scores the start. With neither limit, the"
                    + " method's own number.")
        @Nullable Long iterations,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            max = 1e18,
            doc = "Stop before spending more simulated transitions, or observations, than this.")
        @Nullable Long budget,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = 100_000,
            doc =
                "Evenly spaced checkpoints to score, besides a few early ones: 50, or fewer where"
                    + " scoring is slow.")
        @Nullable Integer checkpoints,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = MOST_REPLICATIONS,
            doc = "Replications of this method, in place of the job's.")
        @Nullable Integer replications)
    implements Serializable {
  public static final int MOST_REPLICATIONS = 10_000_000;

  public long iterationLimit(EffortEstimate effort) {
    return iterations != null
        ? iterations
        : budget == null || effort.isDeterministic() ? effort.iterations() : Long.MAX_VALUE;
  }

  long budgetLimit() {
    return budget != null ? budget : Long.MAX_VALUE;
  }

  /** Returns about how many iterations the limits allow. */
  long planned(EffortEstimate effort) {
    return effort.iterationsWithin(iterationLimit(effort), budgetLimit());
  }
}
