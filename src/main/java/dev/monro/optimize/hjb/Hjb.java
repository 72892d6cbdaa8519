package dev.monro.optimize.hjb;

import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.Variant;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;

/**
 * The Hamilton-Jacobi-Bellman method of section 2.3 of Zhou, "Optimizing Reflected Brownian
 * Motion": U(i, x) = min over u of cost(i, x, u) + U(i + 1, mean(i, x, u)), with U piecewise linear
 * in x.
 *
 * <p>The thesis leaves the dynamics as an integral; here they are the model's closed-form mean. The
 * state is taken to equal its mean, so the estimate is not the true objective, and the answer is
 * scored like any other.
 */
@RegistryEntry(
    name = "hjb",
    doc =
        "A dynamic program on the mean state, with piecewise-linear finite elements; draws no"
            + " samples.")
public record Hjb(
    @Setting(
            value = "improved",
            doc = "published spaces the nodes evenly; improved crowds them towards zero.")
        Variant variant,
    @Setting(value = "128", min = 2, max = 100_000, doc = "Nodes of the mesh of states.") int nodes)
    implements Method<SimulationProblem, double[]> {

  private static MeanDynamics ability(SimulationProblem problem) {
    return problem.ability(MeanDynamics.class, "known dynamics of the mean");
  }

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    ability(problem);
    return EffortEstimate.deterministic(1);
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run) {
    return new MeanDynamicProgram(ability(problem), problem, nodes, variant == Variant.IMPROVED);
  }
}
