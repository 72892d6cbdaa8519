package dev.monro.model;

/**
 * An ability of a {@link VectorProcess}: it offers a policy, such as today's or a rule of thumb.
 * {@code approximate} begins from it, and answers are compared with it.
 */
@FunctionalInterface
public interface BaselinePolicy {
  /** Returns one of the state's actions. */
  int baselineAction(int[] state);
}
