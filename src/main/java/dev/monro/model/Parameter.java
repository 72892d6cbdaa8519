package dev.monro.model;

import java.io.Serializable;
import java.math.BigDecimal;
import java.util.List;
import java.util.Set;

/**
 * One decision variable.
 *
 * @param scale the size of a noticeable change; methods calibrate their steps from there
 * @param integer whether the model is given only whole numbers
 * @param log whether it is searched by factors and not by differences
 * @param choices the labels of a choice, whose position in this list the model is given; else empty
 * @param step the distance between its values, which count from the lower bound, or without one
 *     from the start; 0 if it takes any
 */
public record Parameter(
    String name,
    double start,
    double lower,
    double upper,
    double scale,
    boolean integer,
    boolean log,
    List<String> choices,
    double step)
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
    step = step == 0 && integer ? 1 : step;
    if (!(step >= 0 && Double.isFinite(step)) || (integer && step != Math.rint(step))) {
      throw new IllegalArgumentException(
          name + " has the step " + step + "; it must be above 0, and whole for an integer");
    }
    if (step > 0) {
      double origin = Double.isFinite(lower) ? lower : start;
      if (onGrid(origin, step, Math.rint((start - origin) / step)) != start) {
        throw new IllegalArgumentException(name + " starts at " + start + ", between two steps");
      }
      upper =
          Double.isFinite(upper)
              ? onGrid(origin, step, Math.floor((upper - origin) / step + 1e-9))
              : upper;
      scale = Math.max(step, scale);
    }
    if (log && !(lower > 0)) {
      throw new IllegalArgumentException(
          name + " is on a log scale, so its lower bound must be above 0");
    }
    choices = List.copyOf(choices);
    if (!choices.isEmpty()
        && (!integer
            || log
            || lower != 0
            || upper != choices.size() - 1
            || Set.copyOf(choices).size() < choices.size())) {
      throw new IllegalArgumentException(
          name
              + " must have different choices, and be an integer from 0 to the position of the"
              + " last");
    }
  }

  /** Counts in decimals, so that three steps of 0.1 are 0.3. */
  private static double onGrid(double origin, double step, double steps) {
    return (origin == Math.rint(origin) && step == Math.rint(step)) || !Double.isFinite(steps)
        ? origin + step * steps
        : BigDecimal.valueOf(step)
            .multiply(BigDecimal.valueOf(steps))
            .add(BigDecimal.valueOf(origin))
            .doubleValue();
  }

  public Parameter(
      String name,
      double start,
      double lower,
      double upper,
      double scale,
      boolean integer,
      boolean log,
      List<String> choices) {
    this(name, start, lower, upper, scale, integer, log, choices, 0);
  }

  public Parameter(
      String name, double start, double lower, double upper, double scale, boolean integer) {
    this(name, start, lower, upper, scale, integer, false, List.of());
  }

  /**
   * Returns a choice among labels that have no order. It starts at the first, and the model is
   * given a label's position.
   */
  public static Parameter choice(String name, String... choices) {
    return new Parameter(name, 0, 0, choices.length - 1, 1, true, false, List.of(choices));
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
    return new Parameter(name, start, lower, upper, noticeable, integer, log, choices, step);
  }

  /**
   * Returns this parameter with only every so many of its values, as for beds that come in wards of
   * ten.
   */
  public Parameter withStep(double distance) {
    return new Parameter(name, start, lower, upper, scale, integer, log, choices, distance);
  }

  /** Returns the nearest value that it can take. */
  public double nearest(double value) {
    double origin = step == 1 && integer ? 0 : Double.isFinite(lower) ? lower : start;
    return Math.max(
        lower,
        Math.min(
            upper,
            step == 0 ? value : onGrid(origin, step, Math.floor((value - origin) / step + 0.5))));
  }

  public Parameter asInteger() {
    return new Parameter(name, start, lower, upper, scale, true, log, choices, step);
  }

  /** Returns this parameter searched by factors, as suits one that spans orders of magnitude. */
  public Parameter onLogScale() {
    return new Parameter(name, start, lower, upper, scale, integer, true, choices, step);
  }

  public boolean isChoice() {
    return !choices.isEmpty();
  }
}
