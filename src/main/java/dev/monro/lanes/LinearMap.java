package dev.monro.lanes;

import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/** Sets some rows of lanes to linear combinations of others. Factors of zero cost nothing. */
public final class LinearMap {
  private final LaneKernel kernel;
  private final float[][] outputs;
  private final float[] constants;
  private final float[][] factors;
  private final float[][][] inputs;

  public LinearMap(Lanes lanes, float[][] outputs) {
    this.kernel = lanes.kernel;
    this.outputs = outputs;
    this.constants = new float[outputs.length];
    this.factors = new float[outputs.length][0];
    this.inputs = new float[outputs.length][0][];
  }

  /** The factor of an input in an output. */
  @FunctionalInterface
  public interface Matrix {
    double at(int output, int input);
  }

  public LinearMap plus(IntToDoubleFunction constant) {
    for (int i = 0; i < outputs.length; i++) {
      constants[i] += (float) constant.applyAsDouble(i);
    }
    return this;
  }

  /** Adds a multiple of each row to the output of the same number. The rows may be the outputs. */
  public LinearMap plus(double factor, float[][] rows) {
    return plus((output, input) -> output == input ? factor : 0, rows);
  }

  /** Terms are summed in the order in which they were added. */
  public LinearMap plus(Matrix matrix, float[][] rows) {
    for (int i = 0; i < outputs.length; i++) {
      int output = i;
      int[] used = IntStream.range(0, rows.length).filter(j -> matrix.at(output, j) != 0).toArray();
      int before = factors[i].length;
      factors[i] = Arrays.copyOf(factors[i], before + used.length);
      inputs[i] = Arrays.copyOf(inputs[i], before + used.length);
      for (int k = 0; k < used.length; k++) {
        factors[i][before + k] = (float) matrix.at(i, used[k]);
        inputs[i][before + k] = rows[used[k]];
      }
    }
    return this;
  }

  public void apply() {
    for (int i = 0; i < outputs.length; i++) {
      kernel.combine(constants[i], factors[i], inputs[i], factors[i].length, outputs[i]);
    }
  }
}
