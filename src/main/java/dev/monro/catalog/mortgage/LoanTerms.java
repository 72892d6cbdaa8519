package dev.monro.catalog.mortgage;

import dev.monro.settings.Setting;
import java.io.Serializable;
import org.jspecify.annotations.Nullable;

/** The terms of the loan, and where its borrower stands. */
public record LoanTerms(
    @Setting(value = "60", min = 1, max = 480, doc = "The payments of a contract.") int payments,
    @Setting(value = "30", positive = true, doc = "The days between payments, in a year of 360.")
        double days,
    @Setting(
            value = "200000",
            positive = true,
            doc = "The borrower's balance, which scales the answer.")
        double principal,
    @Setting(value = "1", min = 0, doc = "Lenders that appear in a day, on average.")
        double lenderRate,
    @Setting(value = "0.02", min = 0, doc = "The cost of refinancing, as a share of the balance.")
        double fee,
    @Setting(value = "0.005", doc = "What the fixed rate adds to the base rate.") double margin,
    @Setting(
            value = "false",
            doc = "Whether the fixed rate stays what it was when the contract was signed.")
        boolean rateLock,
    @Setting(
            value = "balance",
            doc = "Interest on the balance, or on the coupon as in the paper's equation 25.")
        Cost cost,
    @Setting(doc = "The loan that the answer is about.") Borrower borrower)
    implements Serializable {
  /** What interest is charged on. */
  public enum Cost {
    BALANCE,
    COUPON
  }

  /** Where one borrower stands today. */
  public record Borrower(
      @Setting(
              value = "0.06",
              min = 0.04,
              max = 0.12,
              doc = "Today's base rate, in steps of 0.005.")
          double rate,
      @Setting(
              value = "0.1",
              min = 0.1,
              max = 1,
              doc = "The loan's share at the variable rate, in steps of 0.1.")
          double share,
      @Setting(
              value = "0.02",
              min = 0.02,
              max = 0.04,
              doc = "What the variable rate adds to the base rate today, in steps of 0.005.")
          double spread,
      @Setting(value = "0", min = 0, doc = "The payments made so far.") int paid,
      @Setting(
              value = Setting.AUTO,
              min = 0.04,
              max = 0.12,
              doc = "With rate lock, the base rate when the contract was signed; today's.")
          @Nullable Double lockedRate)
      implements Serializable {}
}
