package dev.monro.optimize.staffing;

import dev.monro.method.EffortEstimate;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.StaffedDays;
import dev.monro.random.StreamAddress;
import dev.monro.settings.RegistryEntry;
import java.util.Set;
import java.util.stream.IntStream;

/**
 * The least wages that meet targets for service, after Atlason, Epelman and Henderson, "Call Center
 * Staffing with Simulation and Cutting Plane Methods". Each round replays every day under a plan,
 * on the same calls, and fits {@link ResponseCurves} there. In place of their integer program,
 * {@link Annealing} picks the next plan. The answer is the cheapest whose own replay met every
 * target.
 */
@RegistryEntry(
    name = "staffing",
    doc =
        "The cheapest roster of whole people that meets targets for service, from replays of the"
            + " calls.")
public record CheapestRoster() implements Method<SimulationProblem, double[]> {
  /** A cover has sharp corners, among which a walk is slow to settle. */
  private static final double COVERING_EFFORT = 8;

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    problem.ability(StaffedDays.class, "calls to replay");
    return EffortEstimate.deterministic(StaffingSearch.MOST_ROUNDS);
  }

  @Override
  public boolean honoursConstraints() {
    return true;
  }

  @Override
  public boolean spreadsItself(SimulationProblem problem) {
    return true;
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run) {
    return new StaffingSearch(problem, Targets.of(problem), run);
  }

  /**
   * Returns the cheapest plan that it finds to give each cell so many people, within each shift's
   * own bounds.
   */
  public static double[] covering(SimulationProblem problem, int[] needs) {
    return new Annealing(
            problem,
            problem.dimension(),
            Targets.of(problem.with(Constraints.NONE)),
            StreamAddress.of(0))
        .from(
            problem.project(new double[problem.dimension()]),
            IntStream.range(0, needs.length)
                .mapToObj(cell -> Limit.covering(needs).within(cell))
                .toList(),
            Annealing.HOT,
            COVERING_EFFORT,
            Set.of());
  }
}
