package dev.monro.control.approximate;

import static java.util.Objects.requireNonNull;

import dev.monro.control.DecisionRule;
import dev.monro.math.Vectors;
import dev.monro.method.Threads;
import dev.monro.model.VectorProcess;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.io.Serializable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.apache.commons.lang3.ArrayUtils;
import org.jspecify.annotations.Nullable;

/**
 * Walks through the states that a rule visits, and at each rolls out its most promising actions
 * side by side. Rollouts that reach the same state would go on alike, so they merge, and end once
 * all have.
 */
final class RolloutSampler {
  private static final int BEST_TRIED = 3;
  private static final int OTHERS_TRIED = 1;
  private static final int FIRST_TRIED = 8;
  static final int MOST_SAMPLES = 4096;

  /** The walk takes a random action this often, so that the rule also learns to recover. */
  private static final double EXPLORATION = 0.05;

  private static final int LONGEST_WALK = 1000;
  private static final int STEPS_BETWEEN = 3;
  private final Walker walker;
  private final DecisionRule.Chooser guide;
  private final @Nullable GreedyRule ranking;
  private final @Nullable Network network;
  private final int horizon;
  private final RandomStream random;
  private int rollouts;
  private int unmerged;
  private int unmergedHalfway;

  /**
   * What a task found.
   *
   * @param unmerged the rollouts whose actions had not all met at the horizon
   * @param unmergedHalfway those that had not at half of it
   */
  record Batch(
      List<RolloutSample> samples,
      long steps,
      int rollouts,
      int unmerged,
      int unmergedHalfway,
      Set<Long> marks)
      implements Serializable {}

  /**
   * Takes the rule that rollouts follow, and the one that guides the walk and ranks the actions.
   */
  RolloutSampler(
      VectorProcess process,
      double discount,
      DecisionRule rule,
      DecisionRule guide,
      int horizon,
      StreamAddress address) {
    this.walker = new Walker(process, discount, rule);
    this.guide = guide.chooser();
    this.ranking = guide instanceof GreedyRule greedy ? greedy : null;
    this.network = ranking == null ? null : new Network(ranking.weights());
    this.horizon = horizon;
    this.random = address.open();
  }

  /** Returns the most steps by which a batch can exceed its quota. */
  static long overshoot(int horizon) {
    return (long) FIRST_TRIED * horizon + 1;
  }

  /** Takes about how many steps to spend, and how many rollouts to average at each state. */
  Batch sample(long quota, int repeats) {
    List<RolloutSample> samples = new ArrayList<>();
    int[] state = walker.process.start();
    for (int age = 0; walker.steps < quota && samples.size() < MOST_SAMPLES; age++) {
      int[] offered = walker.process.actions(state);
      if (offered.length == 0
          || age == LONGEST_WALK
          || (age > 0 && 2 * random.nextDouble() < 1 - walker.discount)) {
        Threads.stopIfInterrupted();
        state = walker.process.start();
        age = -1;
        continue;
      }
      if (offered.length > 1 && random.nextInt(STEPS_BETWEEN) == 0) {
        samples.add(average(state.clone(), tried(state, offered), repeats, quota));
      }
      walker.take(
          state,
          random.nextDouble() < EXPLORATION
              ? offered[random.nextInt(offered.length)]
              : guide.action(state, offered, random.nextLong()),
          random);
    }
    return new Batch(samples, walker.steps, rollouts, unmerged, unmergedHalfway, walker.marks);
  }

  /** Returns the actions that rank highest, and some of the rest at random. */
  private int[] tried(int[] state, int[] offered) {
    int[] actions = offered.clone();
    int count = Math.min(offered.length, ranking == null ? FIRST_TRIED : BEST_TRIED + OTHERS_TRIED);
    int ranked = 0;
    if (ranking != null && count < offered.length) {
      float[] outputs = ranking.rank(requireNonNull(network), state);
      actions =
          Arrays.stream(offered)
              .boxed()
              .sorted(
                  Comparator.comparingDouble(
                      action ->
                          ranking.output(action) < 0
                              ? Double.POSITIVE_INFINITY
                              : -outputs[ranking.output(action)]))
              .mapToInt(Integer::intValue)
              .toArray();
      ranked = BEST_TRIED;
    }
    for (int k = ranked; k < count; k++) {
      ArrayUtils.swap(actions, k, random.nextInt(k, actions.length));
    }
    return Arrays.copyOf(actions, count);
  }

  private RolloutSample average(int[] state, int[] actions, int repeats, long quota) {
    double[] totals = new double[actions.length];
    int done = 0;
    do {
      rollOut(state, actions, totals);
      rollouts++;
    } while (++done < repeats && walker.steps < quota);
    double mean = Vectors.mean(totals);
    float[] centred = new float[totals.length];
    for (int k = 0; k < totals.length; k++) {
      centred[k] = (float) ((totals[k] - mean) / done);
    }
    return new RolloutSample(state, actions, centred);
  }

  private void rollOut(int[] state, int[] actions, double[] totals) {
    int count = actions.length;
    int[][] states = new int[count][];
    Arrays.setAll(states, k -> state.clone());
    // The rollout that each now follows, which is itself until it merges.
    int[] joined = IntStream.range(0, count).toArray();
    double[] rewards = new double[count];
    double weight = 1;
    int apart = count;
    for (int step = 0; step < horizon && apart > 1; step++, weight *= walker.discount) {
      unmergedHalfway += step == horizon / 2 ? 1 : 0;
      RandomStream luck = random.split();
      apart = 0;
      for (int k = 0; k < count; k++) {
        if (joined[k] != k) {
          rewards[k] = rewards[joined[k]];
          continue;
        }
        rewards[k] =
            step == 0
                ? walker.take(states[k], actions[k], luck.copy())
                : walker.follow(states[k], luck.copy());
        for (int other = 0; other < k && joined[k] == k; other++) {
          joined[k] = joined[other] == other && Arrays.equals(states[other], states[k]) ? other : k;
        }
        apart += joined[k] == k ? 1 : 0;
      }
      int ended = 0;
      for (int k = 0; k < count; k++) {
        ended += Double.isNaN(rewards[k]) ? 1 : 0;
        totals[k] += Double.isNaN(rewards[k]) ? 0 : weight * rewards[k];
      }
      apart = ended == count ? 0 : apart;
    }
    unmerged += apart > 1 ? 1 : 0;
  }
}
