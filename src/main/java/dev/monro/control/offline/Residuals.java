package dev.monro.control.offline;

import dev.monro.control.Policy;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.math.Vectors;
import dev.monro.model.Move;
import java.nio.DoubleBuffer;
import java.util.Arrays;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One fold's estimate of a policy's score, from a model that was fitted without it.
 *
 * @param fitted the score in that model
 * @param byGroup the weighted residuals of the fold's rows, summed by their group
 * @param byState the same by their state
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record Residuals(double fitted, double[] byGroup, double[] byState) {
  /**
   * Weighs each row of a fold by the policy's visits to its pair over that pair's rows outside the
   * fold. Where the policy keeps to the logged behaviour, the state takes the pair's place, so an
   * action that only the fold has counts too.
   *
   * @param rest the model of the rows outside the fold
   * @param places each of the whole log's pairs among those of the rest; -1 if it has no rows there
   */
  static Residuals of(
      TransitionLog whole,
      int fold,
      FittedModel rest,
      int[] places,
      Policy policy,
      PolicyAnalysis analysis,
      double[] starts) {
    int states = whole.states();
    double[] known = new double[states];
    IntStream.range(0, states).forEach(state -> known[rest.standIn(state)] += starts[state]);
    double[][] visits = analysis.visits(known);
    double[] rows = Vectors.of(states, rest::rows);
    // A start that only this fold has is in the other folds' models, so here it gets the rest of
    // its weight.
    double[] lone = new double[states];
    if (!rest.problem.criterion().isLongRun()) {
      FittedModel.forEachRow(
          whole, (state, pair, outcome) -> lone[state] += whole.outcomes().weights()[outcome]);
      Arrays.setAll(lone, state -> starts[state] / (TransitionLog.FOLDS - 1) / lone[state]);
    }
    double[] byGroup = new double[TransitionLog.GROUPS];
    double[] byState = new double[states];
    for (int k = 0; k < visits.length; k++) {
      int step = k;
      double[] probabilities = analysis.probabilities(step);
      boolean logged = !rest.problem.conditions().hasCurrent();
      // A state that the rest lacks weighs as much as those that it has once (Good and Turing).
      double unseen =
          IntStream.range(0, states)
              .filter(state -> rows[state] == 1)
              .mapToDouble(state -> visits[step][state])
              .average()
              .orElse(0);
      FittedModel.forEachRow(
          whole,
          (state, pair, outcome) -> {
            double weight =
                whole.fold(outcome) != fold
                    ? 0
                    : rows[state] == 0
                        ? Math.max(unseen, step == 0 ? lone[state] : 0)
                        : logged && policy.kept().get(step * states + state)
                            ? visits[step][state] / rows[state]
                            : places[pair] < 0
                                ? 0
                                : visits[step][state]
                                    * probabilities[places[pair]]
                                    / rest.log.total(places[pair]);
            if (weight != 0) {
              Move move = whole.move(outcome);
              double residual =
                  weight
                      * whole.outcomes().weights()[outcome]
                      * analysis.advantage(
                          step,
                          rest.standIn(state),
                          new Move(
                              rest.standIn(move.next()),
                              move.reward(),
                              move.time(),
                              move.weight()));
              byGroup[whole.group(outcome)] += residual;
              byState[state] += residual;
            }
          });
    }
    return new Residuals(
        rest.problem.criterion().isLongRun()
            ? analysis.score()
            : Vectors.dot(known, Vectors.of(states, state -> analysis.value(0, state))),
        byGroup,
        byState);
  }

  Residuals minus(Residuals other) {
    return new Residuals(
        fitted - other.fitted,
        Vectors.along(byGroup, -1, other.byGroup),
        Vectors.along(byState, -1, other.byState));
  }

  DoubleStream numbers() {
    return Stream.of(new double[] {fitted}, byGroup, byState).flatMapToDouble(Arrays::stream);
  }

  static Residuals read(DoubleBuffer numbers, int states) {
    return new Residuals(
        numbers.get(),
        Vectors.of(TransitionLog.GROUPS, group -> numbers.get()),
        Vectors.of(states, state -> numbers.get()));
  }
}
