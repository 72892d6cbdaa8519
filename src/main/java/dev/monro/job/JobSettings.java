package dev.monro.job;

import dev.monro.experiment.ScoringSettings;
import dev.monro.experiment.StoppingRule;
import dev.monro.settings.Setting;
import org.jspecify.annotations.Nullable;

/** The top-level keys of a job file. */
public record JobSettings(
    @Setting(value = "1", doc = "The root of all random numbers.") long seed,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = StoppingRule.MOST_REPLICATIONS,
            doc = "Independent runs of each method: 10, or 1 of a method that draws no samples.")
        @Nullable Integer replications,
    @Setting(
            value = "auto",
            doc = "What Spark spreads over its cores. It never changes the results.")
        @Nullable Parallelism parallelism,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = 100_000,
            doc = "Tasks for each method's replications, or for each iteration's samples.")
        @Nullable Integer partitions,
    @Setting(
            value = Setting.AUTO,
            min = 2,
            max = 1e9,
            doc =
                "Fresh observations behind a final score that is not exact: 1,000. A checkpoint"
                    + " gets a tenth.")
        @Nullable Long scoringSamples) {

  ScoringSettings scoring() {
    return new ScoringSettings(seed, scoringSamples);
  }

  /** The levels at which work can be spread. */
  public enum Parallelism {
    REPLICATIONS,
    SAMPLES
  }
}
