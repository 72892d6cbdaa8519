package dev.monro.bench;

import dev.monro.math.Sample;
import dev.monro.math.Vectors;
import dev.monro.model.Parameter;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.settings.Wording;
import dev.monro.testing.HeldOut;
import dev.monro.testing.Suite;
import dev.monro.testing.Trial;
import java.util.function.IntFunction;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.linear.Array2DRowRealMatrix;
import org.apache.commons.math3.linear.EigenDecomposition;
import org.apache.commons.math3.linear.RealMatrix;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.apache.commons.math3.random.MersenneTwister;

/**
 * The default optimizer beside its rivals, at 1,000 observations: the median share of the starting
 * gap that is left.
 */
final class Optimizers {
  private static final int BUDGET = 1000;
  private static final int REPLICATIONS = 30;

  private Optimizers() {}

  static void compare() {
    Benchmarks.print(
        "| problem, parameters | default | calibrated SPSA | Hadamard SPSA | second-order SPSA |"
            + " textbook SPSA | CMA-ES | BOBYQA |%n|%s",
        " --- |".repeat(8));
    for (Suite.Case problem :
        Stream.concat(Suite.tuning().stream(), HeldOut.cases().stream()).toList()) {
      DoubleStream shares =
          DoubleStream.of(
              problem.median(BUDGET, REPLICATIONS),
              ours(problem, "perturbations = 4"),
              ours(problem, "signs = hadamard"),
              median(seed -> problem.left(secondOrder(problem, seed))),
              median(seed -> problem.left(textbook(problem, seed))),
              bestAveraging(problem, true),
              bestAveraging(problem, false));
      Benchmarks.print(
          "| %s | %s |",
          problem.name(),
          shares
              .mapToObj(
                  share ->
                      share < 1e-6
                          ? "0"
                          : share > 100 ? "diverges" : Wording.number(100 * share, 2) + "%")
              .collect(Collectors.joining(" | ")));
    }
  }

  private static double median(IntToDoubleFunction bySeed) {
    return new Sample(
            IntStream.range(0, REPLICATIONS)
                .parallel()
                .mapToDouble(bySeed)
                .map(share -> Double.isFinite(share) ? share : 1e300))
        .quantile(0.5);
  }

  private static double ours(Suite.Case problem, String settings) {
    Trial trial =
        Trial.of(
            problem.problem(),
            "scoring-samples = 2, replications = "
                + REPLICATIONS
                + ", methods.spsa { samples = 1, checkpoints = 1, budget = "
                + BUDGET
                + ", "
                + settings
                + " }");
    return median(
        k ->
            trial.first("replication", k).get("status").equals("failed")
                ? Double.NaN
                : problem.left(trial.numbers(ResultTable.PARAMETERS, "value", "replication", k)));
  }

  /**
   * Spall's gains and his advice: a first step of a tenth of the scale, from five trial gradients;
   * with common random numbers.
   */
  private static double[] textbook(Suite.Case problem, int seed) {
    SimulationProblem box = problem.problem();
    RandomStream random = StreamAddress.of(seed).open();
    double[] x = box.start();
    double size = 0;
    for (int k = -5; k < BUDGET / 2 - 5; k++) {
      double c = 0.1 / Math.pow(Math.max(0, k) + 1, 0.101);
      double[] direction =
          Vectors.of(
              x.length, i -> box.parameters().get(i).scale() * (random.nextLong() < 0 ? -1 : 1));
      RandomStream common = random.split();
      double slope =
          (box.model().observe(box.feasible(Vectors.along(x, c, direction)), common.copy())
                  - box.model().observe(box.feasible(Vectors.along(x, -c, direction)), common))
              / (2 * c);
      if (k < 0) {
        size += Math.abs(slope) / 5;
      } else if (size > 0 && Double.isFinite(slope)) {
        x =
            box.project(
                Vectors.along(
                    x, -0.1 / size * Math.pow(51.0 / (k + 51), 0.602) * slope, direction));
      }
    }
    return box.feasible(x);
  }

