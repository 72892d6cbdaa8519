package dev.monro.catalog.rbm;

import dev.monro.optimize.gradient.MarkovSteps;
import dev.monro.random.Kernel;
import dev.monro.random.StreamAddress;
import dev.monro.random.Variates;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * Paths of a reflected process that move together, on arrays that can serve one block after
 * another.
 */
final class Bundle implements MarkovSteps.Paths {
  /**
   * Each thread's bundles, for paths and for their mirror images. New arrays for each block would
   * not stay in the cache.
   */
  private static final ThreadLocal<@Nullable Bundle[]> SPARE =
      ThreadLocal.withInitial(() -> new Bundle[2]);

  private final Kernel kernel;
  private final StepKernel steps;
  private final Variates variates;
  private final double[] normals;
  private final double[] exponentials;
  private final double[] states;
  private final double[] costs;
  private final double[] adjoints;
  private double[][] slopes = new double[0][];
  private IntFunction<StepKernel.Step> laws;

  /** Takes what each step does. */
  Bundle(int count, IntFunction<StepKernel.Step> laws) {
    this.kernel = KernelRace.leader();
    this.steps = StepKernel.of(kernel);
    this.variates = new Variates(StreamAddress.of(0), count, kernel);
    this.normals = new double[variates.length()];
    this.exponentials = new double[variates.length()];
    this.states = new double[variates.length()];
    this.costs = new double[variates.length()];
    this.adjoints = new double[variates.length()];
    this.laws = laws;
  }

  /** Returns a bundle whose arrays are overwritten when this thread next asks for one. */
  static Bundle borrowed(boolean mirrored, int count, IntFunction<StepKernel.Step> laws) {
    @Nullable Bundle[] spare = SPARE.get();
    Bundle bundle = spare[mirrored ? 1 : 0];
    if (bundle == null
        || bundle.states.length != Variates.padded(count)
        || bundle.kernel != KernelRace.leader()) {
      bundle = new Bundle(count, laws);
      spare[mirrored ? 1 : 0] = bundle;
    }
    bundle.laws = laws;
    return bundle;
  }

  /** Puts every path at a state, with a cost already paid, and with noise from the address. */
  Bundle start(double state, double cost, StreamAddress noise) {
    Arrays.fill(states, state);
    Arrays.fill(costs, cost);
    variates.moveTo(noise);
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
  public void advance(int step, StreamAddress noise) {
    variates.moveTo(noise);
    advance(step);
  }

  private void advance(int step) {
    variates.normals(normals);
    variates.exponentials(exponentials);
    steps.advance(laws.apply(step), normals, exponentials, states, costs);
  }

  /** Runs all the steps, and returns the one row of the costs. */
  double[][] simulate(Schedule schedule) {
    for (int step = 0; step < schedule.steps(); step++) {
      advance(step);
    }
    return new double[][] {costs};
  }

  /**
   * Runs all the steps and then goes back through them. Returns a row of derivatives for each
   * control, and the costs.
   */
  double[][] differentiate(Schedule schedule, double[] controls) {
    if (slopes.length != schedule.steps()) {
      slopes = new double[schedule.steps()][states.length];
    }
    for (int step = 0; step < slopes.length; step++) {
      variates.normals(normals);
      variates.exponentials(exponentials);
      steps.advanceNoting(laws.apply(step), normals, exponentials, states, costs, slopes[step]);
    }
    double[][] rows = new double[controls.length + 1][];
    Arrays.fill(adjoints, 0);
    for (int step = slopes.length - 1; step >= 0; step--) {
      int position = step / schedule.shift();
      double[] row = slopes[step];
      steps.retreat(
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
