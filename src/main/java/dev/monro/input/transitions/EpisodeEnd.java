package dev.monro.input.transitions;

/** What the last row of an episode means, where no column says. */
public enum EpisodeEnd {
  TERMINATED,
  TRUNCATED
}
