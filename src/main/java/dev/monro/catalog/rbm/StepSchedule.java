package dev.monro.catalog.rbm;

import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What each step of a reflected process does with its control u: the free increment has mean {@code
 * inflow + gain u} and the given spread, and the step costs {@code weight X' + linearCost u +
 * quadraticCost u^2}.
 *
 * @param shift how many consecutive steps share one control
 */
public record StepSchedule(
    List<Period> periods, int shift, double gain, double linearCost, double quadraticCost)
    implements Serializable {
  public static final int MOST_STEPS = 20_000;

  record Period(double inflow, double spread, double weight) implements Serializable {}

  /** Returns the steps of a backlog whose control is a capacity. */
  public static StepSchedule ofArrivals(
      double[] arrivals,
      double dispersion,
      double holdingCost,
      double terminalCost,
      int shift,
      double capacityCost) {
    return new StepSchedule(
        IntStream.range(0, arrivals.length)
            .mapToObj(
                i ->
                    new Period(
                        arrivals[i],
                        Math.sqrt(dispersion * arrivals[i]),
                        holdingCost + (i == arrivals.length - 1 ? terminalCost : 0)))
            .toList(),
        shift,
        -1,
        capacityCost,
        0);
  }

  int steps() {
    return periods.size();
  }

  ReflectedStep transition(int step, double control) {
    return new ReflectedStep(
        periods.get(step).inflow() + gain * control, periods.get(step).spread());
  }

  double weight(int step) {
    return periods.get(step).weight();
  }

  double controlCost(double control) {
    return (linearCost + quadraticCost * control) * control;
  }

  double controlSlope(double control) {
    return linearCost + 2 * quadraticCost * control;
  }

  /** Returns the mean spread of the steps, or 1 if there is no noise. */
  public double typicalSpread() {
    double mean = periods.stream().mapToDouble(Period::spread).sum() / steps();
    return mean > 0 ? mean : 1;
  }
}
