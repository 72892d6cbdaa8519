package dev.monro.control.learn;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.DecisionProblem;
import dev.monro.control.QuadraticReward;
import dev.monro.control.RewardMoments;
import dev.monro.math.ProbabilitySimplex;
import dev.monro.math.Vectors;
import dev.monro.method.RunContext;

/**
 * Automata whose feedback is what the cycle added to the objective: the sum of r - aversion (r -
 * m)^2, with m the running mean reward, less the running objective times the cycle's time. A
 * one-step cycle then no longer looks riskless. The feedback keeps its sign and is measured in
 * units of its own size, so it needs no bounds; and a share of actions, falling over the run, is
 * chosen at random, so that no automaton is absorbed early.
 */
final class ImprovedAutomata extends AutomataLoop {
  private static final double FIRST_EXPLORATION = 0.1;
  private static final double LAST_EXPLORATION = 0.005;
  private static final double LEAST_VISITS = 10;
  private static final double STEADY_VISITS = 100;

  private final double firstRate;
  private final double[] marks;
  private final double[] visits;
  private final double[] squares;
  private final double[] baselines;
  private QuadraticReward reward = QuadraticReward.PLAIN;
  private double objective = Double.NaN;
  private double exploration = FIRST_EXPLORATION;
  private double excess;

  ImprovedAutomata(DecisionProblem problem, RunContext run, LearningAutomata settings) {
    super(problem, run, 0.25);
    this.firstRate = requireNonNullElse(settings.learningRate(), 0.2);
    this.marks = Vectors.of(cells.states(), state -> Double.NaN);
    this.visits = new double[cells.states()];
    this.squares = new double[cells.states()];
    this.baselines = new double[cells.states()];
    run.record("learning-rate", firstRate);
  }

  @Override
  void renew(RewardMoments latest) {
    reward = latest.tangent(criterion);
    objective = latest.objective(criterion);
    exploration =
        FIRST_EXPLORATION
            * StrictMath.pow(LAST_EXPLORATION / FIRST_EXPLORATION, run.progress(iteration));
  }

  @Override
  void arrive(int state, int action) {
    double feedback = excess - marks[state] - baselines[state];
    marks[state] = Double.isNaN(objective) ? Double.NaN : excess;
    if (Double.isNaN(feedback) || cells.actions(state) < 2) {
      return;
    }
    double visit = ++visits[state];
    if (visit > LEAST_VISITS && squares[state] > 0) {
      double step =
          firstRate
              * feedback
              / Math.sqrt(squares[state] * (1 + visit / STEADY_VISITS) * STEADY_VISITS);
      double chance =
          exploration / cells.actions(state)
              + (1 - exploration) * preferences[cells.first(state) + action];
      preferences[cells.first(state) + action] += step / Math.sqrt(chance);
      ProbabilitySimplex.project(preferences, cells.first(state), cells.first(state + 1));
    }
    double memory = Math.max(1 / visit, 1e-3);
    squares[state] += memory * (feedback * feedback - squares[state]);
    baselines[state] += memory * feedback;
  }

  @Override
  int act(int state) {
    return trajectory.explore(choose(state), exploration);
  }

  @Override
  void earn() {
    if (!Double.isNaN(objective)) {
      excess += reward.of(environment.reward, environment.time) - objective * environment.time;
    }
  }
}
