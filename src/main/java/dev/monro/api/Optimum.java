package dev.monro.api;

import dev.monro.settings.Wording;
import java.util.Arrays;

/** The best point found, and its value from samples that played no part in finding it. */
public final class Optimum {
  private final double[] point;
  private final double value;
  private final double standardError;
  private final long observations;

  Optimum(double[] point, double value, double standardError, long observations) {
    this.point = point;
    this.value = value;
    this.standardError = standardError;
    this.observations = observations;
  }

  /** Returns the parameters' values, in the order in which they were given. */
  public double[] point() {
    return point.clone();
  }

  public double value() {
    return value;
  }

  public double standardError() {
    return standardError;
  }

  /** Returns how much of the budget was spent. */
  public long observations() {
    return observations;
  }

  @Override
  public String toString() {
    return Wording.number(value, 6)
        + " (standard error "
        + Wording.number(standardError, 2)
        + ") at "
        + Arrays.stream(point).mapToObj(x -> Wording.number(x, 6)).toList()
        + ", from "
        + Wording.count(observations, "observation");
  }
}
