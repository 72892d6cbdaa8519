package dev.monro.control.offline;

import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.control.exact.SparseLaw;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Finding;
import dev.monro.method.ReplicationFailure;
import dev.monro.method.Resample;
import dev.monro.settings.Wording;
import dev.monro.stats.Estimate;
import dev.monro.stats.Interval;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/**
 * Estimates a policy's true score from the log that chose it (Kallus and Uehara, "Double
 * Reinforcement Learning for Efficient Off-Policy Evaluation in Markov Decision Processes"). For
 * each fold, the policy, its values V and its weights w come from the other folds alone, and the
 * fold's own rows correct them:
 *
 * <pre>V(start) + sum of w (r + discount V(s') - V(s))</pre>
 *
 * <p>The variance is that between groups of episodes. But each episode also chose the other folds'
 * policies, so a lucky one counts twice. That shows as a sum of residuals that does not cancel
 * within its state, and its square is added.
 */
public final class CrossFit {
  /**
   * The standard error of what is believed of the last fifth's learning, as a share of all of it:
   * that of a guess between none and all.
   */
  private static final double UNSURE = 0.25;

  private final FittedModel fitted;
  private final Policy policy;
  private final PolicyAnalysis analysis;
  private final Evidence evidence;
  private final List<double[]> starts = new ArrayList<>();
  private final Support support;
  private final List<Fold> folds;

  /** The share of the log that each group stands for: an even one, unless it has no rows. */
  private final double[] shares = new double[TransitionLog.GROUPS];

  /**
   * What the policy gains, in the fitted model, over those of the folds; and the part of that to
   * believe.
   */
  private final double learned;

  private final double believed;

  /** Runs some work for each fold, given the method as a function. */
  @FunctionalInterface
  public interface Resampler {
    List<double[]> each(int folds, Resample<DecisionProblem, Policy> work);
  }

  public CrossFit(DecisionProblem problem, Policy policy, Resampler resampler) {
    TransitionLog log = (TransitionLog) problem.model();
    this.policy = policy;
    starts.add(problem.startWeights());
    double[] begun = log.episodeStarts();
    if (begun.length > 0
        && !problem.criterion().isLongRun()
        && !problem.conditions().startsAreLogged()) {
      starts.add(Vectors.times(1 / Arrays.stream(begun).sum(), begun));
    }
    List<double[]> laws = List.copyOf(starts);
    // Where nothing is changed, the folds judge today's policy too.
    boolean keeps = policy.kept().cardinality() == policy.actions().length;
    List<double[]> numbers =
        resampler.each(
            TransitionLog.FOLDS,
            (fold, method) -> Fold.numbers(problem, fold, keeps ? any -> policy : method, laws));
    fitted = new FittedModel(problem, log, false);
    analysis = fitted.analyse(policy);
    evidence = new Evidence(fitted, analysis);
    support = Support.of(fitted, policy, analysis, evidence, starts.get(0));
    folds = numbers.stream().flatMap(own -> Fold.read(own, fitted, laws.size()).stream()).toList();
    FittedModel.forEachRow(log, (state, pair, outcome) -> shares[log.group(outcome)] = 1);
    double groups = Arrays.stream(shares).sum();
    Arrays.setAll(shares, group -> shares[group] / groups);
    if (support.changed() == 0 || lack().isPresent()) {
      learned = 0;
      believed = 0;
      return;
    }
    double before = fitted.analyse(fitted.keeping()).score();
    double mean =
        folds.stream()
            .mapToDouble(fold -> fittedScore(fold.policy(), before))
            .average()
            .orElseThrow();
    learned = analysis.score() - mean;
    believed =
        learned
            * Scalars.clamp(
                mean > before ? estimate(this::gain).mean() / (mean - before) : 0.5, 0, 1);
  }

  private double fittedScore(Policy other, double otherwise) {
    try {
      return fitted.analyse(other).score();
    } catch (ReplicationFailure endless) {
      return otherwise;
    }
  }

  private Residuals gain(Fold fold) {
    return fold.own().get(0).minus(fold.today());
  }

  private Estimate estimate(Function<Fold, Residuals> part) {
    List<Residuals> parts = folds.stream().map(part).toList();
    double[] byState = new double[fitted.pairs.states()];
    double[] terms = new double[shares.length];
    for (int fold = 0; fold < parts.size(); fold++) {
      int own = fold;
      // A weight is for a row of the rest, and the fold's rows stand for the whole log's share of
      // them.
      double rest =
          IntStream.range(0, shares.length)
              .filter(group -> group % TransitionLog.FOLDS != own)
              .mapToDouble(group -> shares[group])
              .sum();
      Vectors.add(terms, rest, parts.get(fold).byGroup());
      Vectors.add(byState, rest, parts.get(fold).byState());
    }
    Vectors.add(
        terms,
        1,
        Vectors.of(
            terms.length,
            group -> shares[group] * parts.get(group % TransitionLog.FOLDS).fitted()));
    double mean = Arrays.stream(terms).sum();
    double[] deviations = Vectors.along(terms, -mean, shares);
    long groups = Arrays.stream(shares).filter(share -> share > 0).count();
    double between =
        Vectors.dot(deviations, deviations) * (double) groups / Math.max(1, (double) groups - 1);
    return new Estimate(groups, mean, Math.sqrt(between + Vectors.dot(byState, byState)));
  }

  /** Returns why the log cannot support a score, if it cannot. */
  public Optional<String> lack() {
    return folds.size() < TransitionLog.FOLDS
        ? Optional.of("it has too few rows to hold any out")
        : support.lack();
  }

