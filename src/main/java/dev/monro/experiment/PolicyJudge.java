package dev.monro.experiment;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.EvaluablePolicy;
import dev.monro.control.Policy;
import dev.monro.control.RewardMoments;
import dev.monro.control.TabularModel;
import dev.monro.control.exact.Exact;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.control.exact.PolicyEvaluation;
import dev.monro.control.exact.SparseLaw;
import dev.monro.control.learn.Rollouts;
import dev.monro.control.offline.CrossFit;
import dev.monro.math.Moments;
import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.SampleBatch;
import dev.monro.model.TransitionLaw;
import dev.monro.random.StreamAddress;
import dev.monro.result.RowSink;
import dev.monro.settings.Wording;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Scores policies: exactly, against an optimum that is found once, or by simulation if the model
 * has no law.
 */
public class PolicyJudge implements Judge<DecisionProblem, Policy> {
  private static final long serialVersionUID = 1;
  private static final int TRAJECTORIES = 10;
  private static final int STEPS_PER_SAMPLE = 100;

  /** A learner that ends further than this from a known optimum is warned of. */
  private static final double FAR = 0.01;

  private static final double TIGHT = 1e-6;

  private final DecisionProblem problem;
  private final long samples;
  private final long checkpointSamples;
  private final double @Nullable [] optimal;

  /** Whether policies are valued on the law, in this JVM. */
  private final boolean listed;

  /**
   * Whether the solvers' certificates stand in for an optimum, so that a large model is solved only
   * once.
   */
  private final boolean trusts;

  /** The score of the current policy; NaN if there is none, or it has none. */
  private final double current;

  public PolicyJudge(DecisionProblem problem, ScoringSettings settings) {
    this(problem, settings, false);
  }

  /** Takes also whether the law is listed here however large it is, as a log's must be. */
  PolicyJudge(DecisionProblem problem, ScoringSettings settings, boolean whole) {
    this.problem = problem;
    this.samples = settings.finalSamples();
    this.checkpointSamples = settings.checkpointSamples();
    this.trusts = settings.onlySolvers() && problem.isLarge() && !whole;
    this.listed =
        problem.model() instanceof TransitionLaw
            && (whole
                || (problem.footprint().fitsOneHeap()
                    && !(trusts && Exact.isTooLargeForOneJvm(problem))));
    this.optimal =
        listed && !trusts && !(whole && problem.isLarge())
            ? Exact.optimum(problem)
                .map(actions -> PolicyEvaluation.of(SparseLaw.of(problem), actions).worth())
                .orElse(null)
            : null;
    this.current = current(problem);
  }

  private static double current(DecisionProblem problem) {
    try {
      return problem.conditions().hasCurrent()
          ? problem.sign()
              * PolicyAnalysis.ofRandomized(SparseLaw.of(problem), problem.conditions().current())
                  .score()
          : Double.NaN;
    } catch (ReplicationFailure endless) {
      return Double.NaN;
    }
  }

  @Override
  public Outcome<Policy> recommend(Run<DecisionProblem, Policy> run, Outcome<Policy> best) {
    return problem.conditions().hasCurrent()
        ? best
        : best.compared(score(run.start, run.samples()).value(), best.improvement());
  }

  @Override
  public DecisionProblem problem() {
    return problem;
  }

  @Override
  public int checkpoints() {
    return trusts ? 0 : problem.pairs().count() > 100_000 || !listed ? 10 : 50;
  }

  @Override
  public Score checkpoint(Policy policy, StreamAddress address) {
    return listed
        ? score(policy, address)
        : simulated(policy.actions(), address, checkpointSamples);
  }

  @Override
  public Score score(Policy policy, StreamAddress address) {
    Policy.Certificate proved = policy.certificate();
    return listed
        ? scored(policy, evaluate(policy))
        : proved != null
            ? Score.of(
                new Interval(
                    proved.score(),
                    proved.score() - proved.bound(),
                    proved.score() + proved.bound()),
                proved.bound() / StandardNormal.QUANTILE_95,
                Double.NaN)
            : simulated(policy.actions(), address, samples);
  }

  PolicyEvaluation evaluate(Policy policy) {
    return PolicyEvaluation.of(SparseLaw.of(problem), policy.actions());
  }

  final Score scored(Policy policy, PolicyEvaluation exact) {
    double sign = problem.sign();
    double mean = problem.score(exact.worth());
    return Score.of(
            sign * mean + 0.0,
            Double.isNaN(mean) || !exact.isSound() ? Double.NaN : 0,
            distance(exact.worth(), optimal(policy, exact)))
        .ofPolicy(
            problem.criterion().isLongRun()
                ? Double.NaN
                : distance(policy.values(), optimal(policy, exact)),
            sign * exact.meanReward(),
            exact.variance())
        .and(Finding.warnings(exact.remark()));
  }

