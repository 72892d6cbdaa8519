package dev.monro.experiment;

import static java.util.Objects.requireNonNullElse;

import org.jspecify.annotations.Nullable;

/**
 * What a job says about scoring.
 *
 * @param samples those behind a final score that is not exact; null leaves it to the judge
 * @param onlySolvers whether every method of the scenario is an exact solver
 * @param budgeted whether each replication pays for its own scoring from the job's budget
 */
public record ScoringSettings(
    long seed, @Nullable Long samples, boolean onlySolvers, boolean budgeted) {
  long finalSamples() {
    return requireNonNullElse(samples, 1000L);
  }

  long checkpointSamples() {
    return Math.max(2, finalSamples() / 10);
  }
}
