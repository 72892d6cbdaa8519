package dev.monro.control.approximate;

import dev.monro.control.DecisionRule;
import dev.monro.control.vector.StateIndex;
import java.util.Arrays;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * Takes the offered action that a network ranks highest.
 *
 * @param actions those that the outputs stand for, in ascending order. Any other is taken only if
 *     none of these is offered
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record GreedyRule(Features features, int[] actions, float[][][] weights)
    implements DecisionRule {
  private static final int REMEMBERED = 1 << 14;

  /** Returns the rule that {@link #describe} gave these numbers of. */
  public static GreedyRule of(Map<String, double[]> numbers) {
    Function<String, double[]> named = name -> numbers.getOrDefault(name, new double[0]);
    Function<String, int[]> whole =
        name -> Arrays.stream(named.apply(name)).mapToInt(value -> (int) value).toArray();
    Features features =
        new Features(
            named.apply("centre"),
            named.apply("scale"),
            whole.apply("least"),
            whole.apply("labelled"),
            whole.apply("label"));
    float[][][] weights = Network.zeros(features.count(), whole.apply("action").length);
    for (int layer = 0; layer < weights.length; layer++) {
      double[] flat = named.apply("layer " + (layer + 1));
      int width = weights[layer][0].length;
      for (int at = 0; at < flat.length; at++) {
        weights[layer][at / width][at % width] = (float) flat[at];
      }
    }
    return new GreedyRule(features, whole.apply("action"), weights);
  }

  @Override
  public void describe(ObjDoubleConsumer<String> each) {
    BiConsumer<String, DoubleStream> all =
        (name, values) -> values.forEachOrdered(value -> each.accept(name, value));
    all.accept("centre", Arrays.stream(features.centres()));
    all.accept("scale", Arrays.stream(features.scales()));
    all.accept("least", Arrays.stream(features.least()).asDoubleStream());
    all.accept("labelled", Arrays.stream(features.labelled()).asDoubleStream());
    all.accept("label", Arrays.stream(features.labels()).asDoubleStream());
    all.accept("action", Arrays.stream(actions).asDoubleStream());
    for (int layer = 0; layer < weights.length; layer++) {
      all.accept(
          "layer " + (layer + 1),
          Arrays.stream(weights[layer])
              .flatMapToDouble(row -> IntStream.range(0, row.length).mapToDouble(k -> row[k])));
    }
  }

  @Override
  public boolean hasLabel(int coordinate, int label) {
    return features.hasLabel(coordinate, label);
  }

  @Override
  public boolean admits(int coordinate, int value) {
    return features.admits(coordinate, value);
  }

  /** Returns an action's output; negative if it has none. */
  int output(int action) {
    return action >= 0 && action < actions.length && actions[action] == action
        ? action
        : Arrays.binarySearch(actions, action);
  }

  /** Returns the outputs at a state, which hold until the network's next pass. */
  float[] rank(Network network, int[] state) {
    features.fill(state, network.inputs());
    return network.forward();
  }

  @Override
  public Chooser chooser() {
    Network network = new Network(weights);
    long[] hashes = new long[REMEMBERED];
    int[] chosen = new int[REMEMBERED];
    return (state, offered, luck) -> {
      if (offered.length == 1) {
        return offered[0];
      }
      long hash = StateIndex.hash(state) | Long.MIN_VALUE;
      int slot = (int) hash & (REMEMBERED - 1);
      if (hashes[slot] != hash) {
        hashes[slot] = hash;
        chosen[slot] = best(rank(network, state), offered);
      }
      return chosen[slot];
    };
  }

  private int best(float[] outputs, int[] offered) {
    int best = offered[0];
    float highest = Float.NEGATIVE_INFINITY;
    for (int action : offered) {
      int output = output(action);
      if (output >= 0 && outputs[output] > highest) {
        highest = outputs[output];
        best = action;
      }
    }
    return best;
  }
}
