package dev.monro.experiment;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.EvaluablePolicy;
import dev.monro.control.Policy;
import dev.monro.control.RewardMoments;
import dev.monro.control.exact.Exact;
import dev.monro.control.exact.PolicyEvaluation;
import dev.monro.control.exact.SparseLaw;
import dev.monro.control.learn.Rollouts;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.SampleBatch;
import dev.monro.model.DecisionProcess;
import dev.monro.model.TransitionLaw;
import dev.monro.random.StreamAddress;
import dev.monro.result.ResultTable;
import dev.monro.result.RowSink;
import org.jspecify.annotations.Nullable;

/**
 * Scores policies: exactly, against an optimum that is found once, or by simulation if the model
 * has no law.
 */
public final class PolicyScorer implements Scorer<DecisionProblem, Policy> {
  private static final long serialVersionUID = 1;
  private static final int TRAJECTORIES = 10;
  private static final int STEPS_PER_SAMPLE = 100;
  private static final double LEAST_PROBABILITY = 1e-6;

  private final DecisionProblem problem;
  private final long samples;
  private final long checkpointSamples;
  private final double @Nullable [] optimal;

  public PolicyScorer(DecisionProblem problem, ScoringSettings settings) {
    this.problem = problem;
    this.samples = settings.finalSamples();
    this.checkpointSamples = settings.checkpointSamples();
    this.optimal =
        hasLaw(problem)
            ? Exact.optimum(problem)
                .map(actions -> PolicyEvaluation.of(SparseLaw.of(problem), actions).worth())
                .orElse(null)
            : null;
  }

  private static boolean hasLaw(DecisionProblem problem) {
    return problem.model() instanceof TransitionLaw;
  }

  @Override
  public DecisionProblem problem() {
    return problem;
  }

  @Override
  public int checkpoints() {
    return problem.pairs().count() > 100_000 || !hasLaw(problem) ? 10 : 50;
  }

  @Override
  public Score checkpoint(Policy policy, StreamAddress address) {
    return hasLaw(problem)
        ? score(policy, address)
        : simulated(policy.actions(), address, checkpointSamples);
  }

  @Override
  public Score score(Policy policy, StreamAddress address) {
    return hasLaw(problem)
        ? scored(policy, PolicyEvaluation.of(SparseLaw.of(problem), policy.actions()))
        : simulated(policy.actions(), address, samples);
  }

  private Score scored(Policy policy, PolicyEvaluation exact) {
    double sign = problem.sign();
    double mean = problem.pairs().mean(exact.worth());
    return new Score(
        sign * mean + 0.0,
        Double.isNaN(mean) ? mean : 0,
        distance(exact.worth()),
        problem.criterion().isLongRun() ? Double.NaN : distance(policy.values()),
        sign * exact.meanReward(),
        exact.variance(),
        exact.remark());
  }

  private double distance(double @Nullable [] values) {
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
    return new Score(
        problem.sign() * runs.mean(0),
        runs.standardError(0),
        Double.NaN,
        Double.NaN,
        problem.sign() * runs.mean(1),
        runs.mean(2),
        "");
  }

  @Override
  public Score conclude(Policy policy, StreamAddress address, RowSink rows) {
    PolicyEvaluation exact =
        hasLaw(problem) ? PolicyEvaluation.of(SparseLaw.of(problem), policy.actions()) : null;
    DecisionProcess model = problem.model();
    boolean staged = problem.criterion().horizon() != null;
    for (int state = 0; state < model.states(); state++) {
      String name = model.stateName(state);
      rows.add(
          ResultTable.STATE_VALUES,
          name,
          signed(policy.values(), state),
          signed(exact == null ? null : exact.worth(), state),
          signed(optimal, state),
          staged ? 0 : null);
      for (int time = 0; time < problem.criterion().stages() && model.actions(state) > 0; time++) {
        rows.add(
            ResultTable.POLICY,
            name,
            model.actionName(state, policy.actions()[time * model.states() + state]),
            1.0,
            staged ? time : null);
      }
      for (int action = 0;
          policy.probabilities() != null && action < model.actions(state);
          action++) {
        double learned = probability(policy, state, action);
        if (learned >= LEAST_PROBABILITY) {
          rows.add(ResultTable.LEARNED_POLICY, name, model.actionName(state, action), learned);
        }
      }
    }
    return exact != null ? scored(policy, exact) : score(policy, address);
  }

  private double signed(double @Nullable [] values, int state) {
    return values == null ? Double.NaN : problem.sign() * values[state] + 0.0;
  }

  private double probability(Policy policy, int state, int action) {
    double[] learned = policy.probabilities();
    return learned != null
        ? learned[problem.pairs().first(state) + action]
        : policy.actions()[state] == action ? 1 : 0;
  }

  @Override
  public void follow(Policy policy, long iteration, RowSink rows) {
    DecisionProcess model = problem.model();
    problem
        .watched()
        .forEach(
            state -> {
              for (int action = 0; action < model.actions(state); action++) {
                rows.add(
                    ResultTable.POLICY_TRACE,
                    iteration,
                    model.stateName(state),
                    model.actionName(state, action),
                    probability(policy, state, action));
              }
            });
  }

  @Override
  public void illustrate(Policy policy, StreamAddress address, FigureSink figures) {
    problem
        .illustration()
        .illustrate(
            new EvaluablePolicy(
                policy,
                actions -> {
                  double[] worth = PolicyEvaluation.of(SparseLaw.of(problem), actions).worth();
                  return Vectors.of(worth.length, state -> signed(worth, state));
                }),
            address,
            figures);
  }
}
