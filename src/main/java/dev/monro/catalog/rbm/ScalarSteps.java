package dev.monro.catalog.rbm;

import org.jspecify.annotations.Nullable;

/** {@link StepKernel} in plain Java. */
final class ScalarSteps implements StepKernel {
  @Override
  public void advance(
      Step step, double[] normals, double[] exponentials, double[] states, double[] costs) {
    move(step, normals, exponentials, states, costs, null);
  }

  @Override
  public void advanceNoting(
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
      double reflected = (w < 0 ? q / sum : sum) * 0.5;
      double free = states[i] + w;
      boolean carried = reflected + TINY <= free;
      states[i] = carried ? free : reflected;
      costs[i] += states[i] * step.weight();
      if (slopes != null) {
        slopes[i] = carried ? -1 : reflected / (root + TINY);
      }
    }
  }

  @Override
  public void retreat(
      double weight, double factor, double offset, double[] adjoints, double[] slopes) {
    for (int i = 0; i < adjoints.length; i++) {
      double adjoint = adjoints[i] + weight;
      adjoints[i] = slopes[i] < 0 ? adjoint : 0;
      slopes[i] = adjoint * Math.abs(slopes[i]) * factor + offset;
    }
  }
}
