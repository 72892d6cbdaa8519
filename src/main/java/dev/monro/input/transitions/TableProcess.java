package dev.monro.input.transitions;

import dev.monro.model.DecisionProcess;
import dev.monro.model.Goal;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import java.util.List;
import java.util.function.ObjDoubleConsumer;

/**
 * A table's law in compressed rows: states hold pairs, and pairs hold outcomes.
 *
 * @param cumulative each outcome's probability, summed with those before it in its pair
 * @param times empty if every move takes 1
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record TableProcess(
    @Override Goal goal,
    List<String> stateNames,
    List<String> actionNames,
    int[] firstPair,
    int[] actionOf,
    int[] firstOutcome,
    double[] cumulative,
    int[] next,
    double[] rewards,
    double[] times)
    implements DecisionProcess, TransitionLaw {

  @Override
  public int states() {
    return stateNames.size();
  }

  @Override
  public int actions(int state) {
    return firstPair[state + 1] - firstPair[state];
  }

  @Override
  public String stateName(int state) {
    return stateNames.get(state);
  }

  @Override
  public String actionName(int state, int action) {
    return actionNames.get(actionOf[firstPair[state] + action]);
  }

  private Move move(int outcome) {
    return new Move(next[outcome], rewards[outcome], times.length == 0 ? 1 : times[outcome], 1);
  }

  @Override
  public Move step(int state, int action, RandomStream random) {
    double uniform = random.nextDouble();
    int low = firstOutcome[firstPair[state] + action];
    for (int count = firstOutcome[firstPair[state] + action + 1] - low;
        count > 1;
        count -= count / 2) {
      low += cumulative[low + count / 2 - 1] <= uniform ? count / 2 : 0;
    }
    return move(low);
  }

  @Override
  public void moves(int state, int action, ObjDoubleConsumer<Move> each) {
    int first = firstOutcome[firstPair[state] + action];
    for (int outcome = first; outcome < firstOutcome[firstPair[state] + action + 1]; outcome++) {
      each.accept(
          move(outcome), cumulative[outcome] - (outcome == first ? 0 : cumulative[outcome - 1]));
    }
  }
}
