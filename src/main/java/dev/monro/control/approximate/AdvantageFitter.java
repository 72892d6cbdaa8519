package dev.monro.control.approximate;

import dev.monro.math.Scalars;
import dev.monro.method.Threads;
import dev.monro.random.RandomStream;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.lang3.SerializationUtils;

/**
 * Fits a network to the differences between the totals of a state's actions, by least squares, with
 * Adam (Kingma and Ba, "Adam: A Method for Stochastic Optimization"). Each fit goes on from the
 * last, and its step falls to zero.
 */
final class AdvantageFitter {
  private static final int BATCH = 128;
  private static final double STEP = 0.003;
  private static final int EPOCHS = 3;
  private static final int LEAST_UPDATES = 1000;
  private static final int MOST_UPDATES = 4000;
  private static final float FIRST_MEMORY = 0.9f;
  private static final float SECOND_MEMORY = 0.99f;
  private final GreedyRule rule;
  private final Network network;
  private final float[][][] gradient;
  private final float[][][] first;
  private final float[][][] second;

  /** The size of the totals that an output of 1 stands for. */
  private final double unit;

  AdvantageFitter(List<RolloutSample> samples, RandomStream random) {
    Features features = Features.of(samples.stream().map(RolloutSample::state).toList());
    int[] actions =
        samples.stream()
            .flatMapToInt(sample -> Arrays.stream(sample.actions()))
            .distinct()
            .sorted()
            .toArray();
    this.rule =
        new GreedyRule(
            features, actions, Network.initial(features.count(), actions.length, random));
    this.network = new Network(rule.weights());
    this.gradient = Network.zeros(features.count(), actions.length);
    this.first = Network.zeros(features.count(), actions.length);
    this.second = Network.zeros(features.count(), actions.length);
    this.unit =
        Math.max(
            Double.MIN_NORMAL,
            samples.stream()
                .mapToDouble(sample -> Math.abs(sample.totals()[0]))
                .average()
                .orElseThrow());
  }

  /** Returns whether the network has an output for all the samples' actions. */
  boolean knows(List<RolloutSample> samples) {
    return samples.stream()
        .flatMapToInt(sample -> Arrays.stream(sample.actions()))
        .allMatch(action -> rule.output(action) >= 0);
  }

  GreedyRule fit(List<RolloutSample> samples, RandomStream random) {
    int updates =
        (int) Scalars.clamp((double) EPOCHS * samples.size() / BATCH, LEAST_UPDATES, MOST_UPDATES);
    for (int update = 0; update < updates; update++) {
      Threads.stopIfInterrupted();
      for (int k = 0; k < BATCH; k++) {
        addGradient(samples.get(random.nextInt(samples.size())));
      }
      // A short warm-up lets the second moments settle.
      descend((float) (STEP * Math.min(update / 100.0, 1 - (double) update / updates)));
    }
    return new GreedyRule(
        rule.features(), rule.actions(), SerializationUtils.clone(rule.weights()));
  }

  private void addGradient(RolloutSample sample) {
    float[] outputs = rule.rank(network, sample.state());
    float[] errors = network.outputErrors();
    Arrays.fill(errors, 0);
    int[] actions = sample.actions();
    float mean = 0;
    int count = 0;
    for (int k = 0; k < actions.length; k++) {
      int output = rule.output(actions[k]);
      if (output >= 0) {
        errors[output] = outputs[output] - (float) (sample.totals()[k] / unit);
        mean += errors[output];
        count++;
      }
    }
    for (int action : actions) {
      if (rule.output(action) >= 0) {
        errors[rule.output(action)] -= mean / count;
      }
    }
    network.backward(gradient, 1);
  }

  /**
   * Adam in single precision, in place, and without bias correction. The step rule of that name has
   * other recurrences in doubles, so sharing it would change every fitted rule.
   */
  private void descend(float step) {
    for (int layer = 0; layer < gradient.length; layer++) {
      for (int i = 0; i < gradient[layer].length; i++) {
        float[] slopes = gradient[layer][i];
        float[] means = first[layer][i];
        float[] squares = second[layer][i];
        float[] weights = rule.weights()[layer][i];
        for (int k = 0;
            k < slopes.length;
            k++) { // The tiny terms keep idle moments from becoming subnormal, which is slow.
          means[k] = FIRST_MEMORY * means[k] + (1 - FIRST_MEMORY) * slopes[k] + 1e-20f;
          squares[k] =
              SECOND_MEMORY * squares[k] + (1 - SECOND_MEMORY) * slopes[k] * slopes[k] + 1e-12f;
          weights[k] -= step * means[k] / (float) Math.sqrt(squares[k]);
          slopes[k] = 0;
        }
      }
    }
  }
}
