package dev.monro.control.learn;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.StateActionPairs;
import dev.monro.math.Vectors;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Move;
import dev.monro.random.RandomStream;
import java.util.stream.IntStream;
import org.apache.commons.math3.util.FastMath;
import org.jspecify.annotations.Nullable;

/**
 * A decision process as a learner meets it. The learner keeps its tables by cell: a state; a state
 * at one step of a finite horizon; or an {@link Aggregation} of states. A place is a state at a
 * step.
 */
final class Environment {
  final StateActionPairs cells;
  final boolean longRun;
  // What the latest sample gave: its reward with more better, its time, the share of the future
  // that counts, and where it led.
  double reward;
  double time;
  double carry;
  int place;
  int cell;

  private final DecisionProblem problem;
  private final DecisionProcess model;
  private final int states;
  private final int places;
  private final double sign;
  private final double discount;
  private final boolean exponential;
  private final boolean finite;

  private final Aggregation groups;

  /** The cell of each place; empty without aggregation. */
  private final int[] cellOf;

  private long sampled;

  Environment(DecisionProblem problem, Aggregation aggregation) {
    Criterion criterion = problem.criterion();
    this.problem = problem;
    this.model = problem.model();
    this.states = model.states();
    this.places = states * criterion.epochs();
    this.sign = problem.sign();
    this.discount = criterion.factor();
    this.exponential = criterion.hasExponentialTimes();
    this.longRun = criterion.isLongRun();
    this.finite = criterion.horizon() != null;
    this.groups = aggregation;
    this.cellOf = aggregation.cellOf();
    this.cells =
        cellOf.length > 0
            ? new StateActionPairs(
                aggregation.first().length - 1,
                own -> model.actions(aggregation.members()[aggregation.first()[own]] % states))
            : finite
                ? new StateActionPairs(places, at -> model.actions(at % states))
                : problem.pairs();
  }

  int cellOf(int at) {
    return cellOf.length == 0 ? at : cellOf[at];
  }

  /** Returns one of a cell's places, at random. */
  int placeIn(int own, RandomStream random) {
    return cellOf.length == 0
        ? own
        : groups
            .members()[
            groups.first()[own] + random.nextInt(groups.first()[own + 1] - groups.first()[own])];
  }

  /** Returns a cell that has an action, at random. */
  int anyCell(RandomStream random) {
    return cells.deciding(random.nextInt(cells.deciding()));
  }

  void sample(int from, int action, RandomStream random) {
    int state = finite ? from % states : from;
    Move move = problem.checked(model.step(state, action, random), state, action, states);
    sampled++;
    reward = sign * move.reward();
    time = exponential ? move.time() * random.nextExponential() : move.time();
    carry = move.weight() * discountOver(time);
    place = finite ? from - state + states + move.next() : move.next();
    if (place >= places) {
      reward +=
          model.actions(move.next()) == 0
              ? 0
              : carry * sign * problem.conditions().terminalReward(move.next());
      place = from;
      carry = 0;
    }
    cell = cellOf(place);
  }

  /**
   * Returns whether places are states and cells alike, times are as the model gives them, and the
   * future is discounted.
   */
  boolean isPlain() {
    return !finite && !exponential && cellOf.length == 0 && discount < 1;
  }

  /**
   * Where {@link #isPlain}, samples a transition and returns its reward plus the carried value,
   * without keeping it.
   */
  double worth(int state, int action, RandomStream random, double[] values) {
    Move move = problem.checked(model.step(state, action, random), state, action, values.length);
    sampled++;
    return sign * move.reward() + move.weight() * discountOver(move.time()) * values[move.next()];
  }

  private double discountOver(double taken) {
    return taken == 1 || discount == 1 ? discount : FastMath.pow(discount, taken);
  }

  /** Returns whether nothing follows the latest sample. */
  boolean hasEnded() {
    return carry == 0 || cells.actions(cell) == 0;
  }

  /** Returns the transitions sampled since this was last asked. */
  long drain() {
    long count = sampled;
    sampled = 0;
    return count;
  }

  /** Returns about how many steps ahead matter; infinite without a discount. */
  double horizon() {
    return 1 / (1 - discount);
  }

  double sign() {
    return sign;
  }

  /**
   * Returns the policy that takes the action with the highest preference, with the tables spread
   * over the states.
   */
  Policy policy(double[] preferences, boolean areProbabilities, double @Nullable [] values) {
    int[] best = cells.best(preferences);
    StateActionPairs pairs = problem.pairs();
    double[] probabilities = new double[areProbabilities ? pairs.count() : 0];
    for (int state = 0; areProbabilities && state < states; state++) {
      System.arraycopy(
          preferences,
          cells.first(cellOf(state)),
          probabilities,
          pairs.first(state),
          pairs.actions(state));
    }
    return new Policy(
        IntStream.range(0, places).map(at -> best[cellOf(at)]).toArray(),
        areProbabilities ? probabilities : null,
        values == null ? null : byState(values));
  }

  private double[] byState(double[] values) {
    return Vectors.of(states, state -> values[cellOf(state)]);
  }

  double meanOverStates(double[] values) {
    return problem.score(byState(values));
  }
}
