package dev.monro.control.learn;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.StateActionPairs;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import org.jspecify.annotations.Nullable;

/**
 * Chinthalapati and Bhatnagar, "A Simultaneous Deterministic Perturbation Actor-Critic Algorithm":
 * each state's probabilities p move to project(p + a V(i) / (delta d)), where d cycles through the
 * rows of a Hadamard matrix and V is the critic of project(p + delta d) after {@code criticSteps}
 * sweeps. The paper takes one column too few.
 *
 * <p>As printed, V / delta swamps the signal before the cycle can cancel it. Improved, the critic
 * stays on the unperturbed policy, every row of a cycle is scored on the same sampled transitions,
 * and the cycle is summed before the {@link Actor} projects.
 */
@RegistryEntry(
    name = "sdpsa",
    doc = "Chinthalapati and Bhatnagar's actor-critic on Hadamard perturbations.")
public record Sdpsa(
    @Inline LearnerSettings learning,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = 1e6,
            doc = "Sweeps of the critic for each step of the actor (L): 1, or 100 when published.")
        @Nullable Integer criticSteps,
    @Setting(
            value = "0.1",
            positive = true,
            max = 1,
            doc = "How far the probabilities are perturbed (delta).")
        double perturbationSize,
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc =
                "The actor's first step. It follows the scale of the rewards, or is 1 when"
                    + " published.")
        @Nullable Double actorStep)
    implements Method<DecisionProblem, Policy> {

  int sweeps() {
    return requireNonNullElse(criticSteps, learning.isPublished() ? 100 : 1);
  }

  long cost(StateActionPairs cells) {
    return learning.isPublished()
        ? (long) sweeps() * cells.deciding()
        : cells.count() + (sweeps() - 1L) * cells.deciding();
  }

  @Override
  public EffortEstimate effort(DecisionProblem problem) {
    Environment environment = learning.environment(problem);
    return LearnerSettings.effort(environment, (double) cost(environment.cells));
  }

  @Override
  public Search<Policy> start(DecisionProblem problem, RunContext run) {
    Environment environment = learning.environment(problem);
    int size = environment.cells.states();
    Critic critic =
        learning.isPublished()
            ? Critic.published(environment, size, sweeps())
            : Critic.improved(environment, size, (double) run.plannedIterations() * sweeps(), run);
    return new HadamardActorCritic(environment, run, this, critic);
  }
}
