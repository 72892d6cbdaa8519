package dev.monro.evaluate;

import dev.monro.math.Scalars;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;

/**
 * The paper's projections (2) and (3), solved directly: each time's weights solve the normal
 * equations, whose sums are gathered in blocks that can run anywhere.
 */
@RegistryEntry(
    name = "least-squares",
    doc =
        "Solves for the best fit directly, from sums that merge across executors; the most"
            + " accurate.")
public record LeastSquares(
    @Inline ApproximationSettings approximation,
    @Setting(
            value = "total",
            doc = "Fit to each path's discounted total, or to one step and the next fitted value.")
        Target target)
    implements Method<ValueProblem, ValueFunction> {
  private static final long USUAL_PATHS = 100_000;

  /** What is projected onto the features. */
  public enum Target {
    TOTAL,
    ONE_STEP
  }

  @Override
  public EffortEstimate effort(ValueProblem problem) {
    approximation.terms(problem);
    if (problem.model() instanceof PathLog) {
      return new EffortEstimate(1, 0, 1);
    }
    return new EffortEstimate(
        Scalars.ceilDiv(USUAL_PATHS, approximation.samples()),
        (double) approximation.samples() * problem.horizon(),
        Scalars.ceilDiv(approximation.samples(), NormalEquations.BLOCK));
  }

  @Override
  public Search<ValueFunction> start(ValueProblem problem, RunContext run) {
    return new LeastSquaresSearch(problem, run, this);
  }
}
