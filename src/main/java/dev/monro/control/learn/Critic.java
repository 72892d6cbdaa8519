package dev.monro.control.learn;

import dev.monro.method.RunContext;
import org.apache.commons.math3.util.FastMath;

/**
 * Estimates that follow sampled targets, each on its own clock n. Published, the step is (n / block
 * + 1)^(-2/3). Improved, it is H / (H + n) for the horizon H: the slowest decay that still forgets
 * the start. Under the average criterion a gain is learned from the same errors, which makes it
 * relative value iteration about the mean estimate.
 */
final class Critic {
  final double[] estimates;
  double gain;

  private final Environment environment;
  private final double[] clocks;
  private final double horizon;
  private final double block;
  private final boolean longRun;
  private final double largestStep;
  private double meanTime;
  private double timed;
  private double steppedBlock;
  private double blockStep = 1;

  private Critic(Environment environment, int size, double horizon, double block) {
    this.environment = environment;
    this.estimates = new double[size];
    this.clocks = new double[size];
    this.horizon = horizon;
    this.block = block;
    this.longRun = environment.longRun;
    this.largestStep = longRun ? 0.5 : 1;
  }

  static Critic published(Environment environment, int size, double block) {
    return new Critic(environment, size, 0, block);
  }

  /** Takes about how often each estimate will be updated. */
  static Critic improved(Environment environment, int size, double updates, RunContext run) {
    double horizon =
        Math.max(
            1,
            Double.isFinite(environment.horizon())
                ? Math.min(environment.horizon(), updates / 2)
                : Math.min(updates / 20, Math.sqrt(updates)));
    run.record("critic-horizon", horizon);
    return new Critic(environment, size, horizon, 0);
  }

  /** Returns what the latest sample is worth, given the value of where it led. */
  double target(double next) {
    if (!longRun) {
      return environment.reward + environment.carry * next;
    }
    meanTime += (environment.time - meanTime) / ++timed;
    return environment.reward - gain * environment.time + environment.carry * next;
  }

  double clock(int index) {
    return clocks[index];
  }

  void update(int index, double target) {
    move(index, target, tick(index));
  }

  /** Moves an estimate towards a target, by {@code weight} times its step. */
  void update(int index, double target, double weight) {
    move(index, target, Math.min(largestStep, weight * step(clocks[index]++)));
  }

  /** Advances a clock, and returns the step that was due on it. */
  double tick(int index) {
    double step = step(clocks[index]++);
    return step < largestStep ? step : largestStep;
  }

  /** Moves an estimate by a step towards a target, and returns it. */
  double move(int index, double target, double step) {
    double before = estimates[index];
    double after = (1 - step) * before + step * target;
    estimates[index] = after;
    if (longRun && meanTime > 0) {
      gain += (after - before) / (meanTime * estimates.length);
    }
    return after;
  }

  private double step(double clock) {
    if (block == 0) {
      return horizon / (horizon + clock);
    }
    double whole = Math.floor(clock / block);
    if (whole != steppedBlock) {
      steppedBlock = whole;
      double root = FastMath.cbrt(whole + 1);
      blockStep = 1 / (root * root);
    }
    return blockStep;
  }
}
