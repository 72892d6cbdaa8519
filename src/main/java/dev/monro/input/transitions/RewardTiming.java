package dev.monro.input.transitions;

/** Which action a row's reward is for: its own, or that of the row before. */
public enum RewardTiming {
  ACTION,
  ARRIVAL
}
