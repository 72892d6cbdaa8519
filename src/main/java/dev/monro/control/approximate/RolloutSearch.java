package dev.monro.control.approximate;

import dev.monro.control.DecisionProblem;
import dev.monro.control.DecisionRule;
import dev.monro.control.Policy;
import dev.monro.control.vector.ModelHints;
import dev.monro.control.vector.VectorModel;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Budget;
import dev.monro.method.Cluster;
import dev.monro.method.Finding;
import dev.monro.method.RunContext;
import dev.monro.method.Search;
import dev.monro.method.StreamPurpose;
import dev.monro.model.VectorProcess;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.stats.MeanBound;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Approximate policy iteration (after Lagoudakis and Parr, "Reinforcement Learning as
 * Classification", and Temizoz and others, "Deep Controlled Learning for Inventory Control"). Each
 * iteration rolls out the actions of some states under an incumbent rule, on the {@link Cluster},
 * and fits their differences. The rule that is greedy in that fit takes over unless it does worse
 * on a fixed set of paths, and the best on those is the answer. Half of the states come from the
 * latest rule, so that a fit which led astray is corrected where it went.
 */
final class RolloutSearch implements Search<Policy> {
  private static final int TASKS = 64;
  private static final int MOST_REPEATS = 16;
  private static final int FIRST_HORIZON = 128;
  private static final int LONGEST_HORIZON = 4096;

  /**
   * The horizon doubles while more than this share of the rollouts have not met, unless they have
   * stopped meeting. The few that stay apart hold much of the difference between actions.
   */
  private static final double MOST_UNMERGED = 0.01;

  private static final double STILL_MERGING = 0.95;

  /**
   * Nor does it double once rollouts cost this much on average, since fewer and noisier ones would
   * fit worse.
   */
  private static final double MOST_STEPS_A_ROLLOUT = 200;

  /** A fit also uses the samples of the iterations just before, which steadies it. */
  private static final int ITERATIONS_FITTED = 3;

  private static final int STEPS_A_VALUED_STEP = 10;

  /** A slow model takes this many steps' time for a state that it has not met. */
  private static final int STEPS_A_NEW_STATE = 1000;

  private final DecisionProblem problem;
  private final VectorModel model;
  private final RunContext run;
  private final Cluster.Shared<VectorProcess> process;
  private final long stepsEach;
  private final Deque<List<RolloutSample>> recent = new ArrayDeque<>();
  private final Set<Long> marks = new HashSet<>();
  private DecisionRule latest;

  /** The rule that rollouts follow: the latest that was not shown to be worse than the best. */
  private DecisionRule incumbent;

  private DecisionRule best;
  private double[] bestValues = new double[0];
  private @Nullable AdvantageFitter fitter;
  private @Nullable PathValues valuation;
  private int horizon = FIRST_HORIZON;
  private int repeats = 1;
  private int iteration;

  /** The share of an iteration's steps that a slow model is given. */
  private double pace;

  RolloutSearch(DecisionProblem problem, RunContext run) {
    this.problem = problem;
    this.model = (VectorModel) problem.model();
    this.run = run;
    this.process = run.cluster().share(model.process());
    this.latest = model.usualRule();
    this.incumbent = latest;
    this.best = latest;
    this.stepsEach =
        run.budget().isLimited()
            ? run.budget().remaining() / Approximate.ITERATIONS
            : Approximate.STEPS_EACH;
    this.pace = ModelHints.of(model.process()).isSlow() ? 1.0 / STEPS_A_NEW_STATE : 1;
    run.paceByBudget();
  }

  @Override
  public void advance() {
    List<RolloutSample> samples = sample();
    RandomStream random = run.stream(StreamPurpose.PERTURBATIONS, iteration++).open();
    recent.addLast(samples);
    if (recent.size() > Math.min(ITERATIONS_FITTED, 1 + iteration / 3)) {
      recent.removeFirst();
    }
    List<RolloutSample> fitted = recent.stream().flatMap(List::stream).toList();
    if (!fitted.isEmpty()) {
      // The first rules visit other states than the later ones, so the features are scaled again.
      if (fitter == null
          || (iteration <= Approximate.ITERATIONS / 2
              && (iteration == 2 || iteration == 4 || !fitter.knows(samples)))) {
        fitter = new AdvantageFitter(fitted, random);
      }
      latest = fitter.fit(fitted, random);
    }
    consider();
    run.record("horizon", horizon);
  }

  private List<RolloutSample> sample() {
    int steps = horizon;
    int each = repeats;
    double discount = problem.criterion().discountOver(1);
    long quota =
        Math.max(1, (long) (pace * (double) stepsEach * (1 - 1.5 / STEPS_A_VALUED_STEP) / TASKS));
    if (TASKS * (quota + RolloutSampler.overshoot(steps)) > run.budget().remaining()) {
      throw new Budget.Exhausted();
    }
    Cluster.Shared<VectorProcess> shared = process;
    DecisionRule rule = incumbent;
    DecisionRule challenger = latest;
    StreamAddress address = run.stream(StreamPurpose.SAMPLES, iteration);
    List<RolloutSampler.Batch> batches =
        run.cluster()
            .run(
                TASKS,
                task ->
                    new RolloutSampler(
                            shared.get(),
                            discount,
                            rule,
                            task % 2 == 0 ? rule : challenger,
                            steps,
                            address.child(task))
                        .sample(quota, each));
    List<RolloutSample> samples =
        batches.stream().flatMap(batch -> batch.samples().stream()).toList();
    long spent = batches.stream().mapToLong(RolloutSampler.Batch::steps).sum();
    int known = marks.size();
    run.budget().spend(spent);
    batches.forEach(batch -> marks.addAll(batch.marks()));
    pace =
        Math.min(
            Math.min(1, 8 * pace),
            1
                / (1
                    + (double) STEPS_A_NEW_STATE
                        * Walker.STATES_A_MARK
                        * (marks.size() - known)
                        / (double) spent));
    double unmerged = batches.stream().mapToInt(RolloutSampler.Batch::unmerged).sum();
    double rollouts = batches.stream().mapToInt(RolloutSampler.Batch::rollouts).sum();
    // Where rollouts are short, the steps that are left go to repeats, which cost the fit nothing.
    repeats =
        (int)
            Scalars.clamp(
                rollouts * (double) quota / (double) spent / RolloutSampler.MOST_SAMPLES,
                1,
                MOST_REPEATS);
    if (unmerged * StrictMath.pow(discount, steps) > MOST_UNMERGED * rollouts
        && (double) spent < MOST_STEPS_A_ROLLOUT * rollouts
        && unmerged
            < STILL_MERGING
                * batches.stream().mapToInt(RolloutSampler.Batch::unmergedHalfway).sum()) {
      horizon = Math.min(LONGEST_HORIZON, 2 * horizon);
    }
    return samples;
  }

  /**
   * Values the latest rule. If the pace has changed much, so do the paths, and the best rule is
   * valued on them again.
   */
  private void consider() {
    PathValues planned =
        PathValues.of(
            problem.criterion(), (long) (pace * (double) stepsEach / STEPS_A_VALUED_STEP));
    if (valuation == null
        || (double) planned.paths() * planned.length()
            > 2.0 * valuation.paths() * valuation.length()) {
      valuation = planned;
      bestValues = values(planned, best);
    }
    double[] values = values(valuation, latest);
    MeanBound lag = MeanBound.of(values.length, path -> bestValues[path] - values[path]);
    boolean ends = Vectors.allFinite(values);
    // A change away from the present paths gains nothing yet, but may open the way to one that
    // does.
    if (!Vectors.allFinite(bestValues) || (ends && lag.mean() <= 2 * lag.standardError())) {
      incumbent = latest;
    }
    if (ends && (!Vectors.allFinite(bestValues) || lag.mean() < 0)) {
      best = latest;
      bestValues = values;
    }
  }

  private double[] values(PathValues paths, DecisionRule rule) {
    PathValues.Found found =
        paths.run(run.cluster(), process, rule, run.stream(StreamPurpose.CALIBRATION, 0));
    run.budget().spend(found.steps());
    return found.values();
  }

  @Override
  public Policy solution() {
    return new Policy(model.apply(best), null, null, null, best);
  }

  @Override
  public double estimate() {
    return problem.sign() * Vectors.mean(bestValues);
  }

  @Override
  public List<Finding> findings() {
    return iteration == 0 || best instanceof GreedyRule
        ? List.of()
        : Finding.warnings(
            "No fitted rule did better than " + model.usualName() + ", so that is the answer.");
  }
}
