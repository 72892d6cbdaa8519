package dev.monro.optimize.surrogate;

import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.Variant;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.Observer;
import dev.monro.optimize.ObservingMethod;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.gradient.DescentSettings;
import dev.monro.optimize.gradient.Spsa;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;

/**
 * The default for a model that gives only noisy observations. It is {@link Strategy}, or for
 * several objectives {@link FrontSearch}.
 */
@RegistryEntry(
    name = "trust-region",
    doc =
        "Fits all observations by regression; needs only a budget, and takes constraints, integers"
            + " and choices.")
public record TrustRegion(
    @Setting(
            value = "1",
            min = 1,
            max = 10_000,
            doc = "The least number of places to search from. Fresh samples pick among them.")
        int starts)
    implements ObservingMethod {
  /**
   * An iteration is this many observations for each of the 2 d + 1 points that fix a quadratic
   * without cross terms.
   */
  private static final int STENCILS = 10;

  /** A fit takes time as the cube of the parameters, so beyond this SPSA stands in. */
  private static final int MOST_PARAMETERS = 400;

  @Override
  public Method<SimulationProblem, double[]> suitedTo(SimulationProblem problem) {
    return problem.dimension() <= MOST_PARAMETERS
            || !problem.isBox()
            || problem.beyondMeans().isPresent()
        ? this
        : new Spsa(
            new DescentSettings(
                Variant.IMPROVED, null, new DescentSettings.Step(null, null, null, null)),
            null,
            null,
            null);
  }

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    if (problem.dimension() > MOST_PARAMETERS
        && (!problem.isBox() || problem.beyondMeans().isPresent())) {
      throw BadInputException.about(
          "type",
          "takes constraints, choices, tails and trade-offs with up to "
              + MOST_PARAMETERS
              + " parameters. Merge some.");
    }
    FeasibleSet.nearestToStart(problem);
    long points = 2L * problem.dimension() + 1;
    return new EffortEstimate(
        100,
        (double) STENCILS * points * problem.model().transitions(),
        Math.max(Tuning.BATCH, points));
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run, Observer observer) {
    double iteration = effort(problem).perIteration();
    if (!run.budget().isLimited()) {
      run.budget().limitTo((long) (iteration * (double) run.plannedIterations()));
    }
    run.paceByBudget();
    boolean front = problem.tradeOff() != null;
    return new SurrogateSearch(
        new History(problem, run, front ? FrontSearch.MOST_READINGS : Tuning.MOST_READINGS),
        observer,
        iteration / (double) problem.model().transitions(),
        history -> (front ? new FrontSearch(history) : new Strategy(history, starts)).run());
  }

  @Override
  public boolean onlyObserves() {
    return true;
  }
}
