package dev.monro.control.offline;

import dev.monro.control.BoundaryConditions;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.control.exact.PolicyEvaluation;
import dev.monro.control.exact.SparseLaw;
import dev.monro.math.Moments;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.ReplicationFailure;
import dev.monro.settings.BadInputException;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Estimates a policy's true score from the log that chose it.
 *
 * <p>In the fitted model, a row adds to the score its advantage A times w, the policy's visits to
 * its pair over that pair's rows. A lucky row raises both. So each row counts instead with the w of
 * the policy that the method chose without the row's fold: the estimate is the fitted score less
 * the sum of (w - w') A (cross-fitting, as in Kallus and Uehara, "Double Reinforcement Learning for
 * Efficient Off-Policy Evaluation in Markov Decision Processes"). Its variance is the delta
 * method's, or that between groups of episodes if it is larger, plus that of the correction over
 * the folds.
 */
public final class CrossFit {
  private final FittedModel fitted;
  private final PolicyAnalysis policy;
  private final Evidence evidence;
  private final Influence own;
  private final double optimism;
  private final double optimismVariance;

  /** What the score would gain if the states in which the log keeps stopping were ends. */
  private final double ifEnds;

  /** What the rows add to a score: each pair's visits, and each outcome's advantage times those. */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  private record Influence(double[] visits, double[] rows) {
    Influence minus(Influence other) {
      return new Influence(
          Vectors.along(visits, -1, other.visits), Vectors.along(rows, -1, other.rows));
    }
  }

  /**
   * Takes the actions that were chosen from the whole log, and for each fold those of {@link
   * #chooseWithout}.
   */
  public CrossFit(DecisionProblem problem, int[] actions, List<int[]> folds) {
    fitted = new FittedModel(problem);
    policy = PolicyAnalysis.of(fitted.law, actions);
    evidence = new Evidence(fitted, policy);
    double[][] visits = policy.visits();
    own = influence(policy, visits, policy);
    double[] parts =
        Vectors.of(
            folds.size(),
            fold ->
                Arrays.equals(folds.get(fold), actions)
                    ? 0
                    : optimism(fold, folds.get(fold), visits));
    optimism = Arrays.stream(parts).sum();
    optimismVariance = Moments.of(parts.length, parts).variance(0) * parts.length;
    double plain =
        Vectors.largestMagnitude(fitted.log.deadEnds()) < FittedModel.REPEATED_STOPS
            ? Double.NaN
            : problem.score(PolicyEvaluation.of(SparseLaw.of(problem), actions).worth());
    ifEnds = Double.isNaN(plain) ? 0 : plain - policy.score();
  }

  /**
   * Returns the actions that a method chooses without a fold. Where it is left with no rows, or
   * fails, they are the baseline's.
   */
  public static int[] chooseWithout(
      DecisionProblem problem, int fold, Function<DecisionProblem, Policy> method) {
    TransitionLog log = (TransitionLog) problem.model();
    BoundaryConditions whole = problem.conditions();
    int states = log.states();
    int[] usual = problem.pairs().best(whole.hasCurrent() ? whole.current() : log.behaviour());
    int[] actions =
        IntStream.range(0, states * problem.criterion().epochs())
            .map(place -> usual[place % states])
            .toArray();
    int[] kept = log.pairsOutside(fold);
    TransitionLog rest = log.without(fold);
    int[] first = rest.layout().firstPair();
    double[] current = whole.hasCurrent() ? rest.behaviour() : new double[0];
    for (int state = 0; state < states && whole.hasCurrent(); state++) {
      double sum =
          IntStream.range(first[state], first[state + 1])
              .mapToDouble(pair -> whole.current()[kept[pair]])
              .sum();
      for (int pair = first[state]; pair < first[state + 1] && sum > 0; pair++) {
        current[pair] = whole.current()[kept[pair]] / sum;
      }
    }
    try {
      int[] chosen =
          method
              .apply(new DecisionProblem(rest, problem.criterion(), whole.withCurrent(current)))
              .actions();
      for (int place = 0; place < actions.length; place++) {
        int state = place % states;
        if (rest.actions(state) > 0) {
          actions[place] = kept[first[state] + chosen[place]] - problem.pairs().first(state);
        }
      }
    } catch (ReplicationFailure | BadInputException tooFewRows) {
      return actions;
    }
    return actions;
  }

  private Influence influence(PolicyAnalysis visiting, double[][] visits, PolicyAnalysis valuing) {
    Influence found =
        new Influence(
            new double[fitted.pairs.count()], new double[fitted.log.outcomes().next().length]);
    for (int k = 0; k < visits.length; k++) {
      int step = k;
      double[] probabilities = visiting.probabilities(step);
      fitted.forEachRow(
          (state, pair, outcome) -> {
            double weight = visits[step][state] * probabilities[pair];
            if (weight > 0) {
              found.visits[pair] += weight * fitted.share(pair, outcome);
              found.rows[outcome] +=
                  weight * valuing.advantage(step, state, fitted.model.move(outcome));
            }
          });
    }
    return found;
  }

  private double optimism(int fold, int[] actions, double[][] visits) {
    PolicyAnalysis other;
    try {
      other = PolicyAnalysis.of(fitted.law, actions);
    } catch (ReplicationFailure endless) {
      other = fitted.behaviour;
    }
    // Without a pair's only rows, a method may have had nothing but a bad action to choose.
    other =
        other.score() < Math.min(policy.score(), fitted.behaviour.score())
            ? fitted.behaviour
            : other;
    double[] rows =
        influence(policy, visits, other).minus(influence(other, other.visits(), other)).rows;
    double[] sum = {0};
    fitted.forEachRow(
        (state, pair, outcome) ->
            sum[0] +=
                fitted.log.fold(outcome) == fold ? fitted.share(pair, outcome) * rows[outcome] : 0);
    return sum[0];
  }

  /** Returns the score in the model's own sign. */
  public Interval score() {
    return signed(interval(policy.score() - optimism, own, 0, ifEnds));
  }

  public double standardError() {
    return error(own, 0).standardError();
  }

  /** Returns the score of what is done today, in the model's own sign. */
  public double baselineScore() {
    return fitted.problem.sign() * baseline().score();
  }

  private PolicyAnalysis baseline() {
    return fitted.problem.conditions().hasCurrent()
        ? PolicyAnalysis.ofRandomized(fitted.law, fitted.baseline())
        : fitted.behaviour;
  }

  /** Returns how much better the policy is than what is done today. */
  public Interval improvement() {
    PolicyAnalysis baseline = baseline();
    Influence other = influence(baseline, baseline.visits(), baseline);
    if (Arrays.equals(other.visits, own.visits)) {
      return Interval.exactly(0);
    }
    // The behaviour's own probabilities are estimated too.
    double[] means = means(other);
    double choosing =
        fitted.problem.conditions().hasCurrent()
            ? 0
            : IntStream.range(0, means.length)
                .mapToDouble(pair -> means[pair] * means[pair] / fitted.log.total(pair))
                .sum();
    double plain =
        ifEnds == 0
            ? baseline.score()
            : PolicyAnalysis.ofRandomized(
                    new SparseLaw(fitted.problem.on(fitted.log)), fitted.baseline())
                .score();
    return interval(
        policy.score() - optimism - baseline.score(),
        own.minus(other),
        choosing,
        ifEnds - (plain - baseline.score()));
  }

  private double[] means(Influence influence) {
    double[] means = new double[fitted.pairs.count()];
    fitted.forEachRow(
        (state, pair, outcome) ->
            means[pair] += fitted.share(pair, outcome) * influence.rows[outcome]);
    return means;
  }

  /** Returns the error, with Satterthwaite's degrees of freedom. */
  private Estimate error(Influence influence, double otherVariance) {
    double[] means = means(influence);
    double[] variances =
        Vectors.of(
            means.length,
            pair ->
                influence.visits[pair] * influence.visits[pair] * evidence.unseenVariance(pair));
    double[] groups = new double[TransitionLog.GROUPS];
    BitSet present = new BitSet();
    double[] independent = {0};
    fitted.forEachRow(
        (state, pair, outcome) -> {
          double deviation = influence.rows[outcome] - means[pair];
          double share = fitted.share(pair, outcome);
          variances[pair] += share * deviation * deviation / evidence.degrees(pair);
          independent[0] += share * deviation * deviation / fitted.log.total(pair);
          groups[fitted.log.group(outcome)] += share * deviation;
          present.set(fitted.log.group(outcome));
        });
    double variance = Arrays.stream(variances).sum() + otherVariance + optimismVariance;
    double wobble =
        IntStream.range(0, means.length)
            .mapToDouble(pair -> variances[pair] * variances[pair] / evidence.degrees(pair))
            .sum();
    double count = present.cardinality();
    double between = Vectors.dot(groups, groups) * count / (count - 1);
    if (fitted.log.isGroupedByEpisode() && between > independent[0]) {
      variance += between - independent[0];
      wobble += (between - independent[0]) * between / (count - 1);
    }
    return new Estimate(
        1
            + Math.round(
                Scalars.clamp(variance * variance / Math.max(Double.MIN_NORMAL, wobble), 2, 1e6)),
        0,
        Math.sqrt(variance));
  }

  /**
   * The recommended policy has seen more rows than any fold's, so some of the optimism may be its
   * due.
   */
  private Interval interval(double mean, Influence influence, double otherVariance, double shift) {
    double margin = error(influence, otherVariance).margin(1);
    return new Interval(
        mean,
        mean - StrictMath.hypot(margin, Math.min(0, optimism)) + Math.min(0, shift),
        mean + StrictMath.hypot(margin, Math.max(0, optimism)) + Math.max(0, shift));
  }

  private Interval signed(Interval interval) {
    return fitted.problem.sign() > 0
        ? interval
        : new Interval(0 - interval.mean(), 0 - interval.high(), 0 - interval.low());
  }

  /** Returns what the log leaves open, a sentence each. */
  public List<String> doubts() {
    return new CoverageWarnings(fitted, policy, evidence).sentences();
  }

  /** Returns the policy's values in the fitted model. */
  public static PolicyAnalysis analyse(DecisionProblem problem, int[] actions) {
    return PolicyAnalysis.of(new FittedModel(problem).law, actions);
  }
}
