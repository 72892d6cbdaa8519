package dev.monro.experiment;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.StateActionPairs;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.model.DecisionProcess;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Writes a policy to its tables, in the model's own names and sign. */
record PolicyRows(DecisionProblem problem, Policy policy, RowSink rows) {
  private static final double LEAST_PROBABILITY = 1e-6;

  private boolean isStaged() {
    return problem.criterion().horizon() != null;
  }

  void writeValues(double @Nullable [] exact, double @Nullable [] optimal) {
    for (int state = 0; state < problem.model().states(); state++) {
      rows.add(
          ResultTable.STATE_VALUES,
          problem.model().stateName(state),
          signed(policy.values(), state),
          signed(exact, state),
          signed(optimal, state),
          isStaged() ? 0 : null);
    }
  }

  private double signed(double @Nullable [] values, int state) {
    return values == null
        ? Double.NaN
        : problem.sign() * values[state]
            + (problem.pairs().actions(state) == 0
                ? problem.circumstances().terminalReward(state)
                : 0);
  }

  /** Writes the actions, and with an analysis what each is worth. */
  void writeActions(@Nullable PolicyAnalysis analysis) {
    DecisionProcess model = problem.model();
    StateActionPairs pairs = problem.pairs();
    List<double[]> worth =
        analysis == null
            ? List.of()
            : IntStream.range(0, problem.criterion().stages())
                .mapToObj(analysis::actionValues)
                .toList();
    for (int k = 0; k < pairs.deciding(); k++) {
      int state = pairs.deciding(k);
      String name = model.stateName(state);
      int first = pairs.first(state);
      for (int time = 0; time < problem.criterion().stages(); time++) {
        int action = policy.actions()[time * model.states() + state];
        int rival = worth.isEmpty() ? -1 : nextBest(worth.get(time), state, action);
        rows.add(
            ResultTable.POLICY,
            name,
            model.actionName(state, action),
            1.0,
            isStaged() ? time : null,
            worth.isEmpty() ? null : problem.sign() * worth.get(time)[first + action] + 0.0,
            rival < 0 ? null : model.actionName(state, rival),
            rival < 0 ? null : problem.sign() * worth.get(time)[first + rival] + 0.0);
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

  void writeWatched(long iteration) {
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
}
