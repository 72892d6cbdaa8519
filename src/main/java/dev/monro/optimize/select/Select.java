package dev.monro.optimize.select;

import dev.monro.method.EffortEstimate;
import dev.monro.method.RunContext;
import dev.monro.optimize.Candidates;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Observer;
import dev.monro.optimize.ObservingMethod;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import org.jspecify.annotations.Nullable;

/** Picks a candidate that is within a tolerance of the best. See {@link Selection}. */
@RegistryEntry(
    name = "select",
    doc =
        "The best of a list of candidates, or of all combinations of integers and choices, with a"
            + " guarantee.")
public record Select(
    @Setting(
            value = Setting.AUTO,
            positive = true,
            doc =
                "How far from the best the answer may be, in the objective's units. Without it, the"
                    + " budget is spent and the tolerance reported.")
        @Nullable Double tolerance,
    @Setting(value = "0.95", min = 0.5, max = 0.9999, doc = "How sure that must be.")
        double confidence)
    implements ObservingMethod {

  /** A budget covers a finite space if the first stage takes no more than a third of it. */
  private static final int COVERING = 3 * SampleSizes.size(SampleSizes.USUAL_FIRST);

  /** A constraint's level needs this many times the seeds of a paired difference. */
  private static final int CONSTRAINED = 10;

  /** Returns whether a problem lists its candidates, or has so few that the budget covers them. */
  public static boolean suits(SimulationProblem problem, long budget) {
    return problem.candidates() != null
        || (budget > 0
            && problem.earlier().isEmpty()
            && problem.beyondMeans().isEmpty()
            && problem.objective().isMean(problem.dimension())
            && problem.constraints().onMeans().stream().noneMatch(Constraint::isEquality)
            && Grid.of(
                    problem,
                    budget
                        / COVERING
                        / (problem.constraints().onMeans().isEmpty() ? 1 : CONSTRAINED))
                .filter(grid -> grid.size() > 1)
                .isPresent());
  }

  public static Candidates candidates(SimulationProblem problem) {
    Candidates found =
        problem.candidates() != null
            ? problem.candidates()
            : Grid.of(problem, Candidates.MOST)
                .orElseThrow(
                    () ->
                        BadInputException.about(
                            "type",
                            "needs problem.candidates, or only choices and bounded integers that"
                                + " make at most "
                                + Wording.count(Candidates.MOST, "combination")
                                + ". List the candidates, narrow the bounds, or use type ="
                                + " trust-region."));
    if (found.size() == 0) {
      throw BadInputException.about(
          "type", "has no candidate: no combination meets the constraints. Loosen them.");
    }
    return found;
  }

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    if (problem.constraints().onMeans().stream().anyMatch(Constraint::isEquality)) {
      throw BadInputException.about(
          "type",
          "cannot show that a mean equals a number. Write the constraint as two, with some room"
              + " between them.");
    }
    long first = (long) candidates(problem).size() * SampleSizes.size(SampleSizes.USUAL_FIRST);
    return new EffortEstimate(1, (double) first * problem.model().transitions(), first);
  }

  @Override
  public Selection start(SimulationProblem problem, RunContext run, Observer observer) {
    return start(problem, run, new LocalCandidates(problem, observer));
  }

  public Selection start(SimulationProblem problem, RunContext run, CandidateStore store) {
    return new Selection(this, problem, run, store);
  }

  @Override
  public boolean onlyObserves() {
    return true;
  }

  /**
   * Returns the least budget that observes every candidate twice, and leaves room for a verdict.
   */
  public static long leastBudget(EffortEstimate effort) {
    return 3 * effort.blocks() / SampleSizes.size(SampleSizes.USUAL_FIRST);
  }
}
