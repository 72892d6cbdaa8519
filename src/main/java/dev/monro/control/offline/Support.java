package dev.monro.control.offline;

import dev.monro.control.Policy;
import dev.monro.control.StateActionPairs;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.IntStream;

/**
 * How well a log's rows support a policy.
 *
 * @param changed the states in which it does anything else than is done today
 * @param changedShare their share of the logged visits
 * @param effectiveRows Kish's effective sample size of the weights that it gives the rows
 * @param thinShare the share of its own visits that go to a choice with too few rows to test
 * @param variance that of its fitted score, were the rows independent
 */
record Support(
    int changed,
    double changedShare,
    double rows,
    double effectiveRows,
    double thinShare,
    double variance) {
  private static final double LEAST_EFFECTIVE_ROWS = 8;
  static final double MOST_THIN_SHARE = 0.1;

  static Support of(
      FittedModel fitted,
      Policy policy,
      PolicyAnalysis analysis,
      Evidence evidence,
      double[] starts) {
    StateActionPairs pairs = fitted.pairs;
    double[][] visits = analysis.visits(starts);
    double[] taken = new double[pairs.count()];
    BitSet changed = new BitSet();
    double thin = 0;
    for (int step = 0, place = 0; step < visits.length; step++) {
      double[] probabilities = analysis.probabilities(step);
      for (int state = 0; state < pairs.states(); state++, place++) {
        boolean changes = fitted.changes(policy, place);
        changed.set(state, changed.get(state) || changes);
        for (int pair = pairs.first(state); pair < pairs.first(state + 1); pair++) {
          double own = visits[step][state] * probabilities[pair];
          taken[pair] += own;
          thin +=
              (changes || fitted.problem.conditions().hasCurrent())
                      && fitted.log.total(pair) < Leads.LEAST_ROWS
                  ? own
                  : 0;
        }
      }
    }
    double all = Arrays.stream(taken).sum();
    double rows = IntStream.range(0, taken.length).mapToDouble(fitted.log::total).sum();
    return new Support(
        changed.cardinality(),
        changed.stream().mapToDouble(fitted::rows).sum() / rows,
        rows,
        all
            * all
            / IntStream.range(0, taken.length)
                .mapToDouble(pair -> taken[pair] * taken[pair] / fitted.log.total(pair))
                .sum(),
        thin / all,
        IntStream.range(0, taken.length)
            .mapToDouble(pair -> taken[pair] * taken[pair] * evidence.variance(pair))
            .sum());
  }

  /** Returns why the log cannot support a score, if it cannot. */
  Optional<String> lack() {
    return thinShare > MOST_THIN_SHARE
        ? Optional.of(
            Wording.percent(thinShare)
                + " of its visits go to choices with fewer than "
                + Leads.LEAST_ROWS
                + " rows")
        : effectiveRows < LEAST_EFFECTIVE_ROWS
            ? Optional.of(
                "its effective sample size is only "
                    + Wording.count(Math.round(effectiveRows), "row"))
            : Optional.empty();
  }

  String describe(int states, String baseline) {
    return (changed == 0
            ? "The policy keeps to " + baseline + " everywhere."
            : String.format(
                "The policy departs from %s in %s of %s, with %s of the logged visits.",
                baseline,
                Wording.number(changed),
                Wording.count(states, "state"),
                Wording.percent(changedShare)))
        + String.format(
            Locale.ROOT,
            " Its effective sample size is %,d of %s.",
            Math.round(effectiveRows),
            Wording.count(Math.round(rows), "row"));
  }
}