  /**
   * Spall's 2SPSA, in scaled units and on common random numbers: a second perturbation estimates
   * the Hessian, whose running mean is made positive. Steps are capped at half a scale. Beyond ten
   * parameters it keeps only the diagonal.
   */
  private static double[] secondOrder(Suite.Case problem, int seed) {
    SimulationProblem box = problem.problem();
    int size = box.dimension();
    RandomStream random = StreamAddress.of(seed).open();
    RealMatrix hessian = new Array2DRowRealMatrix(size, size);
    double[] x = box.start();
    for (int k = 1; k <= BUDGET / 4; k++) {
      double c = 0.1 / Math.pow(k, 0.101);
      double[] first = Vectors.of(size, i -> random.nextLong() < 0 ? -1 : 1);
      double[] second = Vectors.of(size, i -> random.nextLong() < 0 ? -1 : 1);
      RandomStream common = random.split();
      double[] at = x;
      double[] costs =
          Vectors.of(
              4,
              p ->
                  box.model()
                      .observe(
                          box.feasible(
                              Vectors.of(
                                  size,
                                  i ->
                                      at[i]
                                          + c
                                              * box.parameters().get(i).scale()
                                              * ((p % 2 == 0 ? 1 : -1) * first[i]
                                                  + (p < 2 ? 0 : second[i])))),
                          common.copy()));
      double bend = (costs[2] - costs[0] - costs[3] + costs[1]) / (2 * c * c);
      if (!(Math.abs(bend) < 1e50)) {
        break;
      }
      for (int i = 0; i < size * size; i++) {
        int row = i / size;
        int column = i % size;
        hessian.addToEntry(
            row,
            column,
            size > 10 && row != column
                ? 0
                : bend * (first[row] * second[column] + first[column] * second[row]) / 2);
      }
      double[] step = Vectors.of(size, i -> (costs[0] - costs[1]) / (2 * c) * first[i]);
      double floor = 1e-2 * hessian.getFrobeniusNorm() / Math.sqrt(size) + 1e-300;
      EigenDecomposition axes = size > 10 ? null : new EigenDecomposition(hessian);
      double[] turned = axes == null ? step : axes.getVT().operate(step);
      double[] scaled =
          Vectors.of(
              size,
              i ->
                  turned[i]
                      / (floor
                          + Math.abs(
                              axes == null ? hessian.getEntry(i, i) : axes.getRealEigenvalue(i))));
      double[] newton = axes == null ? scaled : axes.getV().operate(scaled);
      // The Hessian is a sum of k estimates, so this step is already the Newton step over k.
      double length = Math.min(3, 0.5 / Vectors.largestMagnitude(newton));
      x =
          box.project(
              Vectors.of(size, i -> at[i] - length * newton[i] * box.parameters().get(i).scale()));
    }
    return box.feasible(x);
  }

  /** Gives a rival the best, in hindsight, of three sample sizes. */
  private static double bestAveraging(Suite.Case problem, boolean evolution) {
    return IntStream.of(1, 5, 20)
        .mapToDouble(
            samples -> median(seed -> problem.left(averaged(problem, evolution, samples, seed))))
        .min()
        .orElseThrow();
  }

  /**
   * Minimizes the mean over a fixed set of seeds, in scaled units, and returns the best point seen.
   * One parameter gets an idle second.
   */
  private static double[] averaged(Suite.Case problem, boolean evolution, int samples, int seed) {
    SimulationProblem box = problem.problem();
    int size = Math.max(2, box.dimension());
    IntFunction<Parameter> of =
        i -> i < box.dimension() ? box.parameters().get(i) : Parameter.of("idle", 0);
    double[] best = box.start();
    double[] least = {Double.POSITIVE_INFINITY};
    ObjectiveFunction mean =
        new ObjectiveFunction(
            z -> {
              double[] x =
                  box.feasible(Vectors.of(box.dimension(), i -> z[i] * of.apply(i).scale()));
              double cost = box.observations(x, StreamAddress.of(seed), samples).whole().mean(0);
              if (cost < least[0]) {
                least[0] = cost;
                System.arraycopy(x, 0, best, 0, x.length);
              }
              return cost;
            });
    SimpleBounds bounds =
        new SimpleBounds(
            Vectors.of(size, i -> of.apply(i).lower() / of.apply(i).scale()),
            Vectors.of(size, i -> of.apply(i).upper() / of.apply(i).scale()));
    InitialGuess start =
        new InitialGuess(Vectors.of(size, i -> of.apply(i).start() / of.apply(i).scale()));
    MaxEval calls = new MaxEval(BUDGET / samples);
    try {
      if (evolution) {
        new CMAESOptimizer(
                BUDGET,
                Double.NEGATIVE_INFINITY,
                true,
                0,
                0,
                new MersenneTwister(seed),
                false,
                null)
            .optimize(
                calls,
                mean,
                GoalType.MINIMIZE,
                bounds,
                start,
                new CMAESOptimizer.Sigma(Vectors.of(size, i -> 0.5)),
                new CMAESOptimizer.PopulationSize(4 + (int) (3 * Math.log(size))));
      } else {
        new BOBYQAOptimizer(2 * size + 1, 1, 1e-8)
            .optimize(calls, mean, GoalType.MINIMIZE, bounds, start);
      }
    } catch (MathIllegalStateException ended) {
      // The budget is spent, or the rival has given up.
    }
    return best;
  }
}
