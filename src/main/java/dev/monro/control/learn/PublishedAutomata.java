package dev.monro.control.learn;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.DecisionProblem;
import dev.monro.control.RewardMoments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.RunContext;

/**
 * The paper's feedback: the objective of one return cycle (equation 11), scaled between two bounds
 * that widen step by step; feedback outside them is skipped (Remarks 2 and 3). The update is linear
 * reward-inaction, which is the printed one for two actions and stays a probability for more.
 */
final class PublishedAutomata extends AutomataLoop {
  private static final double WIDENING_PER_STATE = 10;
  private static final int COLUMNS = RewardMoments.MOMENTS + 1;

  private final LearningAutomata settings;
  private final double rate;

  /**
   * The moments summed since the start, and then the count; and the same at each state's last
   * visit.
   */
  private final double[] sums = new double[COLUMNS];

  private final double[] marks;
  private double lowest = Double.POSITIVE_INFINITY;
  private double highest = Double.NEGATIVE_INFINITY;

  PublishedAutomata(DecisionProblem problem, RunContext run, LearningAutomata settings) {
    super(problem, run, 0);
    this.settings = settings;
    this.rate = requireNonNullElse(settings.learningRate(), 0.05);
    this.marks = new double[cells.states() * COLUMNS];
    run.record("learning-rate", rate);
  }

  @Override
  void arrive(int state, int action) {
    if (action >= 0) {
      double[] cycle = Vectors.of(COLUMNS, m -> sums[m] - marks[state * COLUMNS + m]);
      double feedback =
          scaled(RewardMoments.of(cycle, cycle[RewardMoments.MOMENTS]).objective(criterion));
      if (!(feedback >= 0 && feedback <= 1)) {
        return;
      }
      for (int own = 0; own < cells.actions(state); own++) {
        int pair = cells.first(state) + own;
        preferences[pair] += rate * feedback * ((own == action ? 1 : 0) - preferences[pair]);
        // Subnormal numbers would slow every later step.
        preferences[pair] = preferences[pair] < 1e-100 ? 0 : preferences[pair];
      }
    }
    System.arraycopy(sums, 0, marks, state * COLUMNS, COLUMNS);
  }

  private double scaled(double objective) {
    if (Double.isFinite(objective)) {
      lowest = Math.min(lowest, objective);
      highest = Math.max(highest, objective);
    }
    double least = requireNonNullElse(settings.feedbackMin(), lowest);
    double most = requireNonNullElse(settings.feedbackMax(), highest);
    double widenings =
        Math.min(
            settings.stages(), 1 + Math.floor(iteration / (WIDENING_PER_STATE * cells.states())));
    // Early bounds leave out most of the range below the running objective, and the same share of
    // that above it.
    double centre =
        Scalars.clamp(
            RewardMoments.of(sums, sums[RewardMoments.MOMENTS]).objective(criterion), least, most);
    double share = widenings / settings.stages();
    return (objective - centre + share * (centre - least)) / (share * (most - least));
  }

  @Override
  int act(int state) {
    return choose(state);
  }

  @Override
  void earn() {
    RewardMoments.add(sums, environment.reward, environment.time);
    sums[RewardMoments.MOMENTS]++;
  }
}
