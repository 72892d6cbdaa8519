package dev.monro.optimize;

import dev.monro.math.Vectors;
import java.io.Serializable;

/**
 * A relation between two expressions. Their values are those of the parameters, followed by the
 * means of the outputs that any constraint names.
 *
 * @param onMeans whether it names an output
 */
public record Constraint(
    String text, Expression left, Relation relation, Expression right, boolean onMeans)
    implements Serializable {
  /** The share of a constraint's size that rounding may break it by. */
  private static final double ROUNDING = 1e-10;

  /** How the left side stands to the right. */
  public enum Relation {
    AT_MOST,
    AT_LEAST,
    EQUAL
  }

  /**
   * Returns by how much it is broken: at most 0 where an inequality holds, and 0 where an equality
   * does.
   */
  public double excess(double[] values) {
    return relation == Relation.AT_LEAST
        ? right.at(values) - left.at(values)
        : left.at(values) - right.at(values);
  }

  /** Returns false only if it is broken wherever the parameters lie within these bounds. */
  public boolean mayHold(double[] lower, double[] upper) {
    Expression.Range one = left.over(lower, upper);
    Expression.Range other = right.over(lower, upper);
    double slack =
        2
            * ROUNDING
            * (Math.abs(one.low())
                + Math.abs(one.high())
                + Math.abs(other.low())
                + Math.abs(other.high())
                + Vectors.largestMagnitude(lower)
                + Vectors.largestMagnitude(upper));
    return !(relation != Relation.AT_LEAST && one.low() > other.high() + slack)
        && !(relation != Relation.AT_MOST && other.low() > one.high() + slack);
  }

  public boolean isEquality() {
    return relation == Relation.EQUAL;
  }

  public double tolerance(double[] values) {
    double size = Math.abs(left.at(values)) + Math.abs(right.at(values));
    return ROUNDING
        * (isEquality() ? Math.max(size, Vectors.largestMagnitude(values) * 1e-3) : size * 1e-4);
  }

  public boolean holds(double[] values) {
    double excess = excess(values);
    return Double.isFinite(excess)
        && (isEquality() ? Math.abs(excess) : excess) <= tolerance(values);
  }

  /** Returns the number that one side is, or 0 if both sides vary. */
  public double limit() {
    return right instanceof Expression.Constant number
        ? number.value()
        : left instanceof Expression.Constant other ? other.value() : 0;
  }

  /** Returns whether its limit could be one on a probability. */
  public boolean mayBeOnAChance() {
    return !isEquality() && limit() > 0 && limit() < 1;
  }

  /**
   * Returns whether one observation's excess is that of a 0 or a 1. One that failed says nothing
   * against it.
   */
  public boolean isYesOrNo(double excess) {
    double quantity = limit() + (admits(limit() - 1) ? excess : -excess);
    return !(Math.min(Math.abs(quantity), Math.abs(quantity - 1)) > 1e-6);
  }

  /** Returns what is held to the limit: the side that varies, or the left less the right. */
  public double quantity(double[] values) {
    return right instanceof Expression.Constant
        ? left.at(values)
        : left instanceof Expression.Constant
            ? right.at(values)
            : left.at(values) - right.at(values);
  }

  /** Returns whether a {@link #quantity} is on the right side of an inequality's limit. */
  public boolean admits(double quantity) {
    boolean mirrored =
        left instanceof Expression.Constant && !(right instanceof Expression.Constant);
    return isEquality()
        || ((relation == Relation.AT_MOST) != mirrored ? quantity - limit() : limit() - quantity)
            <= ROUNDING * Math.abs(limit());
  }
}
