package dev.monro.control;

import java.util.function.Function;

/**
 * A policy with the means to value it, or another, exactly.
 *
 * @param exactValues gives each state's value under some actions, in the model's own sign
 */
public record EvaluablePolicy(Policy policy, Function<int[], double[]> exactValues) {}
