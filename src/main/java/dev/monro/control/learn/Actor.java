package dev.monro.control.learn;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.StateActionPairs;
import dev.monro.math.ProbabilitySimplex;
import dev.monro.method.RunContext;
import org.jspecify.annotations.Nullable;

/**
 * The improved learners' step on a policy. Advantages are measured in units of their own running
 * size in each cell, so the scale of the rewards does not matter; the step decays as one over the
 * root of the cell's visits; and it waits while the critic first learns the starting policy.
 */
final class Actor {
  private static final double USUAL_STEP = 2;
  private static final double WAITING_SHARE = 0.05;
  private static final double MOST_WAITING = 500;
  private static final double MEMORY = 0.02;

  /**
   * The unit is at most this many times the best action's lead, so that one very bad action does
   * not hide the rest.
   */
  private static final double MOST_SPREAD = 10;

  private static final double FORBIDDING = 100;

  private final StateActionPairs cells;
  private final double[] probabilities;
  private final double[] squares;
  private final double[] leads;
  private final double firstStep;
  private final double waiting;

  /** Takes about how often each cell will be visited. */
  Actor(
      StateActionPairs cells,
      double[] probabilities,
      @Nullable Double step,
      double visits,
      RunContext run) {
    this.cells = cells;
    this.probabilities = probabilities;
    this.squares = new double[cells.states()];
    this.leads = new double[cells.states()];
    this.firstStep = requireNonNullElse(step, USUAL_STEP);
    this.waiting = Math.min(MOST_WAITING, WAITING_SHARE * visits);
    run.record("actor-step", firstStep);
  }

  /** Returns the step for a cell's advantages, given their mean square and the lead of the best. */
  private double step(int cell, double visit, double square, double lead) {
    // The sizes before this sample do not depend on it, so the step is unbiased.
    double most =
        leads[cell] > 0 ? MOST_SPREAD * MOST_SPREAD * leads[cell] : Double.POSITIVE_INFINITY;
    double size = waiting == 0 && squares[cell] == 0 ? square : Math.min(squares[cell], most);
    // A critic that waited on a forbidden action would take long to forget its cost.
    boolean waits = visit < waiting && squares[cell] <= FORBIDDING * FORBIDDING * most;
    double memory = Math.max(1 / (visit + 1), Math.min(MEMORY, 10 / (visit + 1)));
    squares[cell] += memory * (square - squares[cell]);
    leads[cell] += memory * (lead * lead - leads[cell]);
    return waits || size == 0
        ? 0
        : firstStep / Math.sqrt(size * (Math.max(0, visit - waiting) + 1));
  }

  /**
   * Moves each probability by its advantage, times the probability itself if {@code proportional},
   * and projects.
   */
  void move(int cell, double visit, double[] advantages, boolean proportional) {
    int first = cells.first(cell);
    int count = cells.actions(cell);
    double square = 0;
    double best = Double.NEGATIVE_INFINITY;
    double second = Double.NEGATIVE_INFINITY;
    for (int action = 0; action < count; action++) {
      square += advantages[action] * advantages[action];
      second = Math.max(second, Math.min(best, advantages[action]));
      best = Math.max(best, advantages[action]);
    }
    double step = step(cell, visit, square / count, count > 1 ? best - second : 0);
    for (int action = 0; action < count; action++) {
      // The constant is the paper's noise near zero: an action that was dropped can come back.
      probabilities[first + action] +=
          step * advantages[action] * (proportional ? 0.5 + probabilities[first + action] : 1);
    }
    ProbabilitySimplex.project(probabilities, first, first + count);
  }
}
