package dev.monro.control.offline;

import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * What the log shows of each pair's advantage under a policy's values: its mean, and that mean's
 * standard error.
 *
 * <p>A pair's few rows say little of their own spread. So their variance is moderated by that of
 * the same action in other states (Smyth, "Linear Models and Empirical Bayes Methods for Assessing
 * Differential Expression in Microarray Experiments"). An action that was repeated in no other
 * state may be wilder than any other: by the rule of three, 3 of its n rows' worth of advantage may
 * then be luck.
 */
final class Evidence {
  /** The rows' worth of weight that a pooled variance has. */
  private static final double PRIOR_ROWS = 3;

  private static final double LUCKY_ROWS = 3;

  /**
   * A pair that seems calmer than its state may only have missed a rare loss, until it has about so
   * many rows.
   */
  private static final double TELLING_ROWS = 30;

  final double[] means;
  private final TransitionLog log;
  private final double[] squares;

  /** For each action: its pooled variance, and how many states' worth of repeats lie behind it. */
  private final double[] pooled;

  private final double[] repeats;

  /** Each pair's advantage over its state's mean row. */
  private final double[] leads;

  /** For each pair, the variance of a row about its own pair's mean, pooled over its state. */
  private final double[] neighbours;

  Evidence(FittedModel fitted, PolicyAnalysis policy) {
    log = fitted.log;
    int count = fitted.pairs.count();
    double[] means = new double[count];
    double[] squares = new double[count];
    FittedModel.forEachRow(
        log,
        (state, pair, outcome) ->
            means[pair] +=
                fitted.share(pair, outcome)
                    * policy.advantage(0, state, fitted.model.move(outcome)));
    FittedModel.forEachRow(
        log,
        (state, pair, outcome) -> {
          double deviation = policy.advantage(0, state, fitted.model.move(outcome)) - means[pair];
          squares[pair] += log.outcomes().weights()[outcome] * deviation * deviation;
        });
    this.means = means;
    this.squares = squares;
    pooled = new double[log.layout().actionNames().size()];
    repeats = new double[pooled.length];
    for (int pair = 0; pair < count; pair++) {
      int action = log.layout().actionOf()[pair];
      pooled[action] += squares[pair] / (freedom(pair) + PRIOR_ROWS);
      repeats[action] += credence(pair);
    }
    double overall =
        Arrays.stream(pooled).sum() / Math.max(Double.MIN_NORMAL, Arrays.stream(repeats).sum());
    Arrays.setAll(pooled, action -> (pooled[action] + overall) / (repeats[action] + 1));
    leads = leadsOver(log.behaviour());
    neighbours = new double[count];
    for (int state = 0; state < log.states(); state++) {
      int first = fitted.pairs.first(state);
      int end = fitted.pairs.first(state + 1);
      double freedom = IntStream.range(first, end).mapToDouble(this::freedom).sum();
      Arrays.fill(
          neighbours,
          first,
          end,
          (Arrays.stream(squares, first, end).sum() + PRIOR_ROWS * overall)
              / (freedom + PRIOR_ROWS));
    }
  }

  /** Returns each pair's lead over a policy's own choice in its state. */
  private double[] leadsOver(double[] probabilities) {
    double[] found = means.clone();
    int[] first = log.layout().firstPair();
    for (int state = 0; state < log.states(); state++) {
      double usual =
          IntStream.range(first[state], first[state + 1])
              .mapToDouble(pair -> probabilities[pair] * means[pair])
              .sum();
      for (int pair = first[state]; pair < first[state + 1]; pair++) {
        found[pair] -= usual;
      }
    }
    return found;
  }

  private double freedom(int pair) {
    return Math.max(0, log.total(pair) - 1);
  }

  /** Returns how much of a pair's variance comes from its own rows. */
  private double credence(int pair) {
    return freedom(pair) / (freedom(pair) + PRIOR_ROWS);
  }

  /** Returns the degrees of freedom behind a pair's variance. */
  private double degrees(int pair) {
    return freedom(pair) + PRIOR_ROWS;
  }

  /** Returns the part of a mean's variance that its own rows do not show. */
  private double unseenVariance(int pair) {
    int action = log.layout().actionOf()[pair];
    double luck = repeats[action] > credence(pair) ? 0 : LUCKY_ROWS * leads[pair] / log.total(pair);
    return (1 - credence(pair)) * pooled[action] / log.total(pair) + luck * luck;
  }

  /** Returns the variance of a pair's mean. */
  double variance(int pair) {
    double own = squares[pair] / degrees(pair) / log.total(pair) + unseenVariance(pair);
    double rows = log.total(pair);
    return Math.max(
        own, (rows * own + TELLING_ROWS * neighbours[pair] / rows) / (rows + TELLING_ROWS));
  }

  /** Returns the standard error of each pair's lead over a policy's own choice in its state. */
  double[] errorsBeside(double[] probabilities) {
    double[] errors = new double[means.length];
    int[] first = log.layout().firstPair();
    for (int state = 0; state < log.states(); state++) {
      double mixed =
          IntStream.range(first[state], first[state + 1])
              .mapToDouble(pair -> probabilities[pair] * probabilities[pair] * variance(pair))
              .sum();
      for (int pair = first[state]; pair < first[state + 1]; pair++) {
        errors[pair] =
            Math.sqrt(Math.max(0, mixed + (1 - 2 * probabilities[pair]) * variance(pair)));
      }
    }
    return errors;
  }
}
