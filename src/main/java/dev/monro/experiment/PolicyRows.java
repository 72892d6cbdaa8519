package dev.monro.experiment;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.StateActionPairs;
import dev.monro.control.TransitionLog;
import dev.monro.math.Scalars;
import dev.monro.model.DecisionProcess;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import java.io.Serializable;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Writes a policy to its tables, in the model's own names and sign.
 *
 * @param exact the policy's true values
 * @param worth for each step, the value of each pair; empty if those are not known
 * @param today the probability of each pair where the policy keeps to what is done today
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
record PolicyRows(
    DecisionProblem problem,
    Policy policy,
    double @Nullable [] exact,
    double @Nullable [] optimal,
    List<double[]> worth,
    double[] today)
    implements Serializable {
  private static final int STATES_A_PART = 250_000;
  private static final double LEAST_PROBABILITY = 1e-6;

  private boolean isStaged() {
    return problem.criterion().horizon() != null;
  }

  void write(RowSink rows) {
    if (policy.rule() != null) {
      writeRule(policy.rule()::describe, rows);
    }
    rows.addParts(
        (int) Scalars.ceilDiv(problem.model().states(), STATES_A_PART),
        this,
        (own, part, sink) -> {
          for (int state = part * STATES_A_PART;
              state < Math.min(own.problem.model().states(), (part + 1) * STATES_A_PART);
              state++) {
            own.writeState(state, sink);
          }
        });
  }

  private void writeState(int state, RowSink rows) {
    String name = problem.model().stateName(state);
    rows.add(
        ResultTable.STATE_VALUES,
        name,
        signed(policy.values(), state),
        signed(exact, state),
        signed(optimal, state),
        isStaged() ? 0 : null);
    if (problem.pairs().actions(state) > 0) {
      writeActions(state, name, rows);
    }
  }

  private double signed(double @Nullable [] values, int state) {
    return values == null
        ? Double.NaN
        : problem.sign() * values[state]
            + (problem.pairs().actions(state) == 0
                ? problem.conditions().terminalReward(state)
                : 0);
  }

  private void writeActions(int state, String name, RowSink rows) {
    DecisionProcess model = problem.model();
    StateActionPairs pairs = problem.pairs();
    int first = pairs.first(state);
    for (int time = 0; time < problem.criterion().epochs(); time++) {
      int usual = policy.actions()[time * model.states() + state];
      boolean mixed = policy.kept().get(time * model.states() + state);
      // The most usual action comes last, for a reader that keeps one row of a state.
      for (int action = 0; mixed && action < pairs.actions(state); action++) {
        if (action != usual && today[first + action] > 0) {
          writeChoice(state, time, action, today[first + action], rows);
        }
      }
      writeChoice(state, time, usual, mixed ? today[first + usual] : 1, rows);
    }
    for (int action = 0; action < pairs.actions(state); action++) {
      if (!worth.isEmpty()) {
        rows.add(
            ResultTable.ACTION_VALUES,
            name,
            model.actionName(state, action),
            problem.sign() * worth.get(0)[first + action] + 0.0,
            model instanceof TransitionLog log ? Math.round(log.total(first + action)) : null);
      }
      if (policy.probabilities() != null && probability(state, action) >= LEAST_PROBABILITY) {
        rows.add(
            ResultTable.LEARNED_POLICY,
            name,
            model.actionName(state, action),
            probability(state, action));
      }
    }
  }

  private void writeChoice(int state, int time, int action, double probability, RowSink rows) {
    DecisionProcess model = problem.model();
    int first = problem.pairs().first(state);
    int rival = worth.isEmpty() ? -1 : nextBest(worth.get(time), state, action);
    rows.add(
        ResultTable.POLICY,
        model.stateName(state),
        model.actionName(state, action),
        probability,
        isStaged() ? time : null,
        worth.isEmpty() ? null : problem.sign() * worth.get(time)[first + action] + 0.0,
        rival < 0 ? null : model.actionName(state, rival),
        rival < 0 ? null : problem.sign() * worth.get(time)[first + rival] + 0.0);
  }

  private int nextBest(double[] worth, int state, int taken) {
    int first = problem.pairs().first(state);
    int best = -1;
    for (int action = 0; action < problem.pairs().actions(state); action++) {
      if (action != taken && (best < 0 || worth[first + action] > worth[first + best])) {
        best = action;
      }
    }
    return best;
  }

  private double probability(int state, int action) {
    double[] learned = policy.probabilities();
    return learned != null
        ? learned[problem.pairs().first(state) + action]
        : policy.actions()[state] == action ? 1 : 0;
  }

  void writeWatched(long iteration, RowSink rows) {
    DecisionProcess model = problem.model();
    problem
        .watched()
        .forEach(
            state -> {
              for (int action = 0; action < model.actions(state); action++) {
                rows.add(
                    ResultTable.POLICY_TRACE,
                    iteration,
                    model.stateName(state),
                    model.actionName(state, action),
                    probability(state, action));
              }
            });
  }

  /** Takes what hands over a rule's numbers. */
  static void writeRule(Consumer<ObjDoubleConsumer<String>> rule, RowSink rows) {
    int[] position = {0};
    rule.accept(
        (name, value) -> rows.add(ResultTable.COEFFICIENTS, null, position[0]++, name, value));
  }
}
