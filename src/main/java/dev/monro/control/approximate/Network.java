package dev.monro.control.approximate;

import dev.monro.random.RandomStream;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A network with two hidden layers of rectified units, and the scratch of one pass. It belongs to
 * one thread. A layer's weights are a row for each input, and then a row of biases.
 */
final class Network {
  static final int HIDDEN = 32;
  private final float[][][] weights;

  /** The inputs, each hidden layer, and the outputs. */
  private final float[][] units;

  private final float[][] errors;

  Network(float[][][] weights) {
    this.weights = weights;
    this.units =
        IntStream.rangeClosed(0, weights.length)
            .mapToObj(
                layer ->
                    new float[layer == 0 ? weights[0].length - 1 : weights[layer - 1][0].length])
            .toArray(float[][]::new);
    this.errors = Arrays.stream(units).map(float[]::clone).toArray(float[][]::new);
  }

  static float[][][] zeros(int inputs, int outputs) {
    return new float[][][] {
      new float[inputs + 1][HIDDEN], new float[HIDDEN + 1][HIDDEN], new float[HIDDEN + 1][outputs]
    };
  }

  /** He's initialization, with outputs of zero. */
  static float[][][] initial(int inputs, int outputs, RandomStream random) {
    float[][][] weights = zeros(inputs, outputs);
    for (int layer = 0; layer < weights.length - 1; layer++) {
      for (float[] row : weights[layer]) {
        for (int k = 0; k < row.length; k++) {
          row[k] = (float) (random.nextGaussian() * Math.sqrt(2.0 / weights[layer].length));
        }
      }
    }
    return weights;
  }

  float[] inputs() {
    return units[0];
  }

  /** Returns the outputs for the present inputs. */
  float[] forward() {
    for (int layer = 0; layer < weights.length; layer++) {
      float[] in = units[layer];
      float[] out = units[layer + 1];
      float[][] rows = weights[layer];
      System.arraycopy(rows[in.length], 0, out, 0, out.length);
      int i = 0;
      for (; i + 4 <= in.length; i += 4) {
        addFour(out, in, rows, i);
      }
      for (; i < in.length; i++) {
        add(out, in[i], rows[i]);
      }
      for (int k = 0; layer < weights.length - 1 && k < out.length; k++) {
        out[k] = (out[k] + Math.abs(out[k])) * 0.5f;
      }
    }
    return units[weights.length];
  }

  private static void add(float[] out, float factor, float[] row) {
    for (int k = 0; k < out.length; k++) {
      out[k] += factor * row[k];
    }
  }

  /** Four rows at a time spare three of four stores. */
  private static void addFour(float[] out, float[] in, float[][] rows, int i) {
    float a = in[i];
    float b = in[i + 1];
    float c = in[i + 2];
    float d = in[i + 3];
    float[] first = rows[i];
    float[] second = rows[i + 1];
    float[] third = rows[i + 2];
    float[] fourth = rows[i + 3];
    for (int k = 0; k < out.length; k++) {
      out[k] += (a * first[k] + b * second[k]) + (c * third[k] + d * fourth[k]);
    }
  }

  /**
   * Returns where the derivatives of a loss by the outputs are to be put, before {@link #backward}.
   */
  float[] outputErrors() {
    return errors[weights.length];
  }

  /** Adds the loss's gradient by the weights, at the latest pass. */
  void backward(float[][][] gradient) {
    for (int layer = weights.length - 1; layer >= 0; layer--) {
      float[] in = units[layer];
      float[] error = errors[layer + 1];
      add(gradient[layer][in.length], 1, error);
      for (int i = 0; i < in.length; i++) {
        float sum = 0;
        if (in[i] != 0) {
          add(gradient[layer][i], in[i], error);
          for (int k = 0; layer > 0 && k < error.length; k++) {
            sum += weights[layer][i][k] * error[k];
          }
        }
        errors[layer][i] = sum;
      }
    }
  }
}
