package dev.monro.catalog.rbm;

import dev.monro.math.Vectors;
import dev.monro.model.ExactObjective;
import dev.monro.model.MarkovSteps;
import dev.monro.model.MeanDynamics;
import dev.monro.model.PathwiseGradient;
import dev.monro.model.Simulation;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.random.Variates;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** Brownian motion reflected at zero, whose drift is chosen step by step. */
final class ReflectedProcess
    implements Simulation, PathwiseGradient, MarkovSteps, MeanDynamics, ExactObjective {
  private static final long serialVersionUID = 1;
  private static final int QUICK_STEPS = 12;

  private final Schedule schedule;
  private final double initialState;
  private final Scheme scheme;

  ReflectedProcess(Schedule schedule, double initialState, Scheme scheme) {
    this.schedule = schedule;
    this.initialState = initialState;
    this.scheme = scheme;
  }

  @Override
  public int steps() {
    return schedule.steps();
  }

  @Override
  public double initialState() {
    return initialState;
  }

  @Override
  public int parameterOf(int step) {
    return step / schedule.shift();
  }

  @Override
  public int blockSize() {
    return 256;
  }

  @Override
  public long transitions() {
    return (scheme == Scheme.ANTITHETIC ? 2L : 1L) * steps();
  }

  private Transition transition(double[] point, int step) {
    return schedule.transition(step, point[parameterOf(step)]);
  }

  private StepKernel.Step step(double[] point, int step, int mirror) {
    Transition law = transition(point, step);
    return new StepKernel.Step(
        law.drift(),
        mirror * law.spread(),
        scheme != Scheme.EULER ? 2 * law.spread() * law.spread() : 0,
        schedule.weight(step));
  }

  private double controlCost(double[] point) {
    double cost = 0;
    for (int step = 0; step < steps(); step++) {
      cost += schedule.controlCost(point[parameterOf(step)]);
    }
    return cost;
  }

  @Override
  public double observe(double[] point, RandomStream random) {
    return observe(point, StreamAddress.of(random.nextLong()), 1)[0];
  }

  @Override
  public double[] observe(double[] point, StreamAddress block, int count) {
    return paired(mirror -> new double[][] {costs(new Bundle(point, block, count, mirror))})[0];
  }

  /** Returns the rows of the paths, or their means with those of the mirror images. */
  private double[][] paired(IntFunction<double[][]> simulation) {
    double[][] rows = simulation.apply(1);
    double[][] images = scheme == Scheme.ANTITHETIC ? simulation.apply(-1) : new double[0][];
    for (int r = 0; r < images.length; r++) {
      for (int i = 0; i < rows[r].length; i++) {
        rows[r][i] = (rows[r][i] + images[r][i]) / 2;
      }
    }
    return rows;
  }

  private double[] costs(Bundle paths) {
    for (int step = 0; step < steps(); step++) {
      paths.advance(step);
    }
    return paths.costs;
  }

  @Override
  public double[][] differentiate(double[] point, StreamAddress block, int count) {
    return paired(mirror -> derivatives(point, new Bundle(point, block, count, mirror)));
  }

  private double[][] derivatives(double[] point, Bundle paths) {
    double[][] slopes = new double[steps()][];
    for (int step = 0; step < steps(); step++) {
      slopes[step] = paths.advanceNoting(step);
    }
    double[][] rows = new double[point.length + 1][];
    double[] adjoints = new double[paths.costs.length];
    for (int step = steps() - 1; step >= 0; step--) {
      int position = parameterOf(step);
      double[] row = slopes[step];
      StepKernel.ACTIVE.retreat(
          schedule.weight(step),
          schedule.gain(),
          schedule.controlSlope(point[position]),
          adjoints,
          row);
      double[] later = rows[position];
      if (later != null) {
        for (int i = 0; i < row.length; i++) {
          row[i] += later[i];
        }
      }
      rows[position] = row;
    }
    rows[point.length] = paths.costs;
    return rows;
  }

  @Override
  public Paths paths(double[] point, int count) {
    Bundle paths = new Bundle(point, StreamAddress.of(0), count, 1);
    Arrays.fill(paths.costs, 0);
    return paths;
  }

  @Override
  public double score(double[] point, int step, double from, double to) {
    return schedule.gain() * transition(point, step).score(from, to);
  }

  @Override
  public double stateCost(int step, double state) {
    return schedule.weight(step) * state;
  }

  @Override
  public double directCost(double[] point, double[] gradient) {
    for (int step = 0; step < steps(); step++) {
      gradient[parameterOf(step)] += schedule.controlSlope(point[parameterOf(step)]);
    }
    return controlCost(point);
  }

  @Override
  public Optional<String> missingDensity() {
    if (scheme == Scheme.EULER) {
      return Optional.of("an Euler step can end exactly at zero");
    }
    return IntStream.range(0, steps())
        .filter(step -> schedule.periods().get(step).spread() == 0)
        .mapToObj(step -> "step " + (step + 1) + " has no noise")
        .findFirst();
  }

  @Override
  public double stateScale() {
    return schedule.typicalSpread();
  }

  @Override
  public Stage stage(int position, double state, double control) {
    double mean = state;
    double cost = 0;
    for (int step = position * schedule.shift();
        step < steps() && parameterOf(step) == position;
        step++) {
      mean = schedule.transition(step, control).mean(mean);
      cost += stateCost(step, mean) + schedule.controlCost(control);
    }
    return new Stage(cost, mean);
  }

  /** Returns the exact mean of the state after each step. */
  double[] meanStates(double[] point) {
    double[] means = new double[steps()];
    StateLaw law = StateLaw.at(initialState);
    for (int step = 0; step < steps(); step++) {
      law = law.after(transition(point, step));
      means[step] = law.mean();
    }
    return means;
  }

  @Override
  public double objective(double[] point) {
    return controlCost(point)
        + Vectors.dot(meanStates(point), Vectors.of(steps(), schedule::weight));
  }

  /** Euler's samples are biased, so they never stand in for the exact value. */
  @Override
  public boolean isQuick() {
    return steps() <= QUICK_STEPS || scheme == Scheme.EULER;
  }

  /** Paths at the initial state, with the controls already paid for. */
  private final class Bundle implements Paths {
    private final double[] point;
    private final int mirror;
    private final Variates variates;
    private final double[] normals;
    private final double[] exponentials;
    private final double[] states;
    private final double[] costs;

    Bundle(double[] point, StreamAddress address, int count, int mirror) {
      this.mirror = mirror;
      this.point = point;
      this.variates = new Variates(address, count);
      this.normals = new double[variates.length()];
      this.exponentials = new double[variates.length()];
      this.states = new double[variates.length()];
      this.costs = new double[variates.length()];
      Arrays.fill(states, initialState);
      Arrays.fill(costs, controlCost(point));
    }

    @Override
    public double[] states() {
      return states;
    }

    @Override
    public double[] costs() {
      return costs;
    }

    @Override
    public void advance(int step, StreamAddress noise) {
      variates.moveTo(noise);
      advance(step);
    }

    void advance(int step) {
      draw();
      StepKernel.ACTIVE.advance(step(point, step, mirror), normals, exponentials, states, costs);
    }

    double[] advanceNoting(int step) {
      draw();
      double[] slopes = new double[states.length];
      StepKernel.ACTIVE.advanceNoting(
          step(point, step, mirror), normals, exponentials, states, costs, slopes);
      return slopes;
    }

    private void draw() {
      variates.normals(normals);
      variates.exponentials(exponentials);
    }
  }
}
