package dev.monro.experiment;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.control.offline.CrossFit;
import dev.monro.random.StreamAddress;
import dev.monro.result.RowSink;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.Set;

/**
 * Scores a policy from a log by {@link CrossFit}. Checkpoints are scored under the log's own law.
 */
public final class LogScorer extends PolicyScorer
    implements CrossValidator<DecisionProblem, Policy> {
  private static final long serialVersionUID = 1;

  public LogScorer(DecisionProblem problem, ScoringSettings settings) {
    super(problem, settings);
  }

  @Override
  PolicyAnalysis analyse(Policy policy) {
    return CrossFit.analyse(problem(), policy.actions());
  }

  @Override
  public double onCheckpointSamples(Policy policy, StreamAddress samples) {
    return score(policy, samples).value();
  }

  @Override
  public Validation validate(
      Policy policy,
      Resampler<DecisionProblem, Policy> resampler,
      StreamAddress samples,
      Set<Integer> binding,
      RowSink rows) {
    DecisionProblem whole = problem();
    CrossFit estimate =
        new CrossFit(
            whole,
            policy.actions(),
            resampler
                .each(
                    TransitionLog.FOLDS,
                    (fold, method) ->
                        Arrays.stream(CrossFit.chooseWithout(whole, fold, method))
                            .asDoubleStream()
                            .toArray())
                .stream()
                .map(actions -> Arrays.stream(actions).mapToInt(action -> (int) action).toArray())
                .toList());
    Interval score = estimate.score();
    Score plain = score(policy, samples);
    return new Validation(
        new Score(
            score.mean(),
            estimate.standardError(),
            Double.NaN,
            Double.NaN,
            plain.meanReward(),
            plain.variance(),
            score.low(),
            score.high(),
            String.join("\n", estimate.doubts())),
        new Comparison(estimate.baselineScore(), estimate.improvement()));
  }
}
