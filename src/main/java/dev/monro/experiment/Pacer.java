package dev.monro.experiment;

import static java.util.Objects.requireNonNull;

import dev.monro.method.Budget;
import java.util.function.LongUnaryOperator;

/** Sets what a search may spend: what its budget and the clock allow, less the verdict's share. */
final class Pacer {
  /**
   * A selection carries its own guarantee, so its verdict is short, and follows what it has spent.
   */
  private static final int MOST_SELECTION_PAIRS = 1000;

  private static final int LEAST_SELECTION_TOTAL = 400;

  /** The share of the time left that is planned for, since the pace varies. */
  private static final double PLANNED_TIME = 0.9;

  final Budget budget = new Budget(Long.MAX_VALUE);
  private final Treatment<?, ?> treatment;
  private final RunBudget share;
  private final JournaledEvaluator journal;
  private final Deadline deadline;

  /** Gives what the judge needs besides the verdict, of so many observations in all. */
  private final LongUnaryOperator further;

  /** What one observation takes from the budget. */
  private final long each;

  /** The observations that are planned, the verdict's included. */
  private long total;

  private long timedFrom = System.nanoTime();
  private long timedCount;

  /** Observations a second; 0 until some have been timed. */
  private double rate;

  Pacer(
      Treatment<?, ?> treatment,
      long each,
      JournaledEvaluator journal,
      Deadline deadline,
      LongUnaryOperator further) {
    this.further = further;
    this.treatment = treatment;
    this.share = requireNonNull(treatment.allowance());
    this.each = each;
    this.journal = journal;
    this.deadline = deadline;
    this.total = most();
    budget.restore(journal.earlier().size() * each);
  }

  private long most() {
    return treatment.selects() && share.observations() == null ? RunBudget.ENDLESS : share.most();
  }

  /** Returns the observations that have been made. */
  long spent() {
    return budget.spent() / each;
  }

  long left() {
    return total - spent();
  }

  double progress() {
    return total == RunBudget.ENDLESS ? 0 : (double) spent() / total;
  }

  /** Limits the search, by the pace so far. */
  void update() {
    long made = spent() - budget.restored() / each - journal.repeated();
    if (made == 0) {
      timedFrom = System.nanoTime();
    } else if (!deadline.isNever()) {
      if (made > timedCount) {
        rate = (made - timedCount) / ((System.nanoTime() - timedFrom) / 1e9);
      }
      total =
          (long)
              Math.min(
                  (double) most(),
                  spent() + PLANNED_TIME * rate * Math.max(0, deadline.secondsLeft()));
      if (total < most()) {
        journal.paceByClock();
      }
      if (timedCount == 0) {
        // The first observations also started the simulators, so they time only the next.
        timedFrom = System.nanoTime();
        timedCount = made;
      }
    }
    budget.limitTo(
        Math.min(treatment.stopping().budgetLimit(), (total - 2 * pairs() - further()) * each));
  }

  long further() {
    return Math.min(
        further.applyAsLong(total), Math.max(0, (total - journal.earlier().size()) / 4));
  }

  private long pairs() {
    long usual =
        treatment.selects() && share.verdictPairs() == null
            ? Math.min(MOST_SELECTION_PAIRS, share.pairs(total))
            : share.pairs(total);
    return Math.min(usual, Math.max(2, (total - journal.earlier().size()) / 4));
  }

  /**
   * Frees what was held back from the search, and returns how many pairs of observations that is.
   */
  int release() {
    if (treatment.selects()) {
      total = Math.min(total, Math.max(LEAST_SELECTION_TOTAL, spent()));
    }
    budget.limitTo(most() * each);
    return (int) Math.min(pairs(), budget.remaining() / each / 2);
  }
}
