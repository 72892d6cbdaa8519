package dev.monro.control.learn;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;

/**
 * Watkins and Dayan, "Q-learning": Q(i, a) moves towards r + discount max Q(next, .). Published,
 * the step is n^(-2/3) on each pair's clock. Improved, it follows the horizon, a state's actions
 * share their random numbers, and Q is averaged.
 */
@RegistryEntry(
    name = "q-learning",
    doc = "Watkins's Q-learning, the baseline for the actor-critics.")
public record QLearning(
    @Inline LearnerSettings learning,
    @Setting(
            value = "synchronous",
            doc =
                "An iteration updates every state, one at random, or the pair that a trajectory"
                    + " takes.")
        LearnerSettings.Mode mode,
    @Setting(
            value = "0.2",
            positive = true,
            max = 1,
            doc = "On line, the share of actions that are chosen at random.")
        double exploration)
    implements Method<DecisionProblem, Policy> {

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    Environment environment = learning.environment(problem);
    return LearnerSettings.effort(environment, mode.meanCost(environment.cells));
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    Environment environment = learning.environment(problem);
    int pairs = environment.cells.count();
    return new QTable(
        environment,
        run,
        this,
        learning.isPublished()
            ? Critic.published(environment, pairs, 1)
            : Critic.improved(
                environment,
                pairs,
                (double) run.plannedIterations() * mode.meanCost(environment.cells) / pairs,
                run));
  }
}
