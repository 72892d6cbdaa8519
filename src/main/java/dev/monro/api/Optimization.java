package dev.monro.api;

import dev.monro.experiment.BudgetedRun;
import dev.monro.experiment.FreshSeedJudge;
import dev.monro.experiment.Host;
import dev.monro.experiment.LocalWorkers;
import dev.monro.experiment.RunBudget;
import dev.monro.experiment.StoppingRule;
import dev.monro.experiment.Treatment;
import dev.monro.method.Method;
import dev.monro.model.Goal;
import dev.monro.model.MultiOutputSimulation;
import dev.monro.model.Parameter;
import dev.monro.model.Simulation;
import dev.monro.optimize.Constraints;
import dev.monro.optimize.NamedOutputs;
import dev.monro.optimize.Objective;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.surrogate.TrustRegion;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;

/**
 * A search for the best parameters of a simulation, within a budget and with no Spark. Each method
 * but {@link #run} returns a copy with one thing changed.
 *
 * <pre>{@code
 * Optimum best = Optimization.of(shop, "cost", Parameter.of("stock", 150, 0, 1000))
 *     .subjectTo("late <= 0.05")
 *     .threads(8)
 *     .run(1000);
 * }</pre>
 */
public final class Optimization {
  private final Simulation model;
  private final List<Parameter> parameters;
  private Goal goal = Goal.MINIMIZE;
  private List<String> constraints = List.of();
  private double confidence = Constraints.NONE.confidence();
  private long seed = 1;
  private int threads = 1;

  private Optimization(Simulation model, List<Parameter> parameters) {
    if (parameters.isEmpty()) {
      throw new IllegalArgumentException("there are no parameters; give at least one");
    }
    this.model = model;
    this.parameters = parameters;
  }

  /** Minimizes a simulation's mean, unless {@link #goal} says otherwise. */
  public static Optimization of(Simulation model, Parameter... parameters) {
    return new Optimization(model, List.of(parameters));
  }

  /**
   * Takes a model with several outputs, and what the goal applies to: an output, or an expression
   * as in a job file.
   */
  public static Optimization of(
      MultiOutputSimulation model, String objective, Parameter... parameters) {
    return of(new NamedOutputs(model, Objective.parse(objective, List.of(parameters))), parameters);
  }

  private Optimization with(Consumer<Optimization> change) {
    Optimization copy = new Optimization(model, parameters);
    copy.goal = goal;
    copy.constraints = constraints;
    copy.confidence = confidence;
    copy.seed = seed;
    copy.threads = threads;
    change.accept(copy);
    return copy;
  }

  public Optimization goal(Goal wanted) {
    return with(copy -> copy.goal = wanted);
  }

  /** Adds constraints, written as in a job file: on the parameters, or on the means of outputs. */
  public Optimization subjectTo(String... more) {
    return with(
        copy ->
            copy.constraints = Stream.concat(constraints.stream(), Arrays.stream(more)).toList());
  }

  /** Sets how sure the search must be that the constraints on means hold: 0.95 by default. */
  public Optimization confidence(double level) {
    if (!(level >= 0.5 && level < 1)) {
      throw new IllegalArgumentException(
          "the confidence is " + level + "; it must be from 0.5 to below 1");
    }
    return with(copy -> copy.confidence = level);
  }

  public Optimization seed(long root) {
    return with(copy -> copy.seed = root);
  }

  /**
   * Sets how many observations run at once. It never changes the answer. With 1, the default, they
   * run on the calling thread.
   */
  public Optimization threads(int count) {
    if (count < 1) {
      throw new IllegalArgumentException("there are " + count + " threads; give at least one");
    }
    return with(copy -> copy.threads = count);
  }

  /**
   * Searches, and compares the answer with the start on fresh observations. NaN, an infinity or an
   * exception fails one observation.
   *
   * @param budget all the observations to make
   * @throws IllegalArgumentException if there is next to no budget, or a constraint is wrong
   * @throws IllegalStateException if the model always fails
   */
  public Optimum run(long budget) {
    if (budget < RunBudget.LEAST) {
      throw new IllegalArgumentException(
          "the budget is " + budget + "; give at least " + RunBudget.LEAST);
    }
    SimulationProblem problem =
        new SimulationProblem(model, parameters, goal)
            .with(Constraints.parse(constraints, parameters, confidence));
    Method<SimulationProblem, double[]> method = new TrustRegion(1).suitedTo(problem);
    Treatment<SimulationProblem, double[]> treatment =
        new Treatment<>(
            0,
            "",
            "",
            method,
            new StoppingRule(null, null, null, null),
            method.effort(problem),
            seed,
            1,
            new RunBudget(
                Math.min(budget, Long.MAX_VALUE / 4 / model.transitions()), null, false, 1));
    try (LocalWorkers workers = new LocalWorkers(threads, true)) {
      FreshSeedJudge judge = new FreshSeedJudge(problem, null, false);
      BudgetedRun run = judge.start(treatment, 0, Host.on(workers));
      return new Optimum(judge.judge(run, run.finish(), (table, cells) -> {}), run);
    }
  }
}
