package dev.monro.catalog.rbm;

import dev.monro.math.Scalars;
import org.jspecify.annotations.Nullable;

/** {@link StepKernel} in plain Java. */
final class ScalarStepKernel implements StepKernel {
  @Override
  public void advance(
      Step step, double[] normals, double[] exponentials, double[] states, double[] costs) {
    move(step, normals, exponentials, states, costs, null);
  }

  @Override
  public void advanceWithSlopes(
      Step step,
      double[] normals,
      double[] exponentials,
      double[] states,
      double[] costs,
      double[] slopes) {
    move(step, normals, exponentials, states, costs, slopes);
  }

  private static void move(
      Step step,
      double[] normals,
      double[] exponentials,
      double[] states,
      double[] costs,
      double @Nullable [] slopes) {
    for (int i = 0; i < states.length; i++) {
      double w = normals[i] * step.spread() + step.drift();
      double q = exponentials[i] * step.bridge();
      double root = Math.sqrt(w * w + q);
      double sum = Math.abs(w) + root;
      double reflected = pick(Scalars.belowMask(w, 0), q / sum, sum) * 0.5;
      double free = states[i] + w;
      long bounced = Scalars.belowMask(free, reflected + TINY);
      states[i] = pick(bounced, reflected, free);
      costs[i] += states[i] * step.weight();
      if (slopes != null) {
        slopes[i] = pick(bounced, reflected / (root + TINY), -1);
      }
    }
  }

  @Override
  public void backpropagate(
      double weight, double factor, double offset, double[] adjoints, double[] slopes) {
    for (int i = 0; i < adjoints.length; i++) {
      double adjoint = adjoints[i] + weight;
      adjoints[i] = pick(Scalars.belowMask(slopes[i], 0), adjoint, 0);
      slopes[i] = adjoint * Math.abs(slopes[i]) * factor + offset;
    }
  }

  private static double pick(long mask, double ifSet, double otherwise) {
    return Double.longBitsToDouble(
        (Double.doubleToRawLongBits(ifSet) & mask)
            | (Double.doubleToRawLongBits(otherwise) & ~mask));
  }
}
