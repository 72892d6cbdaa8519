package dev.monro.control;

/** What a problem must know of a decision process whose states stand for vectors. */
public interface VectorStates {
  /** Returns whether all its states have numbers. Until then, only its start has one. */
  boolean isListed();

  int[] coordinates(int state);

  /** Returns what to call the policy that an answer is compared with. */
  String usualName();
}