  /**
   * Takes also whether the law of the starts is that of the log's episodes, and so is estimated
   * too.
   */
  private Estimate score(int law, boolean logged) {
    Estimate plain = estimate(fold -> fold.own().get(law));
    double[] weights = starts.get(law);
    double mean =
        Vectors.dot(weights, Vectors.of(weights.length, state -> analysis.value(0, state)));
    double spread =
        !logged
            ? 0
            : Vectors.dot(
                    weights,
                    Vectors.of(
                        weights.length,
                        state ->
                            (analysis.value(0, state) - mean) * (analysis.value(0, state) - mean)))
                / Arrays.stream(fitted.log.episodeStarts()).sum();
    double variance =
        Math.max(plain.standardError() * plain.standardError(), law == 0 ? support.variance() : 0);
    return widened(new Estimate(plain.count(), plain.mean(), Math.sqrt(variance + spread)));
  }

  /**
   * The policy has seen more rows than any fold's. Of what they add to its fitted score, the share
   * is believed that the folds' gain bore out.
   */
  private Estimate widened(Estimate estimate) {
    return new Estimate(
        estimate.count(),
        estimate.mean() + believed,
        StrictMath.hypot(estimate.standardError(), learned * UNSURE));
  }

  /** Returns the score, with more better. */
  public Estimate estimate() {
    return score(0, fitted.problem.conditions().startsAreLogged());
  }

  /**
   * Returns the score in the model's own sign. Its interval also holds the score if the states in
   * which the log keeps stopping are ends.
   */
  public Interval score() {
    return signed(stretched(Interval.of(estimate()), ifEnds(policy)));
  }

  /**
   * Returns the same from where the log's episodes start, if it has any and the score is taken
   * elsewhere.
   */
  public Optional<Interval> whereEpisodesStart() {
    return starts.size() < 2 || Arrays.equals(starts.get(0), starts.get(1))
        ? Optional.empty()
        : Optional.of(signed(stretched(Interval.of(score(1, true)), ifEnds(policy))));
  }

  /** Returns why the log cannot value the current policy, if it cannot. */
  public Optional<String> baselineLack() {
    BitSet untried = fitted.problem.conditions().untried();
    if (untried.isEmpty()) {
      return Optional.empty();
    }
    double[][] visits = fitted.analyse(fitted.keeping()).visits();
    double share =
        Arrays.stream(visits)
                .mapToDouble(step -> untried.stream().mapToDouble(state -> step[state]).sum())
                .sum()
            / Arrays.stream(visits).flatMapToDouble(Arrays::stream).sum();
    return share > Support.MOST_THIN_SHARE
        ? Optional.of(
            Wording.percent(share)
                + " of its visits go to states where the log never tried its action")
        : Optional.empty();
  }

  /** Returns the score of what is done today, in the model's own sign. */
  public double baselineScore() {
    return fitted.problem.sign()
        * (support.changed() == 0 ? estimate() : estimate(Fold::today)).mean();
  }

  /** Returns how much better the policy is than what is done today. */
  public Interval improvement() {
    return support.changed() == 0
        ? Interval.exactly(0)
        : stretched(
            Interval.of(widened(estimate(this::gain))), ifEnds(policy) - ifEnds(fitted.keeping()));
  }

  private double ifEnds(Policy own) {
    if (Vectors.largestMagnitude(fitted.log.deadEnds()) < FittedModel.REPEATED_STOPS
        || fitted.model == fitted.log) {
      return 0;
    }
    return PolicyAnalysis.ofRandomized(
                new SparseLaw(fitted.problem.on(fitted.log)),
                step -> FittedModel.probabilities(fitted.pairs, fitted.today, own, step))
            .score()
        - fitted.analyse(own).score();
  }

  private static Interval stretched(Interval interval, double shift) {
    return new Interval(
        interval.mean(), interval.low() + Math.min(0, shift), interval.high() + Math.max(0, shift));
  }

  private Interval signed(Interval interval) {
    return fitted.problem.sign() > 0
        ? interval
        : new Interval(0 - interval.mean(), 0 - interval.high(), 0 - interval.low());
  }

  /** Returns the policy's values in the fitted model. */
  public PolicyAnalysis analysis() {
    return analysis;
  }

  /**
   * Returns how much the policy changes and on how many rows it rests, and then what the log leaves
   * open.
   */
  public List<Finding> findings() {
    List<Finding> findings =
        new ArrayList<>(
            List.of(
                Finding.Kind.SUPPORT.saying(
                    support.describe(
                        fitted.pairs.deciding(),
                        fitted.problem.baseline().orElse("the logged behaviour")))));
    findings.addAll(
        Finding.warnings(
            new CoverageWarnings(fitted, policy, analysis, evidence)
                .sentences()
                .toArray(String[]::new)));
    return findings;
  }

  public Map<String, Double> figures() {
    return new TreeMap<>(
        Map.of(
            "changed-states",
            (double) support.changed(),
            "changed-share",
            support.changedShare(),
            "effective-sample-size",
            support.effectiveRows()));
  }

  /** Returns the probability of each pair under what is done today. */
  public static double[] today(DecisionProblem problem) {
    return FittedModel.today(problem);
  }

  /** Returns the same at each step of a policy for a log. */
  public static IntFunction<double[]> probabilities(DecisionProblem problem, Policy policy) {
    double[] today = today(problem);
    return step -> FittedModel.probabilities(problem.pairs(), today, policy, step);
  }
}
