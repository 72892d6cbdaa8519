package dev.monro.control.learn;

import dev.monro.control.Policy;
import dev.monro.control.StateActionPairs;
import dev.monro.math.ProbabilitySimplex;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.random.RandomStream;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.function.IntConsumer;

/**
 * The loop that all learners share: runs tiny iterations in bulk, pays for them, and averages the
 * tables.
 */
abstract class Learner implements Search<Policy> {
  private static final long BULK_TRANSITIONS = 1 << 16;
  private static final long LEVEL_SAMPLES = 10_000;
  private static final int SNAPSHOTS = 400;

  /**
   * A cost this many times the median reward's size is taken to forbid its action, and left out of
   * the starting level.
   */
  private static final double FORBIDDING = 1000;

  final Environment environment;
  final StateActionPairs cells;
  final RandomStream random;
  final RunContext run;

  /** For each pair: its probability, or its action value. */
  final double[] preferences;

  long iteration;

  private final long mostCost;
  private final long averagedFrom;
  private final long snapshotStride;
  private double[] meanPreferences = new double[0];
  private double[] meanValues = new double[0];
  private double meanGain;
  private int snapshots;

  /**
   * Takes the most transitions that an iteration can sample, and the last share of the run to
   * average over.
   */
  Learner(
      Environment environment,
      RunContext run,
      double[] preferences,
      long mostCost,
      double averaged) {
    this.environment = environment;
    this.cells = environment.cells;
    this.random = run.stream(StreamPurpose.SAMPLES, 0).open();
    this.run = run;
    this.preferences = preferences;
    this.mostCost = mostCost;
    this.averagedFrom =
        averaged == 0 ? Long.MAX_VALUE : (long) ((1 - averaged) * (double) run.plannedIterations());
    this.snapshotStride =
        Math.max(1, (long) (averaged * (double) run.plannedIterations() / SNAPSHOTS));
  }

  /** Prepares for the first iteration. */
  void begin() {}

  /**
   * Returns about what a state is worth under random actions: the mean reward over the mean share
   * of the future that a step gives up. A critic that starts there, and not at zero, does not take
   * a cost that is put off for free.
   */
  final double level() {
    int count =
        environment.longRun
            ? 0
            : (int)
                Scalars.clamp(
                    (double) (run.budget().remaining() - mostCost) / 100, 0, LEVEL_SAMPLES);
    double[] rewards = new double[count];
    double[] shares = new double[count];
    for (int k = 0; k < count; k++) {
      int cell = environment.anyCell(random);
      environment.sample(
          environment.placeIn(cell, random), random.nextInt(cells.actions(cell)), random);
      rewards[k] = environment.reward;
      shares[k] = environment.hasEnded() ? 1 : 1 - environment.carry;
    }
    run.budget().spend(environment.drain());
    double forbidding =
        -FORBIDDING
            * new Sample(Arrays.stream(rewards).map(Math::abs).filter(size -> size > 0))
                .quantile(0.5);
    double[] usual = Vectors.of(count, k -> rewards[k] < forbidding ? 0 : 1);
    double lost = Vectors.dot(usual, shares);
    double level = lost > 0 ? Vectors.dot(usual, rewards) / lost : 0;
    run.record("critic-start", environment.sign() * level);
    return level;
  }

  /** Sets the value of each cell that has an action. */
  final void fill(double[] values, double level) {
    sweep(cell -> values[cell] = level);
  }

  abstract void iterate();

  /** Returns the value of each cell; none if the learner keeps no values. */
  abstract double[] values();

  /** Returns the estimate of the long-run criterion. */
  abstract double gain();

  boolean learnsProbabilities() {
    return true;
  }

  /** Visits every cell that has an action. */
  final void sweep(IntConsumer visit) {
    for (int k = 0; k < cells.deciding(); k++) {
      visit.accept(swept(k));
    }
  }

  /**
   * Returns the k-th cell of a sweep, which goes backwards and forwards by turns, so that values
   * spread either way.
   */
  final int swept(int k) {
    return cells.deciding((iteration & 1) == 0 ? cells.deciding() - 1 - k : k);
  }

  /** Returns an action drawn from the policy. */
  final int choose(int cell) {
    return choose(preferences, cell);
  }

  final int choose(double[] policy, int cell) {
    return ProbabilitySimplex.choose(
        policy, cells.first(cell), cells.first(cell + 1), random.nextDouble());
  }

  @Override
  public final void advance() {
    advance(1);
  }

  @Override
  public final long advance(long most) {
    if (iteration == 0) {
      begin();
    }
    if (run.budget().remaining() < mostCost) {
      run.budget().spend(mostCost);
    }
    long count =
        Math.min(
            Math.min(most, snapshotStride - iteration % snapshotStride),
            Math.min(run.budget().remaining() / mostCost, 1 + BULK_TRANSITIONS / mostCost));
    for (long end = iteration + count; iteration < end; iteration++) {
      iterate();
    }
    run.budget().spend(environment.drain());
    if (iteration > averagedFrom && iteration % snapshotStride == 0) {
      meanGain += (gain() - meanGain) / ++snapshots;
      meanPreferences = blend(meanPreferences, preferences);
      meanValues = blend(meanValues, values());
    }
    return count;
  }

  private double[] blend(double[] mean, double[] latest) {
    if (snapshots == 1) {
      return latest.clone();
    }
    for (int i = 0; i < mean.length; i++) {
      mean[i] += (latest[i] - mean[i]) / snapshots;
    }
    return mean;
  }

  private double[] reportedValues() {
    return snapshots > 0 ? meanValues : values();
  }

  @Override
  public final Policy solution() {
    double[] values = reportedValues();
    if (!Vectors.allFinite(values)) {
      throw new ReplicationFailure(
          "the learned values overflowed by iteration "
              + iteration
              + ". Lower the step sizes, or the discount.");
    }
    return environment.policy(
        snapshots > 0 ? meanPreferences : preferences,
        learnsProbabilities(),
        values.length == 0 ? null : values);
  }

  @Override
  public final double estimate() {
    return environment.sign()
        * (!environment.longRun
            ? environment.meanOverStates(reportedValues())
            : snapshots > 0 ? meanGain : gain());
  }
}
