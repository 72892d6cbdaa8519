package dev.monro.network;

import static java.util.Objects.requireNonNull;

import dev.monro.control.approximate.Network;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import java.io.Serializable;
import java.util.Arrays;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * The controls intercept + slopes z + network(z), cut off at their bounds.
 *
 * @param slopes a row for each control
 * @param layers the network's weights; none unless the policy is neural
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record FeedbackPolicy(
    double[] intercepts, double[][] slopes, double[] lower, double[] upper, float[][][] layers)
    implements Serializable {
  public double[] at(double[] levels) {
    double[] controls =
        Vectors.of(intercepts.length, k -> intercepts[k] + Vectors.dot(slopes[k], levels));
    if (isNeural()) {
      Network network = new Network(layers);
      for (int i = 0; i < levels.length; i++) {
        network.inputs()[i] = (float) levels[i];
      }
      float[] outputs = network.forward();
      Arrays.setAll(controls, k -> controls[k] + outputs[k]);
    }
    return Vectors.of(controls.length, k -> Scalars.clamp(controls[k], lower[k], upper[k]));
  }

  public boolean isConstant() {
    return !isNeural() && Arrays.stream(slopes).allMatch(row -> Vectors.largestMagnitude(row) == 0);
  }

  public boolean isNeural() {
    return layers.length > 0;
  }

  /**
   * Hands over its numbers in order, each with the name of its part. A bound that is absent is NaN.
   */
  public void describe(ObjDoubleConsumer<String> numbers) {
    BiConsumer<String, double[]> part =
        (name, values) ->
            Arrays.stream(values)
                .forEach(
                    value -> numbers.accept(name, Double.isInfinite(value) ? Double.NaN : value));
    part.accept("intercept", intercepts);
    Arrays.stream(slopes).forEach(row -> part.accept("slope", row));
    part.accept("lower", lower);
    part.accept("upper", upper);
    Arrays.stream(Network.flat(layers)).forEach(weight -> numbers.accept("weight", weight));
  }

  /** Returns the policy that described itself so. */
  public static FeedbackPolicy of(Map<String, double[]> numbers) {
    Function<String, double[]> part = name -> requireNonNull(numbers.get(name));
    int controls = part.apply("intercept").length;
    int buffers = part.apply("slope").length / controls;
    BiFunction<String, Double, double[]> bound =
        (name, absent) ->
            Arrays.stream(part.apply(name))
                .map(value -> Double.isNaN(value) ? absent : value)
                .toArray();
    return new FeedbackPolicy(
        part.apply("intercept"),
        IntStream.range(0, controls)
            .mapToObj(k -> Arrays.copyOfRange(part.apply("slope"), k * buffers, (k + 1) * buffers))
            .toArray(double[][]::new),
        bound.apply("lower", Double.NEGATIVE_INFINITY),
        bound.apply("upper", Double.POSITIVE_INFINITY),
        numbers.containsKey("weight")
            ? Network.shaped(buffers, controls, part.apply("weight"))
            : new float[0][][]);
  }
}
