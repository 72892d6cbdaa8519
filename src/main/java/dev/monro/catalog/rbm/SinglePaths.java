package dev.monro.catalog.rbm;

import dev.monro.lanes.LaneKernel;
import dev.monro.lanes.Lanes;
import dev.monro.math.Moments;
import dev.monro.random.InstructionSet;
import dev.monro.random.StreamAddress;
import java.util.Arrays;
import java.util.function.IntFunction;
import org.jspecify.annotations.Nullable;

/**
 * A block of reflected paths in single precision. Their costs, and all sums over paths, are kept in
 * doubles.
 */
final class SinglePaths {
  /** A float holds the cost of this many steps before it is added to a double. */
  private static final int STRETCH = 32;

  /** New slopes for each block would not stay in the cache. */
  private static final ThreadLocal<float[][]> SLOPES =
      ThreadLocal.withInitial(() -> new float[1][0]);

  private final StepSchedule schedule;
  private final Lanes lanes;
  private final int count;

  /** 2 where each path has a mirror image, and else 1. */
  private final int images;

  private final double[] costs;

  SinglePaths(
      InstructionSet twin,
      StepSchedule schedule,
      boolean mirrored,
      StreamAddress block,
      int count) {
    this.schedule = schedule;
    this.lanes = new Lanes(twin, count, block);
    this.count = count;
    this.images = mirrored ? 2 : 1;
    this.costs = new double[count];
  }

  /** Returns the moments of the cost, given what the controls cost. */
  Moments simulate(IntFunction<StepKernel.Step> laws, double start, double paid) {
    advance(laws, start, paid, null);
    return Moments.of(count, costs);
  }

  /** Returns the moments of the derivative by each control, and then of the cost. */
  Moments differentiate(
      IntFunction<StepKernel.Step> laws, double start, double paid, double[] controls) {
    float[][] slopes = SLOPES.get();
    if (slopes.length != images * schedule.steps() || slopes[0].length != Lanes.padded(count)) {
      slopes = lanes.rows(images * schedule.steps());
      SLOPES.set(slopes);
    }
    advance(laws, start, paid, slopes);
    double[] means = new double[controls.length + 1];
    double[] squares = new double[means.length];
    float[][] adjoints = lanes.rows(images);
    float[] totals = lanes.row();
    double factor = schedule.gain() / images;
    for (int step = schedule.steps() - 1; step >= 0; step--) {
      for (int image = 0; image < images; image++) {
        lanes.kernel.backpropagate(
            (float) schedule.weight(step), slopes[step * images + image], adjoints[image], totals);
      }
      if (step % schedule.shift() == 0) {
        int position = step / schedule.shift();
        lanes.summarize(totals, count, position, means, squares);
        int steps = Math.min(schedule.shift(), schedule.steps() - step);
        means[position] =
            factor * means[position] + steps * schedule.controlSlope(controls[position]);
        squares[position] *= factor * factor;
        Arrays.fill(totals, 0);
      }
    }
    Moments cost = Moments.of(count, costs);
    means[controls.length] = cost.mean(0);
    squares[controls.length] = count < 2 ? 0 : cost.variance(0) * (count - 1);
    return Moments.ofSquares(count, means, squares);
  }

  private void advance(
      IntFunction<StepKernel.Step> laws, double start, double paid, float @Nullable [][] slopes) {
    float[] normals = lanes.row();
    float[] exponentials = lanes.row();
    float[] recent = lanes.row();
    float[][] states = lanes.rows(images);
    for (float[] row : states) {
      Arrays.fill(row, (float) start);
    }
    Arrays.fill(costs, paid);
    for (int step = 0; step < schedule.steps(); step++) {
      lanes.normals(normals);
      lanes.exponentials(exponentials);
      StepKernel.Step law = laws.apply(step);
      for (int image = 0; image < images; image++) {
        LaneKernel.Step own =
            new LaneKernel.Step(
                (float) law.drift(),
                (float) ((1 - 2 * image) * law.spread()),
                (float) law.bridge(),
                (float) (law.weight() / images));
        if (slopes == null) {
          lanes.kernel.advance(own, normals, exponentials, states[image], recent);
        } else {
          lanes.kernel.advanceWithSlopes(
              own, normals, exponentials, states[image], recent, slopes[step * images + image]);
        }
      }
      if ((schedule.steps() - 1 - step) % STRETCH == 0) {
        for (int i = 0; i < count; i++) {
          costs[i] += recent[i];
        }
        Arrays.fill(recent, 0);
      }
    }
  }
}
