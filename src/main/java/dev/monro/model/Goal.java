package dev.monro.model;

/** Whether lower or higher scores are better. */
public enum Goal {
  MINIMIZE,
  MAXIMIZE;

  /** Returns the factor that turns a score into a cost. */
  public double costSign() {
    return this == MINIMIZE ? 1 : -1;
  }
}
