package dev.monro.optimize.gradient;

import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.EffortEstimate;
import dev.monro.method.GradientEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Kiefer and Wolfowitz, "Stochastic Estimation of the Maximum of a Regression Function": g(i) =
 * (J(x + c e(i)) - J(x - c e(i))) / 2c, with c = {@code perturbationSize} / k^0.101. Published, all
 * the points are sampled independently; improved, they share their random numbers.
 */
@RegistryEntry(
    name = "finite-difference",
    doc = "Gradient descent on central differences, one parameter at a time (Kiefer-Wolfowitz).")
public record FiniteDifference(
    @Inline DescentSettings descent,
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc =
                "The first perturbation, in the parameters' own units. A twentieth of each one's"
                    + " scale, or 1 when published.")
        @Nullable Double perturbationSize)
    implements Method<SimulationProblem, double[]> {

  private long samples(SimulationProblem problem) {
    return descent.samples(Math.max(1, problem.model().blockSize() / 8));
  }

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    return CentralDifferences.effort(problem.model(), 500, problem.dimension(), samples(problem));
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run) {
    CentralDifferences differences =
        new CentralDifferences(
            problem, run, samples(problem), PerturbationScheme.of(descent), perturbationSize);
    return new GradientDescent(
        new SampledObjective(
            problem, run, (point, draw) -> estimate(differences, point, draw), samples(problem)),
        descent);
  }

  private GradientEstimate estimate(
      CentralDifferences differences, double[] point, GradientEstimator.Draw draw) {
    int size = point.length;
    double[] radii = differences.radii(draw.iteration());
    List<Moments> pairs =
        differences.sample(
            point,
            size,
            k -> Vectors.with(new double[size], k, radii[k]),
            k -> descent.isPublished() ? draw.samples().child(k) : draw.samples());
    return new GradientEstimate(
        Vectors.mean(Vectors.of(size, k -> pairs.get(k).mean(1))),
        Vectors.of(size, k -> radii[k] > 0 ? pairs.get(k).mean(0) / (2 * radii[k]) : 0),
        Vectors.of(size, k -> radii[k] > 0 ? pairs.get(k).standardError(0) / (2 * radii[k]) : 0));
  }

  @Override
  public boolean onlyObserves() {
    return true;
  }
}
