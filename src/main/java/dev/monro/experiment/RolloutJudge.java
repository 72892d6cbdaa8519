package dev.monro.experiment;

import static java.util.Objects.requireNonNull;

import dev.monro.control.DecisionProblem;
import dev.monro.control.DecisionRule;
import dev.monro.control.Policy;
import dev.monro.control.approximate.PathValues;
import dev.monro.control.vector.ModelHints;
import dev.monro.control.vector.StateIndex;
import dev.monro.control.vector.VectorModel;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.method.Finding;
import dev.monro.model.VectorProcess;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.TreeMap;

/**
 * Scores a rule for a vector model whose states are not listed: on fresh paths, beside the model's
 * usual rule on the same ones.
 */
public final class RolloutJudge implements Judge<DecisionProblem, Policy> {
  private static final long serialVersionUID = 1;
  private static final int STEPS_PER_SAMPLE = 5000;
  private static final int CHECKPOINT_SHARE = 20;
  private static final int SURVEYED_STEPS = 200_000;
  private static final int MOST_LISTED = 10_000;

  /** A slow model whose paths keep meeting new states gets this much less. */
  private static final int SLOW_SHARE = 25;

  private final DecisionProblem problem;
  private final long steps;

  public RolloutJudge(DecisionProblem problem, ScoringSettings settings) {
    this.problem = problem;
    this.steps = STEPS_PER_SAMPLE * settings.finalSamples();
  }

  private VectorModel model() {
    return (VectorModel) problem.model();
  }

  @Override
  public DecisionProblem problem() {
    return problem;
  }

  @Override
  public int checkpoints() {
    return 5;
  }

  /** Returns how often each state is visited on a few paths. */
  private Map<Integer, Long> survey(
      DecisionRule rule, StateIndex seen, long count, StreamAddress address) {
    Map<Integer, Long> visits = new TreeMap<>();
    PathValues.of(problem.criterion(), count)
        .visit(
            model().process(),
            rule,
            address,
            state -> visits.merge(seen.add(state), 1L, Long::sum));
    return visits;
  }

  private long affordable(DecisionRule rule, long wanted, StreamAddress address) {
    if (!ModelHints.of(model().process()).isSlow()) {
      return wanted;
    }
    Map<Integer, Long> visits =
        survey(
            rule,
            new StateIndex(model().coordinates(0).length),
            SURVEYED_STEPS / SLOW_SHARE,
            address);
    return 5L * Collections.frequency(visits.values(), 1L)
            > visits.values().stream().mapToLong(Long::longValue).sum()
        ? wanted / SLOW_SHARE
        : wanted;
  }

  private PathValues.Found paths(DecisionRule rule, long count, StreamAddress address) {
    return PathValues.of(problem.criterion(), count)
        .run(Cluster.LOCAL, Cluster.LOCAL.share(model().process()), rule, address);
  }

  private static Estimate mean(double[] values) {
    Moments moments = Moments.of(values.length, values);
    return new Estimate(values.length, moments.mean(0), moments.standardError(0));
  }

  private Score score(Policy policy, long count, StreamAddress address) {
    DecisionRule rule = requireNonNull(policy.rule());
    PathValues.Found found = paths(rule, affordable(rule, count, address), address);
    Estimate mean = mean(Vectors.times(problem.sign(), found.values()));
    if (!found.isSettled()) {
      return Score.of(mean.mean(), Double.NaN, Double.NaN)
          .and(
              Finding.warnings(
                  "The paths were still drifting when they ended, so this is no long-run score and"
                      + " has no interval. The system may be unstable under this policy; if it is"
                      + " only slow to settle, raise scoring-samples."));
    }
    return Score.of(mean, Double.NaN)
        .and(
            Finding.warnings(
                Double.isNaN(mean.mean())
                    ? "Some paths had not ended after 100,000 steps. Lower discount, or set"
                        + " criterion = average."
                    : ""));
  }

  @Override
  public Score checkpoint(Policy policy, StreamAddress address) {
    return score(policy, steps / CHECKPOINT_SHARE, address);
  }

  @Override
  public Score score(Policy policy, StreamAddress address) {
    return score(policy, steps, address);
  }

  @Override
  public Outcome<Policy> judge(Run<DecisionProblem, Policy> run, Policy policy, RowSink rows) {
    DecisionRule rule = requireNonNull(policy.rule());
    StreamAddress address = run.samples();
    tabulate(rule, address, rows);
    Outcome<Policy> outcome = Outcome.of(run, policy, score(policy, address));
    long count =
        Math.min(affordable(rule, steps, address), affordable(model().usualRule(), steps, address));
    PathValues.Found usual = paths(model().usualRule(), count, address);
    PathValues.Found own = paths(rule, count, address);
    Interval gain = Interval.of(mean(Vectors.along(own.values(), -1, usual.values())));
    return outcome.compared(
        problem.sign() * Vectors.mean(usual.values()),
        own.isSettled() && usual.isSettled() ? gain : Interval.NONE);
  }

  /** The policy table gets the states that are visited most. */
  private void tabulate(DecisionRule rule, StreamAddress address, RowSink rows) {
    VectorProcess process = model().process();
    StateIndex seen = new StateIndex(model().coordinates(0).length);
    DecisionRule.Chooser chooser = rule.chooser();
    survey(rule, seen, affordable(rule, SURVEYED_STEPS, address), address).entrySet().stream()
        .sorted(Map.Entry.<Integer, Long>comparingByValue().reversed())
        .map(visits -> seen.state(visits.getKey()))
        .filter(state -> process.actions(state).length > 0)
        .limit(MOST_LISTED)
        .sorted(Arrays::compare)
        .forEach(
            state ->
                rows.add(
                    ResultTable.POLICY,
                    process.stateName(state),
                    process.actionName(
                        chooser.action(state, process.actions(state), StateIndex.hash(state))),
                    1.0));
    PolicyRows.writeRule(rule::describe, rows);
  }
}