  /**
   * Returns the optimal values. A certified policy's own are those, or if its tolerance was loose,
   * its solver's.
   */
  private double @Nullable [] optimal(Policy policy, @Nullable PolicyEvaluation exact) {
    if (!trusts || policy.certificate() == null) {
      return optimal;
    }
    return exact != null
            && policy.certificate().bound() <= TIGHT * Vectors.largestMagnitude(exact.worth())
        ? exact.worth()
        : problem.criterion().isLongRun() ? null : policy.values();
  }

  private static double distance(double @Nullable [] values, double @Nullable [] optimal) {
    if (optimal == null || values == null) {
      return Double.NaN;
    }
    double size = Vectors.largestMagnitude(optimal);
    return Vectors.largestMagnitude(Vectors.along(values, -1, optimal)) / (size == 0 ? 1 : size);
  }

  private Score simulated(int[] actions, StreamAddress address, long count) {
    Rollouts.Chooser policy = (place, random) -> actions[place];
    Criterion criterion = problem.criterion();
    if (!criterion.isLongRun()) {
      Moments totals =
          new SampleBatch(
                  count,
                  1,
                  1,
                  (k, one) ->
                      Moments.single(Rollouts.total(problem, policy, address.child(k).open())))
              .whole();
      return Score.of(problem.sign() * totals.mean(0), totals.standardError(0), Double.NaN);
    }
    int length = (int) Math.min(Integer.MAX_VALUE, STEPS_PER_SAMPLE * count);
    Moments runs =
        new SampleBatch(
                TRAJECTORIES,
                1,
                1,
                (k, one) -> {
                  RewardMoments rates = Rollouts.rates(problem, policy, length, address.child(k));
                  return Moments.single(
                      rates.objective(criterion), rates.gain(), rates.variance(criterion));
                })
            .whole();
    return Score.of(
            new Estimate(TRAJECTORIES, problem.sign() * runs.mean(0), runs.standardError(0)),
            Double.NaN)
        .ofPolicy(Double.NaN, problem.sign() * runs.mean(1), runs.mean(2));
  }

  @Override
  public Outcome<Policy> judge(Run<DecisionProblem, Policy> run, Policy policy, RowSink rows) {
    PolicyEvaluation exact = listed ? evaluate(policy) : null;
    boolean valued =
        exact != null
            && Vectors.allFinite(exact.worth())
            && (problem.model() instanceof TabularModel || !problem.isLarge());
    tabulate(
        policy,
        exact,
        valued ? PolicyAnalysis.of(SparseLaw.of(problem), policy.actions()) : null,
        rows);
    Score score = exact != null ? scored(policy, exact) : score(policy, run.samples());
    String far =
        score.gap() > FAR
            ? "In its worst state this policy is "
                + Wording.percent(score.gap())
                + " from the optimum, which type = exact finds."
            : "";
    return Outcome.of(run, policy, score.and(Finding.warnings(far)))
        .compared(
            current,
            score.error() == 0
                ? Interval.exactly(problem.sign() * (score.value() - current) + 0.0)
                : Interval.NONE);
  }

  /** Writes a final policy to its tables, with whatever is known of its values. */
  final void tabulate(
      Policy policy,
      @Nullable PolicyEvaluation exact,
      @Nullable PolicyAnalysis analysis,
      RowSink rows) {
    new PolicyRows(
            problem,
            policy,
            exact == null ? null : exact.worth(),
            optimal(policy, exact),
            analysis == null
                ? List.of()
                : IntStream.range(0, problem.criterion().epochs())
                    .mapToObj(analysis::actionValues)
                    .toList(),
            policy.kept().isEmpty() ? new double[0] : CrossFit.today(problem))
        .write(rows);
  }

  @Override
  public void follow(Policy policy, long iteration, RowSink rows) {
    new PolicyRows(problem, policy, null, null, List.of(), new double[0])
        .writeWatched(iteration, rows);
  }

  @Override
  public void illustrate(Run<DecisionProblem, Policy> run, Policy policy, FigureSink figures) {
    problem
        .illustration()
        .illustrate(
            new EvaluablePolicy(
                policy,
                actions -> {
                  double[] worth = PolicyEvaluation.of(SparseLaw.of(problem), actions).worth();
                  return Vectors.of(worth.length, state -> problem.sign() * worth[state] + 0.0);
                }),
            run.samples(),
            figures);
    run.search.illustrate(figures);
  }
}
