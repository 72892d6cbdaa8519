package dev.monro.control;

/**
 * The first and second moments of a transition's reward r and time t. They give the long-run
 * criteria of Gosavi and Purohit, "Stochastic Policy Search for Variance-Penalized Semi-Markov
 * Control".
 */
public record RewardMoments(
    double reward, double time, double rewardSquared, double rewardTime, double timeSquared) {
  /** The length of an array of the moments, in the order above. */
  public static final int MOMENTS = 5;

  public static RewardMoments of(double[] sums, double count) {
    return new RewardMoments(
        sums[0] / count, sums[1] / count, sums[2] / count, sums[3] / count, sums[4] / count);
  }

  /** Adds one transition to sums of the moments. */
  public static void add(double[] sums, double reward, double time) {
    sums[0] += reward;
    sums[1] += time;
    sums[2] += reward * reward;
    sums[3] += reward * time;
    sums[4] += time * time;
  }

  public double gain() {
    return reward / time;
  }

  /**
   * Returns the variance per unit of time. The long-run one keeps E[rt], which the paper takes to
   * be E[r] E[t].
   */
  public double variance(Criterion criterion) {
    return Math.max(
            0,
            criterion.variance() == Criterion.Variance.CYCLICAL
                ? rewardSquared - reward * reward
                : rewardSquared - gain() * (2 * rewardTime - gain() * timeSquared))
        / time;
  }

  public double objective(Criterion criterion) {
    return gain() - criterion.aversion() * variance(criterion);
  }

  /** Returns the reward whose gain has the objective's value and slope at these rates. */
  public QuadraticReward tangent(Criterion criterion) {
    double aversion = criterion.aversion();
    if (criterion.variance() == Criterion.Variance.CYCLICAL) {
      return QuadraticReward.about(reward, aversion);
    }
    double slope = 2 * aversion * (rewardTime - gain() * timeSquared) / time;
    return new QuadraticReward(
        0,
        1 + slope,
        -slope * gain(),
        -aversion,
        2 * aversion * gain(),
        -aversion * gain() * gain());
  }
}
