package dev.monro.catalog.mortgage;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.input.InputFiles;
import dev.monro.input.ModelSettings;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Inline;
import dev.monro.settings.RegistryEntry;
import dev.monro.settings.Wording;

/** The choice of when to refinance a loan. Values are per unit of balance. */
@RegistryEntry(
    name = "mortgage",
    doc =
        "Keep a loan or refinance it, and with what share at a variable rate, as interest rates"
            + " move.")
public record Mortgage(@Inline LoanTerms terms, @Inline Criterion criterion)
    implements ModelSettings {

  @Override
  public DecisionProblem build(InputFiles inputs) {
    if (criterion.isLongRun()) {
      throw BadInputException.about(
          "criterion",
          "is "
              + Wording.key(criterion.criterion())
              + ", but a loan ends and has no long run. Use discounted or finite-horizon.");
    }
    LoanTerms.Borrower borrower = terms.borrower();
    if (borrower.paid() >= terms.payments()) {
      throw BadInputException.about(
          "borrower",
          "has made "
              + borrower.paid()
              + " of "
              + terms.payments()
              + " payments, so no loan is left. Lower paid.");
    }
    RefinancingProcess loan = new RefinancingProcess(terms);
    RefinancingAdvice advice =
        new RefinancingAdvice(
            terms,
            criterion,
            loan,
            loan.state(
                borrower.rate(),
                borrower.share(),
                borrower.spread(),
                borrower.paid(),
                requireNonNullElse(borrower.lockedRate(), borrower.rate())));
    return new DecisionProblem(loan, criterion.orDiscount(0.995), advice.notableStates(), advice);
  }
}
