package dev.monro.control;

import org.jspecify.annotations.Nullable;

/**
 * A method's answer. Over a finite horizon, the actions run through all states for each step in
 * turn.
 *
 * @param actions the recommended action of each state
 * @param probabilities what a learner has learned, for each state-action pair
 * @param values the method's own value of each state, with more better; relative values under a
 *     long-run criterion
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record Policy(
    int[] actions, double @Nullable [] probabilities, double @Nullable [] values) {}
