package dev.monro.control.offline;

import dev.monro.control.Policy;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.apache.commons.math3.distribution.GammaDistribution;
import org.apache.commons.math3.distribution.NormalDistribution;

/**
 * By how much each action leads what is done today in its state, under a policy's values; and which
 * leads to believe.
 */
final class Leads {
  /** With fewer rows, an action's spread is unknown, and the folds cannot test it. */
  static final int LEAST_ROWS = 5;

  /** The chance of seeing a gain where there is none, for each test of the whole log. */
  private static final double RISK = 0.05;

  /** A lead this small beside the rewards is a tie, which today's action wins. */
  private static final double TIE = 1e-8;

  private final FittedModel fitted;
  private final PolicyAnalysis policy;
  private final double caution;
  private final double tie;
  private final double[] errors;
  private final Evidence evidence;

  /**
   * The greatest lead at any step, in standard errors, of each pair that could be chosen; in order.
   */
  private final double[] scores;

  Leads(FittedModel fitted, PolicyAnalysis policy, double caution) {
    this.fitted = fitted;
    this.policy = policy;
    this.caution = caution;
    this.tie = TIE * Vectors.largestMagnitude(fitted.model.outcomes().rewards());
    this.evidence = new Evidence(fitted, policy);
    this.errors = evidence.errorsBeside(fitted.today);
    double[] greatest =
        IntStream.range(0, fitted.problem.criterion().epochs())
            .mapToObj(this::at)
            .reduce((a, b) -> Vectors.of(a.length, pair -> Math.max(a[pair], b[pair])))
            .orElseThrow();
    this.scores =
        IntStream.range(0, errors.length)
            .filter(pair -> isTried(pair) && fitted.today[pair] < 1)
            .mapToDouble(pair -> greatest[pair] / Math.max(errors[pair], tie + Double.MIN_NORMAL))
            .sorted()
            .toArray();
  }

  /** A fold asks for fewer rows, so that its policy is like that of the whole log. */
  private boolean isTried(int pair) {
    return caution == 0 || fitted.log.total(pair) >= LEAST_ROWS * fitted.share() - 1e-9;
  }

  private double[] at(int step) {
    double[] leads = policy.actionValues(step);
    for (int state = 0; state < fitted.pairs.states(); state++) {
      double usual = 0;
      for (int pair = fitted.pairs.first(state); pair < fitted.pairs.first(state + 1); pair++) {
        usual += fitted.today[pair] * leads[pair];
      }
      for (int pair = fitted.pairs.first(state); pair < fitted.pairs.first(state + 1); pair++) {
        leads[pair] -= usual;
      }
    }
    return leads;
  }

  private static double quantile(double risk) {
    return -new NormalDistribution(null, 0, 1).inverseCumulativeProbability(risk);
  }

  /**
   * Returns whether some action is better than today's: a few by much (Simes's test), or many by a
   * little. For the latter, max(0, z)^2 has a mean of 1/2 and a variance of 5/4 where no action
   * matters.
   */
  boolean showAGain() {
    int count = scores.length;
    double squares =
        Arrays.stream(scores)
            .map(score -> Math.min(3, Math.max(0, score)))
            .map(score -> score * score)
            .sum();

    return caution == 0
        || passing(RISK) > 0
        || (count > 0
            && new GammaDistribution(null, count / 5.0, 2.5).cumulativeProbability(squares)
                > 1 - RISK);
  }

  /**
   * Returns how many leads pass at a false discovery rate (Benjamini and Hochberg, "Controlling the
   * False Discovery Rate").
   */
  private int passing(double rate) {
    int accepted = scores.length;
    while (accepted > 0
        && StandardNormal.cumulative(-scores[scores.length - accepted])
            > rate * accepted / scores.length) {
      accepted--;
    }
    return accepted;
  }

  /**
   * Returns the standard errors that a lead must have. Among many pairs some lead by chance, so
   * more is asked where few do.
   */
  private double threshold() {
    double rate = 2 * StandardNormal.cumulative(-caution);
    return caution == 0 || scores.length == 0
        ? 0
        : Math.max(
            caution, quantile(Math.min(0.5, rate * Math.max(1, passing(rate)) / scores.length)));
  }

  /** Returns the standard error of the policy's fitted score. */
  double scoreError() {
    return Math.sqrt(
        Support.of(fitted, fitted.keeping(), policy, evidence, fitted.problem.startWeights())
            .variance());
  }

  /**
   * Returns the pair that a state takes more often than not, if it has enough rows; otherwise -1.
   */
  private int habit(int state) {
    return IntStream.range(fitted.pairs.first(state), fitted.pairs.first(state + 1))
        .filter(pair -> fitted.today[pair] > 0.5 && isTried(pair))
        .findFirst()
        .orElse(-1);
  }

  /**
   * Returns whether the states' habits, taken together, are better than their exceptions, which are
   * often too few to judge in any one.
   */
  boolean favourHabits() {
    double[][] visits = policy.visits();
    double gain = 0;
    double[] weights = new double[errors.length];
    for (int step = 0; step < visits.length; step++) {
      double[] leads = at(step);
      for (int state = 0; state < fitted.pairs.states(); state++) {
        int habit = habit(state);
        if (habit >= 0) {
          gain += visits[step][state] * leads[habit];
          weights[habit] += visits[step][state] * errors[habit];
        }
      }
    }

    return gain > caution * quantile(RISK) * Vectors.length(weights) + tie;
  }

  /**
   * Returns the policy that takes, in each state, the action whose lead has the highest lower
   * bound.
   *
   * @param promising whether any single lead is to be believed
   * @param habitual whether a state's habit takes the place of its mix, unless the state's own rows
   *     are against it
   */
  Policy improve(boolean promising, boolean habitual) {
    Policy next = fitted.keeping();
    double threshold = threshold();
    for (int step = 0, place = 0; step < fitted.problem.criterion().epochs(); step++) {
      double[] leads = at(step);
      for (int state = 0; state < fitted.pairs.states(); state++, place++) {
        int habit = habitual ? habit(state) : -1;
        int best = habit >= 0 && leads[habit] > -caution * errors[habit] ? habit : -1;
        double most = tie;
        for (int pair = fitted.pairs.first(state);
            promising && pair < fitted.pairs.first(state + 1);
            pair++) {
          double bound = leads[pair] - caution * errors[pair];
          if (isTried(pair) && leads[pair] >= threshold * errors[pair] && bound > most) {
            best = pair;
            most = bound;
          }
        }
        if (best >= 0) {
          next.kept().clear(place);
          next.actions()[place] = best - fitted.pairs.first(state);
        }
      }
    }
    return next;
  }
}
