package dev.monro.bench;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.ObjectMapper;
import dev.monro.api.Monro;
import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.testing.Suite;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.PrintWriter;
import java.lang.reflect.Constructor;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.InvocationTargetException;
import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.IntFunction;
import java.util.random.RandomGenerator;
import org.apache.commons.math3.exception.MathIllegalStateException;
import org.apache.commons.math3.optim.InitialGuess;
import org.apache.commons.math3.optim.MaxEval;
import org.apache.commons.math3.optim.SimpleBounds;
import org.apache.commons.math3.optim.nonlinear.scalar.GoalType;
import org.apache.commons.math3.optim.nonlinear.scalar.ObjectiveFunction;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.BOBYQAOptimizer;
import org.apache.commons.math3.optim.nonlinear.scalar.noderiv.CMAESOptimizer;
import org.apache.commons.math3.random.MersenneTwister;

/** Other optimizers, each returning its answer to a problem within a budget. */
final class RivalOptimizers {

  static final String PYTHON = requireNonNullElse(System.getenv("MONRO_PYTHON"), "python3");

  private RivalOptimizers() {}

  /**
   * Minimizes the mean over a fixed set of seeds, in scaled units, and returns the best point seen.
   * One parameter gets an idle second.
   */
  static double[] averaged(
      Suite.Case problem, boolean evolution, int budget, int samples, int seed) {
    SimulationProblem box = problem.problem();
    int size = Math.max(2, box.dimension());
    IntFunction<Parameter> of =
        i -> i < box.dimension() ? box.parameters().get(i) : Parameter.of("idle", 0);
    double[] best = box.start();
    double[] least = {Double.POSITIVE_INFINITY};
    ObjectiveFunction objective =
        new ObjectiveFunction(
            z -> {
              double[] x =
                  box.feasible(Vectors.of(box.dimension(), i -> z[i] * of.apply(i).scale()));
              double cost = mean(box, x, samples, seed);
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
    MaxEval calls = new MaxEval(budget / samples);
    try {
      if (evolution) {
        new CMAESOptimizer(
                budget,
                Double.NEGATIVE_INFINITY,
                true,
                0,
                0,
                new MersenneTwister(seed),
                false,
                null)
            .optimize(
                calls,
                objective,
                GoalType.MINIMIZE,
                bounds,
                start,
                new CMAESOptimizer.Sigma(Vectors.of(size, i -> 0.5)),
                new CMAESOptimizer.PopulationSize(4 + (int) (3 * Math.log(size))));
      } else {
        new BOBYQAOptimizer(2 * size + 1, 1, 1e-8)
            .optimize(calls, objective, GoalType.MINIMIZE, bounds, start);
      }
    } catch (MathIllegalStateException ended) {
      // The budget is spent, or the rival has given up.
    }
    return best;
  }

  /** A failure is a very bad value. */
  private static double mean(SimulationProblem box, double[] point, int samples, int seed) {
    double mean = box.observations(point, StreamAddress.of(seed), samples).whole().mean(0);
    return Double.isFinite(mean) ? mean : 1e100;
  }

  static List<double[]> tpe(Suite.Case problem, int trials, int samples, int searches)
      throws IOException {
    return optuna(
            "tpe",
            problem.parameters(),
            1,
            trials,
            searches,
            (point, seed) -> new double[] {mean(problem.problem(), point, samples, seed)})
        .stream()
        .map(best -> best[0])
        .toList();
  }

  /**
   * Returns the best points of each of Optuna's searches, in the interpreter that MONRO_PYTHON
   * names. It searches five scales either way where there is no bound.
   */
  static List<double[][]> optuna(
      String sampler,
      List<Parameter> parameters,
      int objectives,
      int trials,
      int searches,
      BiFunction<double[], Integer, double[]> costs)
      throws IOException {
    ObjectMapper json = new ObjectMapper();
    Process python =
        new ProcessBuilder(PYTHON, "src/test/python/rivals.py")
            .redirectError(ProcessBuilder.Redirect.INHERIT)
            .start();
    try (PrintWriter out = new PrintWriter(python.outputWriter(), true);
        BufferedReader in = python.inputReader()) {
      out.println(
          json.writeValueAsString(
              Map.of(
                  "sampler",
                  sampler,
                  "objectives",
                  objectives,
                  "trials",
                  trials,
                  "searches",
                  searches,
                  "parameters",
                  parameters.stream()
                      .map(
                          own ->
                              Map.of(
                                  "start",
                                  own.start(),
                                  "integer",
                                  own.integer(),
                                  "log",
                                  own.log(),
                                  "choice",
                                  own.isChoice(),
                                  "lower",
                                  Double.isFinite(own.lower())
                                      ? own.lower()
                                      : own.start() - 5 * own.scale(),
                                  "upper",
                                  Double.isFinite(own.upper())
                                      ? own.upper()
                                      : own.start() + 5 * own.scale()))
                      .toList())));
      List<double[][]> answers = new ArrayList<>();
      for (int seed = 0; seed < searches; seed++) {
        for (int trial = 0; trial < trials; trial++) {
          out.println(
              json.writeValueAsString(
                  costs.apply(json.readValue(in.readLine(), double[].class), seed)));
        }
        answers.add(json.readValue(in.readLine(), double[][].class));
      }
      return answers;
    }
  }

  /**
   * An earlier release's default, from a class loader in which nothing of this release's is
   * visible.
   */
  static double[] released(ClassLoader release, Suite.Case problem, long budget, long seed)
      throws ReflectiveOperationException {
    Class<?> simulation = release.loadClass(Simulation.class.getName());
    Class<?> goal = release.loadClass(Goal.class.getName());
    Object model =
        Proxy.newProxyInstance(
            release,
            new Class<?>[] {simulation},
            (proxy, method, arguments) ->
                method.isDefault()
                    ? InvocationHandler.invokeDefault(proxy, method, arguments)
                    : problem
                        .model()
                        .observe(
                            (double[]) arguments[0],
                            StreamAddress.of(((RandomGenerator) arguments[1]).nextLong()).open()));
    List<Object> parameters = new ArrayList<>();
    for (Parameter own : problem.parameters()) {
      Constructor<?> widest =
          Arrays.stream(release.loadClass(Parameter.class.getName()).getConstructors())
              .max(Comparator.comparingInt(Constructor::getParameterCount))
              .orElseThrow();
      Object[] known = {
        own.name(),
        own.start(),
        own.lower(),
        own.upper(),
        own.scale(),
        own.integer(),
        own.log(),
        own.choices()
      };
      parameters.add(widest.newInstance(Arrays.copyOf(known, widest.getParameterCount())));
    }
    try {
      Object best =
          release
              .loadClass(Monro.class.getName())
              .getMethod("optimize", simulation, goal, List.class, long.class, long.class)
              .invoke(null, model, goal.getField("MINIMIZE").get(null), parameters, budget, seed);
      return (double[]) best.getClass().getMethod("point").invoke(best);
    } catch (InvocationTargetException failed) {
      return problem.problem().start();
    }
  }
}
