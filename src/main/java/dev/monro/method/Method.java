package dev.monro.method;

import java.io.Serializable;

/**
 * An algorithm with its settings. It keeps nothing between runs.
 *
 * @param <P> the kind of problem
 * @param <S> the solution
 */
public interface Method<P extends Problem, S> extends Serializable {
  /**
   * Returns what a run on this problem will take, without simulating.
   *
   * @throws dev.monro.settings.BadInputException if the method cannot solve the problem
   */
  EffortEstimate effort(P problem);

  /** Returns a search at its start. Nothing is simulated until it is asked to go on. */
  Search<S> start(P problem, RunContext run);

  /** Returns the method that is to run on a problem: this, unless another must stand in for it. */
  default Method<P, S> suitedTo(P problem) {
    return this;
  }

  /**
   * Returns whether it needs nothing of a simulation but its observations, which can then be
   * stored.
   */
  default boolean onlyObserves() {
    return false;
  }

  /** Returns whether it keeps to a problem's constraints. */
  default boolean honoursConstraints() {
    return false;
  }

  /**
   * Returns whether one run can use every core, or a whole {@link Cluster}, and so belongs on the
   * driver.
   */
  default boolean spreadsItself(P problem) {
    return false;
  }
}
