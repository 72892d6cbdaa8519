package dev.monro.catalog.rbm;

import dev.monro.lanes.Lanes;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.model.ExactObjective;
import dev.monro.model.Simulation;
import dev.monro.optimize.gradient.MarkovSteps;
import dev.monro.optimize.gradient.PathwiseMoments;
import dev.monro.optimize.gradient.SobolGradient;
import dev.monro.optimize.hjb.MeanDynamics;
import dev.monro.random.InstructionSet;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Brownian motion reflected at zero, whose drift is chosen step by step. */
public final class ReflectedProcess
    implements Simulation,
        PathwiseMoments,
        SobolGradient,
        MarkovSteps,
        MeanDynamics,
        ExactObjective {
  private static final long serialVersionUID = 1;
  private static final int QUICK_STEPS = 12;

  /** At a state of this many spreads, a float still resolves a hundredth of one. */
  private static final double MOST_SPREADS = 0x1p16;

  /** Sizes within this factor of 1 can be multiplied and squared in floats. */
  private static final double FLOAT_RANGE = 1e8;

  private final StepSchedule schedule;
  private final double initialState;
  private final DiscretizationScheme scheme;

  /** How large the state may be on float lanes; negative where they are not to be used. */
  private final double largestSingle;

  public ReflectedProcess(
      StepSchedule schedule,
      double initialState,
      DiscretizationScheme scheme,
      Precision precision) {
    this.schedule = schedule;
    this.initialState = initialState;
    this.scheme = scheme;
    double spread =
        Vectors.mean(Vectors.of(schedule.steps(), step -> schedule.periods().get(step).spread()));
    double weight = Vectors.largestMagnitude(Vectors.of(schedule.steps(), schedule::weight));
    this.largestSingle =
        precision == Precision.SINGLE
                && DoubleStream.of(spread, weight)
                    .allMatch(size -> size < FLOAT_RANGE && size * FLOAT_RANGE > 1)
            ? MOST_SPREADS * spread
            : -1;
    // The timing can be over by the time that Spark has started.
    InstructionSet unused = largestSingle < 0 ? PathBundle.fastest() : Lanes.fastest();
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
    return (scheme == DiscretizationScheme.ANTITHETIC ? 2L : 1L) * steps();
  }

  private ReflectedStep transition(double[] point, int step) {
    return schedule.transition(step, point[parameterOf(step)]);
  }

  private StepKernel.Step step(double[] point, int step, int mirror) {
    ReflectedStep law = transition(point, step);
    return new StepKernel.Step(
        law.drift(),
        mirror * law.spread(),
        scheme != DiscretizationScheme.EULER ? 2 * law.spread() * law.spread() : 0,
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
    return paired(point, block, count, paths -> paths.simulate(schedule))[0].clone();
  }

  @Override
  public double[][] differentiate(double[] point, StreamAddress block, int count) {
    return Arrays.stream(paired(point, block, count, paths -> paths.differentiate(schedule, point)))
        .map(double[]::clone)
        .toArray(double[][]::new);
  }

  @Override
  public Moments moments(double[] point, StreamAddress block, int count) {
    return fitsSingle(point)
        ? single(block, count)
            .differentiate(step -> step(point, step, 1), initialState, controlCost(point), point)
        : Moments.of(
            count, paired(point, block, count, paths -> paths.differentiate(schedule, point)));
  }

  @Override
  public Moments values(double[] point, StreamAddress block, int count) {
    return fitsSingle(point)
        ? single(block, count)
            .simulate(step -> step(point, step, 1), initialState, controlCost(point))
        : Moments.of(count, observe(point, block, count));
  }

  private SinglePaths single(StreamAddress block, int count) {
    return new SinglePaths(
        Lanes.fastest(), schedule, scheme == DiscretizationScheme.ANTITHETIC, block, count);
  }

  /** Follows the state without its noise. */
  private boolean fitsSingle(double[] point) {
    double state = initialState;
    boolean fits = state <= largestSingle;
    for (int step = 0; fits && step < steps(); step++) {
      double drift = transition(point, step).drift();
      state = state + drift > 0 ? state + drift : 0;
      fits = state <= largestSingle && -drift <= largestSingle;
    }
    return fits;
  }

  @Override
  public double[] meanOverNet(double[] point, StreamAddress shift, int points) {
    int count = Math.min(points, blockSize());
    double[] means = new double[point.length + 1];
    for (int part = 0; part < points / count; part++) {
      int own = part;
      double[][] rows =
          paired(
              point,
              shift,
              count,
              paths -> paths.onSobolPoints(shift, own).differentiate(schedule, point));
      for (int r = 0; r < rows.length; r++) {
        means[r] += sum(rows[r]) / points;
      }
    }
    return means;
  }

  /** Four sums hide the adder's latency. */
  private static double sum(double[] row) {
    double a = 0;
    double b = 0;
    double c = 0;
    double d = 0;
    for (int i = 0; i < row.length; i += 4) {
      a += row[i];
      b += row[i + 1];
      c += row[i + 2];
      d += row[i + 3];
    }
    return (a + b) + (c + d);
  }

  /**
   * Returns the rows of the paths, or their means with those of the mirror images, in borrowed
   * arrays.
   */
  private double[][] paired(
      double[] point, StreamAddress block, int count, Function<PathBundle, double[][]> simulation) {
    double paid = controlCost(point);
    double[][] rows =
        simulation.apply(
            PathBundle.borrowed(PathBundle.fastest(), false, count, step -> step(point, step, 1))
                .start(initialState, paid, block));
    if (scheme == DiscretizationScheme.ANTITHETIC) {
      double[][] images =
          simulation.apply(
              PathBundle.borrowed(PathBundle.fastest(), true, count, step -> step(point, step, -1))
                  .start(initialState, paid, block));
      for (int r = 0; r < rows.length; r++) {
        for (int i = 0; i < rows[r].length; i++) {
          rows[r][i] = (rows[r][i] + images[r][i]) / 2;
        }
      }
    }
    return rows;
  }

  @Override
  public Paths paths(double[] point, int count) {
    return new PathBundle(PathBundle.fastest(), count, step -> step(point, step, 1))
        .start(initialState, 0, StreamAddress.of(0));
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
    if (scheme == DiscretizationScheme.EULER) {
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
  public MeanStep meanStep(int position, double state, double control) {
    double mean = state;
    double cost = 0;
    for (int step = position * schedule.shift();
        step < steps() && parameterOf(step) == position;
        step++) {
      mean = schedule.transition(step, control).mean(mean);
      cost += stateCost(step, mean) + schedule.controlCost(control);
    }
    return new MeanStep(cost, mean);
  }

  /** Returns the exact mean of the state after each step. */
  public double[] meanStates(double[] point) {
    double[] means = new double[steps()];
    StateDistribution law = StateDistribution.at(initialState);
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
    return steps() <= QUICK_STEPS || scheme == DiscretizationScheme.EULER;
  }
}
