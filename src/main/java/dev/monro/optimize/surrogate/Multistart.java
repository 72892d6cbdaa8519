package dev.monro.optimize.surrogate;

import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Several starts share half the budget. Fresh samples, the same for all, pick the best, and it gets
 * the rest.
 */
final class Multistart implements Search<double[]> {
  private static final double EXPLORING = 0.5;
  private static final double CHOOSING = 0.1;

  /** How many scales from the job's start an unbounded parameter may begin. */
  private static final double SCATTER = 4;

  private final SimulationProblem problem;
  private final RunContext run;
  private final long observations;
  private final List<NewtonSearch> searches = new ArrayList<>();
  private NewtonSearch leader;
  private boolean chosen;

  Multistart(SimulationProblem problem, RunContext run, int starts, long observations) {
    this.problem = problem;
    this.run = run;
    this.observations = observations;
    // A Latin hypercube: each parameter's range is cut into one slice for each further start.
    RandomStream random = run.stream(StreamPurpose.PERTURBATIONS, 0).open();
    List<double[]> places =
        problem.parameters().stream().map(parameter -> shuffledSlices(starts - 1, random)).toList();
    for (int k = 0; k < starts; k++) {
      int own = k - 1;
      double[] start =
          k == 0
              ? problem.start()
              : Vectors.of(
                  problem.dimension(), i -> at(problem.parameters().get(i), places.get(i)[own]));
      searches.add(
          new NewtonSearch(
              problem,
              run,
              run.stream(StreamPurpose.SAMPLES, k),
              start,
              (long) (EXPLORING * (double) observations / starts)));
    }
    leader = searches.get(0);
  }

  private static double[] shuffledSlices(int count, RandomStream random) {
    double[] places = new double[count];
    for (int k = 0; k < count; k++) {
      int other = random.nextInt(k + 1);
      places[k] = places[other];
      places[other] = (k + random.nextDouble()) / count;
    }
    return places;
  }

  private static double at(Parameter parameter, double place) {
    double low =
        Double.isFinite(parameter.lower())
            ? parameter.lower()
            : parameter.start() - SCATTER * parameter.scale();
    double high =
        Double.isFinite(parameter.upper())
            ? parameter.upper()
            : parameter.start() + SCATTER * parameter.scale();
    return low + place * (high - low);
  }

  @Override
  public void advance() {
    if (chosen) {
      leader.advance();
    } else {
      searches.stream()
          .filter(search -> !search.isFinished())
          .findFirst()
          .ifPresentOrElse(NewtonSearch::advance, this::choose);
    }
  }

  private void choose() {
    int samples = (int) Scalars.clamp(CHOOSING * (double) observations / searches.size(), 1, 1e5);
    double[][] costs =
        new Probes(problem, run, run.stream(StreamPurpose.CALIBRATION, 0))
            .costs(searches.stream().map(NewtonSearch::solution).toList(), samples, samples);
    int best =
        IntStream.range(0, costs.length)
            .boxed()
            .min(Comparator.comparingDouble(k -> Arrays.stream(costs[k]).sum()))
            .orElseThrow();
    leader = searches.get(best);
    leader.allow(observations - run.budget().spent() / problem.model().transitions());
    chosen = true;
    run.record("best-start", best);
  }

  @Override
  public double[] solution() {
    return leader.solution();
  }

  @Override
  public double estimate() {
    return leader.estimate();
  }

  @Override
  public boolean isFinished() {
    return chosen && leader.isFinished();
  }
}
