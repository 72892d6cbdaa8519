package dev.monro.control.approximate;

import dev.monro.random.RandomStream;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A network with two hidden layers of rectified units, and the scratch of one pass. It belongs to
 * one thread. A layer's weights are a row for each input, and then a row of biases.
 */
public final class Network {
  static final int HIDDEN = 32;
  private final float[][][] weights;

  /** The inputs, each hidden layer, and the outputs. */
  private final float[][] units;

  private final float[][] errors;

  public Network(float[][][] weights) {
    this.weights = weights;
    this.units =
        IntStream.rangeClosed(0, weights.length)
            .mapToObj(
                layer ->
                    new float[layer == 0 ? weights[0].length - 1 : weights[layer - 1][0].length])
            .toArray(float[][]::new);
    this.errors = Arrays.stream(units).map(float[]::clone).toArray(float[][]::new);
  }

  public static float[][][] zeros(int inputs, int outputs) {
    return new float[][][] {
      new float[inputs + 1][HIDDEN], new float[HIDDEN + 1][HIDDEN], new float[HIDDEN + 1][outputs]
    };
  }

  /** He's initialization, with outputs of zero. */
  public static float[][][] initial(int inputs, int outputs, RandomStream random) {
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

  /** Returns all the weights in one row. */
  public static double[] flat(float[][][] weights) {
    return Arrays.stream(weights)
        .flatMap(Arrays::stream)
        .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(k -> row[k]))
        .toArray();
  }

  /** The inverse of {@link #flat}. */
  public static float[][][] shaped(int inputs, int outputs, double[] flat) {
    float[][][] weights = zeros(inputs, outputs);
    int position = 0;
    for (float[][] layer : weights) {
      for (float[] row : layer) {
        for (int k = 0; k < row.length; k++) {
          row[k] = (float) flat[position++];
        }
      }
    }
    return weights;
  }

  public float[] inputs() {
    return units[0];
  }

  /** Returns the outputs for the present inputs. */
  public float[] forward() {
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
  public float[] outputErrors() {
    return errors[weights.length];
  }

  /** Returns the loss's derivative by an input, after {@link #backward}. */
  public float inputError(int input) {
    float sum = 0;
    for (int k = 0; k < HIDDEN; k++) {
      sum += weights[0][input][k] * errors[1][k];
    }
    return sum;
  }

  /** Adds a multiple of the loss's gradient by the weights, at the latest pass. */
  public void backward(float[][][] gradient, float multiple) {
    for (int layer = weights.length - 1; layer >= 0; layer--) {
      float[] in = units[layer];
      float[] error = errors[layer + 1];
      add(gradient[layer][in.length], multiple, error);
      for (int i = 0; i < in.length; i++) {
        float sum = 0;
        if (in[i] != 0) {
          add(gradient[layer][i], multiple * in[i], error);
          for (int k = 0; layer > 0 && k < error.length; k++) {
            sum += weights[layer][i][k] * error[k];
          }
        }
        errors[layer][i] = sum;
      }
    }
  }
}
