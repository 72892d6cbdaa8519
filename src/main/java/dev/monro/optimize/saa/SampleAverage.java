package dev.monro.optimize.saa;

import dev.monro.method.EffortEstimate;
import dev.monro.method.Finding;
import dev.monro.method.Method;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.optimize.FeasibleSet;
import dev.monro.optimize.RecordedDays;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Minimizes the mean cost over the recorded days with their noise held fixed (Kleywegt, Shapiro and
 * Homem-de-Mello, "The Sample Average Approximation Method for Stochastic Discrete Optimization").
 * {@link AugmentedLagrangian} solves it in real numbers, a round to an iteration, and a last
 * iteration of {@link LatticeSearch} makes them whole.
 */
@RegistryEntry(
    name = "sample-average",
    doc =
        "Minimizes the mean cost over a history's days, by quasi-Newton steps on pathwise"
            + " gradients; takes whole numbers and constraints.")
public record SampleAverage() implements Method<SimulationProblem, double[]> {
  /** It holds a matrix of this order. */
  public static final int MOST_PARAMETERS = 1500;

  @Override
  public EffortEstimate effort(SimulationProblem problem) {
    problem.ability(RecordedDays.class, "a history of days");
    if (problem.dimension() > MOST_PARAMETERS) {
      throw BadInputException.about(
          "type",
          "takes up to "
              + Wording.count(MOST_PARAMETERS, "parameter")
              + ". Use longer shifts, or type = pathwise.");
    }
    FeasibleSet.nearestToStart(problem);
    return EffortEstimate.deterministic(AugmentedLagrangian.MOST_ROUNDS + 1);
  }

  @Override
  public boolean honoursConstraints() {
    return true;
  }

  @Override
  public Search<double[]> start(SimulationProblem problem, RunContext run) {
    return new RelaxThenRound(
        problem, new SampleProblem(problem, run.stream(StreamPurpose.SAMPLES, 0)));
  }

  private static final class RelaxThenRound implements Search<double[]> {
    private final SimulationProblem problem;
    private final SampleProblem sample;
    private final AugmentedLagrangian relaxation;
    private double[] solution;
    private SampleProblem.@Nullable Value value;
    private boolean relaxed;
    private boolean finished;

    RelaxThenRound(SimulationProblem problem, SampleProblem sample) {
      this.problem = problem;
      this.sample = sample;
      this.relaxation = new AugmentedLagrangian(problem, sample);
      this.solution = problem.start();
    }

    @Override
    public void advance() {
      if (relaxed) {
        solution = new LatticeSearch(problem, sample, relaxation.multipliers()).from(solution);
      } else {
        solution =
            FeasibleSet.nearestToStart(problem.startingAt(problem.feasible(relaxation.round())));
      }
      finished = relaxed || (relaxation.isDone() && !problem.hasIntegers());
      relaxed = relaxation.isDone();
      value = sample.at(solution);
    }

    @Override
    public double[] solution() {
      return solution;
    }

    @Override
    public double estimate() {
      return value == null ? Double.NaN : value.cost() * sample.costUnit();
    }

    @Override
    public boolean isFinished() {
      return finished;
    }

    @Override
    public boolean isInfeasible() {
      return value != null && value.violation() > 0;
    }

    @Override
    public List<Finding> findings() {
      return isInfeasible()
          ? Finding.warnings(
              "No plan was found that meets the constraints with the confidence asked for, so this"
                  + " is the nearest. Loosen them, add shifts, or lower confidence.")
          : List.of();
    }

    @Override
    public Set<Integer> bindingConstraints() {
      return IntStream.range(0, relaxation.multipliers().length)
          .filter(k -> relaxation.multipliers()[k] != 0)
          .boxed()
          .collect(Collectors.toSet());
    }
  }
}
