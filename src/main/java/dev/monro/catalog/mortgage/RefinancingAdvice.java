package dev.monro.catalog.mortgage;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.Criterion;
import dev.monro.control.EvaluablePolicy;
import dev.monro.method.FigureSink;
import dev.monro.method.Illustrator;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import java.util.Locale;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** Answers the borrower's question in dollars, and draws the paper's table and figures. */
record RefinancingAdvice(
    LoanTerms terms, Criterion criterion, RefinancingProcess loan, int borrower)
    implements Illustrator<EvaluablePolicy> {
  /**
   * Returns the states of the paper's Table I and Figure 1, as far as the contract is long enough.
   */
  int[] notableStates() {
    int last = terms.payments() - 1;
    return IntStream.of(
            borrower,
            loan.state(0.08, 0.2, 0.035, Math.min(last, 34), 0.08),
            loan.state(0.07, 0.6, 0.02, Math.min(last, 14), 0.07),
            loan.state(0.07, 0.4, 0.025, Math.min(last, 11), 0.10))
        .distinct()
        .toArray();
  }

  @Override
  public void illustrate(EvaluablePolicy appraisal, StreamAddress samples, FigureSink figures) {
    int[] actions = appraisal.policy().actions();
    double[] values = appraisal.exactValues().apply(actions);
    double[] never = appraisal.exactValues().apply(new int[actions.length]);
    double saving = terms.principal() * (never[borrower] - values[borrower]);
    // What is still owed at a finite horizon costs nothing in the model, so dollars would mislead.
    if (criterion.horizon() == null) {
      figures.point(
          FigureSink.ANSWER,
          "saving",
          situation()
              + ": "
              + (actions[borrower] == 0
                  ? "do not refinance now"
                  : "refinance now, with "
                      + Wording.percent(RefinancingProcess.share(actions[borrower] - 1))
                      + " at the variable rate")
              + ". Paying off "
              + dollars(terms.principal())
              + " then costs "
              + dollars(terms.principal() * values[borrower])
              + " in today's money: "
              + dollars(Math.abs(saving))
              + (saving < 0 ? " more" : " less")
              + " than never refinancing.",
          0,
          saving);
    }
    for (int state : notableStates()) {
      figures.point(
          FigureSink.TABLE
              + "The policy at chosen states | state | action | cost per unit of balance",
          loan.stateName(state),
          loan.actionName(state, actions[state]),
          0,
          values[state]);
    }
    for (double rate : new double[] {0.07, 0.08}) {
      for (int k = 0; k < RefinancingProcess.SHARES; k++) {
        figures.point(
            "Value against the variable share | variable share f | cost per unit of balance",
            "r=" + rate + ", spread 0.02, n=0",
            "",
            RefinancingProcess.share(k),
            values[loan.state(rate, RefinancingProcess.share(k), 0.02, 0, rate)]);
      }
    }
    drawBoundary(actions, figures);
  }

  private String situation() {
    LoanTerms.Borrower own = terms.borrower();
    return "With the base rate at "
        + Wording.percent(own.rate())
        + ", "
        + Wording.count(own.paid(), "payment")
        + " made, and "
        + Wording.percent(own.share())
        + " of the loan at a variable "
        + Wording.percent(own.rate() + own.spread())
        + (terms.rateLock()
            ? " (the rest fixed at "
                + Wording.percent(requireNonNullElse(own.lockedRate(), own.rate()) + terms.margin())
                + ")"
            : "");
  }

  private void drawBoundary(int[] actions, FigureSink figures) {
    LoanTerms.Borrower own = terms.borrower();
    double locked = requireNonNullElse(own.lockedRate(), own.rate());
    for (double share : DoubleStream.of(own.share(), 1).distinct().toArray()) {
      String figure =
          FigureSink.MAP
              + "When to refinance a loan with f="
              + share
              + (terms.rateLock() ? ", signed at " + locked : "")
              + " | payments made | base rate";
      for (int rate = 0; rate < RefinancingProcess.RATES; rate++) {
        for (int paid = 0; paid < terms.payments(); paid++) {
          int action =
              actions[loan.state(RefinancingProcess.rate(rate), share, own.spread(), paid, locked)];
          figures.point(
              figure,
              Double.toString(RefinancingProcess.rate(rate)),
              loan.actionName(0, action),
              paid,
              action);
        }
      }
    }
  }

  private static String dollars(double amount) {
    return String.format(Locale.ROOT, "$%,.0f", amount);
  }
}
