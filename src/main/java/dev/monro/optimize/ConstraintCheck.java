package dev.monro.optimize;

import dev.monro.method.Finding;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;

/** A constraint's quantity at a point, and whether the observations show it to be broken. */
public record ConstraintCheck(Constraint constraint, Interval quantity, boolean broken) {
  /** Returns how far the mean is on the wrong side of the limit. */
  double shortfall() {
    return !constraint.isEquality() && constraint.admits(quantity.mean())
        ? 0
        : Math.abs(quantity.mean() - constraint.limit());
  }

  /** Returns whether the whole interval is on the right side of an inequality's limit. */
  public boolean isShownToHold() {
    return !broken
        && (quantity.low() == quantity.high()
            || (!constraint.isEquality()
                && constraint.admits(quantity.low())
                && constraint.admits(quantity.high())));
  }

  /** Returns whether the limit lies within the quantity's interval. */
  public boolean touchesLimit() {
    double rounding = 1e-6 * Math.abs(constraint.limit()) + 1e-9;
    return quantity.low() <= constraint.limit() + rounding
        && constraint.limit() - rounding <= quantity.high();
  }

  /** Returns what to say where it is the start that breaks the constraint. */
  public Finding atStart() {
    return Finding.Kind.BROKEN_START.saying(
        "The start breaks "
            + Wording.quote(constraint.text())
            + ", so its score is no fair measure.");
  }
}
