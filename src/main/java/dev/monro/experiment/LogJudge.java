package dev.monro.experiment;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.control.offline.CrossFit;
import dev.monro.method.Cluster;
import dev.monro.method.Finding;
import dev.monro.result.RowSink;
import java.util.Arrays;

/**
 * Judges a policy from a log by {@link CrossFit}. Checkpoints are scored under the log's own law.
 */
public final class LogJudge extends PolicyJudge {
  private static final long serialVersionUID = 1;

  public LogJudge(DecisionProblem problem, ScoringSettings settings) {
    super(problem, settings, true);
  }

  @Override
  PolicyAnalysis analyse(Policy policy) {
    return CrossFit.analyse(problem(), policy.actions());
  }

  /** The resamples are what is spread. */
  @Override
  public Run<DecisionProblem, Policy> start(
      Treatment<DecisionProblem, Policy> treatment, int replication, Host host) {
    return Run.of(problem(), treatment, replication, host, Cluster.LOCAL);
  }

  @Override
  public Outcome<Policy> judge(Run<DecisionProblem, Policy> run, Policy policy, RowSink rows) {
    Score plain = tabulate(policy, run.samples(), rows);
    if (Double.isNaN(plain.value())) {
      return Outcome.of(run, policy, plain);
    }
    DecisionProblem whole = problem();
    CrossFit estimate =
        new CrossFit(
            whole,
            policy.actions(),
            run
                .resample(
                    TransitionLog.FOLDS,
                    (fold, method) ->
                        Arrays.stream(CrossFit.chooseWithout(whole, fold, method))
                            .asDoubleStream()
                            .toArray())
                .stream()
                .map(actions -> Arrays.stream(actions).mapToInt(action -> (int) action).toArray())
                .toList());
    return Outcome.of(
            run,
            policy,
            Score.of(estimate.score(), estimate.standardError(), Double.NaN)
                .ofPolicy(Double.NaN, plain.meanReward(), plain.variance())
                .and(Finding.warnings(estimate.doubts().toArray(String[]::new))))
        .compared(estimate.baselineScore(), estimate.improvement())
        .asCheckpoint(plain.value());
  }

  @Override
  public Score lastCheckpoint(Run<DecisionProblem, Policy> run, Outcome<Policy> outcome) {
    return score(outcome.answer(), run.samples());
  }

  @Override
  public Outcome<Policy> recommend(Run<DecisionProblem, Policy> run, Outcome<Policy> best) {
    return best;
  }
}
