package dev.monro.catalog.rbm;

import dev.monro.lanes.KernelSelector;
import dev.monro.optimize.gradient.MarkovSteps;
import dev.monro.random.BulkVariates;
import dev.monro.random.InstructionSet;
import dev.monro.random.SobolVariates;
import dev.monro.random.StreamAddress;
import dev.monro.random.Variates;
import java.util.Arrays;
import java.util.Collections;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Paths of a reflected process that move together, on arrays that can serve one block after
 * another.
 */
public final class PathBundle implements MarkovSteps.Paths {
  private static final KernelSelector TWINS = new KernelSelector(PathBundle::exercise);

  /**
   * Each thread's bundles, for paths and for their mirror images. New arrays for each block would
   * not stay in the cache.
   */
  private static final ThreadLocal<@Nullable PathBundle[]> SPARE =
      ThreadLocal.withInitial(() -> new PathBundle[2]);

  private final InstructionSet kernel;
  private final StepKernel steps;
  private final BulkVariates variates;
  private @Nullable SobolVariates net;
  private Variates noise;
  private final double[] normals;
  private final double[] exponentials;
  private final double[] states;
  private final double[] costs;
  private final double[] adjoints;
  private double[][] slopes = new double[0][];
  private IntFunction<StepKernel.Step> laws;

  /** Takes what each step does. */
  PathBundle(InstructionSet kernel, int count, IntFunction<StepKernel.Step> laws) {
    this.kernel = kernel;
    this.steps = StepKernel.of(kernel);
    this.variates = new BulkVariates(StreamAddress.of(0), count, kernel);
    this.noise = variates;
    this.normals = new double[variates.length()];
    this.exponentials = new double[variates.length()];
    this.states = new double[variates.length()];
    this.costs = new double[variates.length()];
    this.adjoints = new double[variates.length()];
    this.laws = laws;
  }

  /** Returns the twin of the kernels in doubles that is faster just now. */
  public static InstructionSet fastest() {
    return TWINS.fastest();
  }

  private static void exercise(InstructionSet twin) {
    StepSchedule schedule =
        new StepSchedule(Collections.nCopies(10, new StepSchedule.Period(0, 1, 1)), 10, 1, 0, 0);
    PathBundle paths = new PathBundle(twin, 64, step -> new StepKernel.Step(-0.5, 1, 2, 1));
    paths.simulate(schedule);
    paths.differentiate(schedule, new double[1]);
  }

  /** Returns a bundle whose arrays are overwritten when this thread next asks for one. */
  static PathBundle borrowed(
      InstructionSet kernel, boolean mirrored, int count, IntFunction<StepKernel.Step> laws) {
    @Nullable PathBundle[] spare = SPARE.get();
    PathBundle bundle = spare[mirrored ? 1 : 0];
    if (bundle == null
        || bundle.states.length != BulkVariates.padded(count)
        || bundle.kernel != kernel) {
      bundle = new PathBundle(kernel, count, laws);
      spare[mirrored ? 1 : 0] = bundle;
    }
    bundle.laws = laws;
    return bundle;
  }

  /** Puts every path at a state, with a cost already paid, and with noise from the address. */
  PathBundle start(double state, double cost, StreamAddress address) {
    Arrays.fill(states, state);
    Arrays.fill(costs, cost);
    variates.moveTo(address);
    noise = variates;
    return this;
  }

  /** Takes the noise from a part of the Sobol points that the address shifts. */
  PathBundle onSobolPoints(StreamAddress address, int part) {
    SobolVariates points = net != null ? net : new SobolVariates(states.length, kernel);
    points.moveTo(address, part);
    net = points;
    noise = points;
    return this;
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
  public void advance(int step, StreamAddress address) {
    variates.moveTo(address);
    advance(step);
  }

  private void advance(int step) {
    noise.normals(normals);
    noise.exponentials(exponentials);
    steps.advance(laws.apply(step), normals, exponentials, states, costs);
  }

  /** Runs all the steps, and returns the one row of the costs. */
  double[][] simulate(StepSchedule schedule) {
    for (int step = 0; step < schedule.steps(); step++) {
      advance(step);
    }
    return new double[][] {costs};
  }

  /**
   * Runs all the steps and then goes back through them. Returns a row of derivatives for each
   * control, and the costs.
   */
  double[][] differentiate(StepSchedule schedule, double[] controls) {
    if (slopes.length != schedule.steps()) {
      slopes = new double[schedule.steps()][states.length];
    }
    for (int step = 0; step < slopes.length; step++) {
      noise.normals(normals);
      noise.exponentials(exponentials);
      steps.advanceWithSlopes(laws.apply(step), normals, exponentials, states, costs, slopes[step]);
    }
    double[][] rows = new double[controls.length + 1][];
    Arrays.fill(adjoints, 0);
    for (int step = slopes.length - 1; step >= 0; step--) {
      int position = step / schedule.shift();
      double[] row = slopes[step];
      steps.backpropagate(
          schedule.weight(step),
          schedule.gain(),
          schedule.controlSlope(controls[position]),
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
    rows[controls.length] = costs;
    return rows;
  }
}
