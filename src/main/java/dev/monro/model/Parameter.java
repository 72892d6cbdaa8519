package dev.monro.model;

import java.io.Serializable;

/**
 * One decision variable.
 *
 * @param scale the size of a noticeable change; methods calibrate their steps from there
 */
public record Parameter(String name, double start, double lower, double upper, double scale)
    implements Serializable {
  public Parameter {
    if (!(Double.isFinite(start) && lower <= start && start <= upper)) {
      throw new IllegalArgumentException(
          name + " starts at " + start + ", outside its bounds " + lower + " and " + upper);
    }
    if (!(scale > 0 && Double.isFinite(scale))) {
      throw new IllegalArgumentException(name + " has the scale " + scale + "; it must be above 0");
    }
  }
}
