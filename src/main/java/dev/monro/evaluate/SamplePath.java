package dev.monro.evaluate;

import java.io.Serializable;

/**
 * One trajectory. Entry k is the state at time {@code first + k}, and the reward for leaving it;
 * nothing follows the last.
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record SamplePath(int first, double[][] states, double[] rewards) implements Serializable {
  public boolean covers(int time) {
    return time >= first && time < first + rewards.length;
  }

  public double[] state(int time) {
    return states[time - first];
  }

  double reward(int time) {
    return rewards[time - first];
  }

  /** Returns the discounted total from each entry on. */
  public double[] returns(double discount) {
    double[] returns = rewards.clone();
    for (int k = returns.length - 2; k >= 0; k--) {
      returns[k] += discount * returns[k + 1];
    }
    return returns;
  }
}
