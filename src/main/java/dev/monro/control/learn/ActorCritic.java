package dev.monro.control.learn;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.StateActionPairs;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Borkar and Konda, "The actor-critic algorithm as multi-time-scale stochastic approximation". A
 * fast critic moves V(i) towards r + discount V(next), and a slow actor moves p(i, a) by p(i, a) (r
 * + discount V(next) - V(i)), then projects. The paper's step sizes are garbled; see {@link
 * PublishedActorCritic} and {@link ImprovedActorCritic}.
 */
@RegistryEntry(
    name = "actor-critic",
    doc = "Borkar and Konda's two-time-scale actor-critic: synchronous, asynchronous or on-line.")
public record ActorCritic(
    @Inline LearnerSettings learning,
    @Setting(
            value = Setting.AUTO,
            doc =
                "An iteration updates every state, one at random, or the one a trajectory has"
                    + " reached: synchronous, or asynchronous when published or delayed.")
        LearnerSettings.@Nullable Mode mode,
    @Setting(
            value = "0",
            min = 0,
            max = 10_000,
            doc = "The most iterations by which another state's value may be out of date.")
        int delay,
    @Setting(
            value = "0.2",
            positive = true,
            max = 1,
            doc = "On line, the share of actions that are chosen at random.")
        double exploration,
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc = "The actor's first step. It follows the scale of the rewards.")
        @Nullable Double actorStep)
    implements Method<DecisionProblem, Policy> {

  public ActorCritic {
    if (delay > 0 && mode == LearnerSettings.Mode.SYNCHRONOUS) {
      throw BadInputException.about(
          "delay", "needs mode = asynchronous or online. Change the mode, or remove it.");
    }
  }

  LearnerSettings.Mode chosenMode() {
    return requireNonNullElse(
        mode,
        learning.isPublished() || delay > 0
            ? LearnerSettings.Mode.ASYNCHRONOUS
            : LearnerSettings.Mode.SYNCHRONOUS);
  }

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    Environment environment = learning.environment(problem);
    return LearnerSettings.effort(
        environment, updatesSinglePairs() ? 2 : chosenMode().meanCost(environment.cells));
  }

  /**
   * Returns whether an iteration samples once for the critic and once for the actor, and not a
   * whole state.
   */
  private boolean updatesSinglePairs() {
    return learning.isPublished() && chosenMode() == LearnerSettings.Mode.ASYNCHRONOUS;
  }

  /** Returns the most transitions that an iteration can sample. */
  long mostCost(StateActionPairs cells) {
    return updatesSinglePairs() ? 2 : chosenMode().mostCost(cells);
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    Environment environment = learning.environment(problem);
    if (learning.isPublished()) {
      return new PublishedActorCritic(environment, run, this);
    }
    double iterations = (double) run.plannedIterations();
    return switch (chosenMode()) {
      case SYNCHRONOUS -> new ImprovedActorCritic(environment, run, this, iterations);
      case ASYNCHRONOUS ->
          new ImprovedActorCritic(
              environment, run, this, iterations / environment.cells.deciding());
      case ONLINE -> new OnlineActorCritic(environment, run, this);
    };
  }
}
