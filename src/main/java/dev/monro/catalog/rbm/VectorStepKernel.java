package dev.monro.catalog.rbm;

import static jdk.incubator.vector.VectorOperators.LE;
import static jdk.incubator.vector.VectorOperators.LT;

import jdk.incubator.vector.DoubleVector;
import jdk.incubator.vector.VectorMask;
import jdk.incubator.vector.VectorSpecies;

/**
 * {@link StepKernel} on the Vector API. The step is written twice because a vector must not cross a
 * call.
 */
final class VectorStepKernel implements StepKernel {
  private static final VectorSpecies<Double> SPECIES = DoubleVector.SPECIES_PREFERRED;

  @Override
  public void advance(
      Step step, double[] normals, double[] exponentials, double[] states, double[] costs) {
    double drift = step.drift();
    double spread = step.spread();
    double bridge = step.bridge();
    double weight = step.weight();
    for (int i = 0; i < states.length; i += SPECIES.length()) {
      DoubleVector w = DoubleVector.fromArray(SPECIES, normals, i).mul(spread).add(drift);
      DoubleVector q = DoubleVector.fromArray(SPECIES, exponentials, i).mul(bridge);
      DoubleVector sum = w.abs().add(w.mul(w).add(q).sqrt());
      DoubleVector reflected = sum.blend(q.div(sum), w.compare(LT, 0.0)).mul(0.5);
      DoubleVector free = DoubleVector.fromArray(SPECIES, states, i).add(w);
      DoubleVector state = reflected.blend(free, reflected.add(TINY).compare(LE, free));
      state.intoArray(states, i);
      DoubleVector.fromArray(SPECIES, costs, i).add(state.mul(weight)).intoArray(costs, i);
    }
  }

  @Override
  public void advanceWithSlopes(
      Step step,
      double[] normals,
      double[] exponentials,
      double[] states,
      double[] costs,
      double[] slopes) {
    double drift = step.drift();
    double spread = step.spread();
    double bridge = step.bridge();
    double weight = step.weight();
    for (int i = 0; i < states.length; i += SPECIES.length()) {
      DoubleVector w = DoubleVector.fromArray(SPECIES, normals, i).mul(spread).add(drift);
      DoubleVector q = DoubleVector.fromArray(SPECIES, exponentials, i).mul(bridge);
      DoubleVector root = w.mul(w).add(q).sqrt();
      DoubleVector sum = w.abs().add(root);
      DoubleVector reflected = sum.blend(q.div(sum), w.compare(LT, 0.0)).mul(0.5);
      DoubleVector free = DoubleVector.fromArray(SPECIES, states, i).add(w);
      VectorMask<Double> carried = reflected.add(TINY).compare(LE, free);
      DoubleVector state = reflected.blend(free, carried);
      state.intoArray(states, i);
      DoubleVector.fromArray(SPECIES, costs, i).add(state.mul(weight)).intoArray(costs, i);
      reflected.div(root.add(TINY)).blend(-1.0, carried).intoArray(slopes, i);
    }
  }

  @Override
  public void backpropagate(
      double weight, double factor, double offset, double[] adjoints, double[] slopes) {
    DoubleVector zero = DoubleVector.zero(SPECIES);
    for (int i = 0; i < adjoints.length; i += SPECIES.length()) {
      DoubleVector adjoint = DoubleVector.fromArray(SPECIES, adjoints, i).add(weight);
      DoubleVector slope = DoubleVector.fromArray(SPECIES, slopes, i);
      zero.blend(adjoint, slope.compare(LT, 0.0)).intoArray(adjoints, i);
      adjoint.mul(slope.abs()).mul(factor).add(offset).intoArray(slopes, i);
    }
  }
}
