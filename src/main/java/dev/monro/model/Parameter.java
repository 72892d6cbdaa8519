package dev.monro.model;

import java.io.Serializable;

/**
 * One decision variable.
 *
 * @param scale the size of a noticeable change; methods calibrate their steps from there
 * @param integer whether the model is given only whole numbers
 */
public record Parameter(
    String name, double start, double lower, double upper, double scale, boolean integer)
    implements Serializable {
  /** Bounds far enough apart to suggest more than this only stand for "no bound". */
  private static final double WIDEST_SCALE = 1e12;

  public Parameter {
    if (!(Double.isFinite(start) && lower <= start && start <= upper)) {
      throw new IllegalArgumentException(
          name + " starts at " + start + ", outside its bounds " + lower + " and " + upper);
    }
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new IllegalArgumentException(name + " has the scale " + scale + "; it must be above 0");
    }
    if (integer) {
      if (start != Math.rint(start)) {
        throw new IllegalArgumentException(name + " is an integer, but starts at " + start);
      }
      lower = Math.ceil(lower);
      upper = Math.floor(upper);
      scale = Math.max(1, scale);
    }
  }

  /** Returns a parameter without bounds. */
  public static Parameter of(String name, double start) {
    return of(name, start, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  /**
   * Returns a parameter whose scale is guessed from its start and its bounds, which may be
   * infinite.
   */
  public static Parameter of(String name, double start, double lower, double upper) {
    double quarter = upper > lower ? (upper - lower) / 4 : 1;
    double scale =
        start == 0
            ? quarter < WIDEST_SCALE ? quarter : 1
            : Math.min(
                quarter,
                Math.max(Math.abs(start), quarter < 1e3 * Math.abs(start) ? quarter / 10 : 0));
    return new Parameter(name, start, lower, upper, scale, false);
  }

  public Parameter withScale(double noticeable) {
    return new Parameter(name, start, lower, upper, noticeable, integer);
  }

  public Parameter asInteger() {
    return new Parameter(name, start, lower, upper, scale, true);
  }
}
