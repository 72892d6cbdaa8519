package dev.monro.control;

import dev.monro.math.Vectors;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Goal;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import java.io.Serializable;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A decision process in compressed rows: states hold pairs, and pairs hold outcomes, each with a
 * weight that is its probability or its count.
 */
public class TabularModel implements DecisionProcess, TransitionLaw {
  private static final long serialVersionUID = 1;
  private final Layout layout;
  private final Outcomes outcomes;
  private final double[] totals;

  /** For sampling, each outcome's probability summed with those before it in its pair. */
  private transient volatile double @Nullable [] cumulative;

  /**
   * The states and their actions.
   *
   * @param firstPair that of each state, and then the number of pairs
   * @param actionOf each pair's position among the action names
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Layout(
      Goal goal, List<String> stateNames, List<String> actionNames, int[] firstPair, int[] actionOf)
      implements Serializable {}

  /**
   * What may follow each pair.
   *
   * @param first the first outcome of each pair, and then the number of outcomes
   * @param times empty if every move takes 1
   * @param ends the outcomes after which nothing follows
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  public record Outcomes(
      int[] first, double[] weights, int[] next, double[] rewards, double[] times, BitSet ends)
      implements Serializable {

    public Outcomes withNext(int[] other) {
      return new Outcomes(first, weights, other, rewards, times, ends);
    }
  }

  public TabularModel(Layout layout, Outcomes outcomes) {
    this.layout = layout;
    this.outcomes = outcomes;
    this.totals =
        Vectors.of(
            layout.actionOf.length,
            pair ->
                Arrays.stream(outcomes.weights, outcomes.first[pair], outcomes.first[pair + 1])
                    .sum());
  }

  public final Layout layout() {
    return layout;
  }

  public final Outcomes outcomes() {
    return outcomes;
  }

  /** Returns the sum of a pair's weights. */
  public final double total(int pair) {
    return totals[pair];
  }

  @Override
  public final Goal goal() {
    return layout.goal;
  }

  @Override
  public final int states() {
    return layout.stateNames.size();
  }

  @Override
  public final int actions(int state) {
    return layout.firstPair[state + 1] - layout.firstPair[state];
  }

  @Override
  public final String stateName(int state) {
    return layout.stateNames.get(state);
  }

  @Override
  public final String actionName(int state, int action) {
    return layout.actionNames.get(layout.actionOf[layout.firstPair[state] + action]);
  }

  public final Move move(int outcome) {
    return new Move(
        outcomes.next[outcome],
        outcomes.rewards[outcome],
        outcomes.times.length == 0 ? 1 : outcomes.times[outcome],
        outcomes.ends.get(outcome) ? 0 : 1);
  }

  @Override
  public final Move step(int state, int action, RandomStream random) {
    double[] sums = cumulative;
    if (sums == null) {
      sums = accumulate();
      cumulative = sums;
    }
    double uniform = random.nextDouble();
    int pair = layout.firstPair[state] + action;
    int low = outcomes.first[pair];
    for (int count = outcomes.first[pair + 1] - low; count > 1; count -= count / 2) {
      low += sums[low + count / 2 - 1] <= uniform ? count / 2 : 0;
    }
    return move(low);
  }

  private double[] accumulate() {
    double[] sums = new double[outcomes.weights.length];
    for (int pair = 0; pair < totals.length; pair++) {
      double sum = 0;
      for (int outcome = outcomes.first[pair]; outcome < outcomes.first[pair + 1]; outcome++) {
        sum += outcomes.weights[outcome];
        sums[outcome] = sum / totals[pair];
      }
    }
    return sums;
  }

  @Override
  public final void moves(int state, int action, ObjDoubleConsumer<Move> each) {
    int pair = layout.firstPair[state] + action;
    for (int outcome = outcomes.first[pair]; outcome < outcomes.first[pair + 1]; outcome++) {
      each.accept(move(outcome), outcomes.weights[outcome] / totals[pair]);
    }
  }
}
