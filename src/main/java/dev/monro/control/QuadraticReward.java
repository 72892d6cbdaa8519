package dev.monro.control;

/**
 * A reward that is a quadratic in a transition's own reward r and time t; the coefficients follow
 * {@link RewardMoments}.
 */
public record QuadraticReward(
    double constant,
    double reward,
    double time,
    double rewardSquared,
    double rewardTime,
    double timeSquared) {
  public static final QuadraticReward PLAIN = new QuadraticReward(0, 1, 0, 0, 0, 0);

  /** Returns r - aversion (r - centre)^2. */
  public static QuadraticReward about(double centre, double aversion) {
    return new QuadraticReward(
        -aversion * centre * centre, 1 + 2 * aversion * centre, 0, -aversion, 0, 0);
  }

  /** Returns the expectation, from entry i of a row for each moment. */
  public double at(double[][] moments, int i) {
    return constant
        + reward * moments[0][i]
        + time * moments[1][i]
        + rewardSquared * moments[2][i]
        + rewardTime * moments[3][i]
        + timeSquared * moments[4][i];
  }

  public double of(double r, double t) {
    return constant
        + r * (reward + rewardSquared * r + rewardTime * t)
        + t * (time + timeSquared * t);
  }
}
