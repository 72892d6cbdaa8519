package dev.monro.experiment;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * What a job says about scoring.
 *
 * @param samples those behind a final score that is not exact; null leaves it to the scorer
 * @param onlySolvers whether every method of the scenario is an exact solver
 */
public record ScoringSettings(long seed, @Nullable Long samples, boolean onlySolvers) {
  long finalSamples() {
    return requireNonNullElse(samples, 1000L);
  }

  long checkpointSamples() {
    return Math.max(2, finalSamples() / 10);
  }
}
