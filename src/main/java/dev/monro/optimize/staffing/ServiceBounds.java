package dev.monro.optimize.staffing;

import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.Coverage;
import dev.monro.optimize.DayTally;
import dev.monro.optimize.SimulationProblem;
import dev.monro.optimize.StaffedDays;
import dev.monro.stats.DailySeries;
import dev.monro.stats.Estimate;
import dev.monro.stats.Ratio;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/**
 * How a replayed plan stands to its targets. Each is held to a one-sided confidence bound over the
 * days, so that it holds on the days to come and not only on these.
 */
final class ServiceBounds {
  /** The share of the wages that all the calls together are worth, beyond the targets. */
  private static final double PREFERENCE = 0.02;

  /** A target within one hour or all day: its ratio on these days, and the bound on that. */
  private record Bound(Targets.Target target, int hour, Ratio ratio, double bound) {}

  private final Coverage coverage;
  private final double[] plan;
  private final List<DayTally> days;
  private final List<Bound> bounds = new ArrayList<>();

  ServiceBounds(SimulationProblem problem, Targets targets, double[] plan, List<DayTally> days) {
    StaffedDays model = (StaffedDays) problem.model();
    this.coverage = model.coverage();
    this.plan = plan;
    this.days = days;
    List<Bound> plain =
        targets.service().stream()
            .flatMap(
                target ->
                    Arrays.stream(target.measure().hours(days, coverage))
                        .mapToObj(
                            hour ->
                                new Bound(
                                    target, hour, target.measure().of(days, coverage, hour), 0)))
            .toList();
    List<double[]> series = plain.stream().map(own -> own.ratio.linearized()).toList();
    double confidence = problem.constraints().confidence();
    // An even chance takes the days at their word.
    double risk =
        days.size() < 2 || confidence == 0.5 ? 0.5 : (1 - confidence) / independent(series);
    for (int k = 0; k < plain.size(); k++) {
      Bound own = plain.get(k);
      double errors = DailySeries.errorsToSpare(series.get(k), risk);
      bounds.add(
          new Bound(
              own.target,
              own.hour,
              own.ratio,
              own.ratio.value()
                  + (errors == 0 ? 0 : errors * Estimate.of(series.get(k)).standardError())));
    }
  }

  /**
   * Returns how many independent series these amount to, among which the risk is shared: K^2 over
   * the sum of their squared correlations. A bad day is bad in most of its hours.
   */
  private static double independent(List<double[]> series) {
    List<double[]> centred =
        series.stream()
            .map(own -> Vectors.along(own, -Vectors.mean(own), Vectors.of(own.length, day -> 1)))
            .filter(own -> Vectors.length(own) > 0)
            .map(own -> Vectors.times(1 / Vectors.length(own), own))
            .toList();
    double squares =
        centred.stream()
            .flatMapToDouble(
                one ->
                    centred.stream()
                        .mapToDouble(other -> Vectors.dot(one, other) * Vectors.dot(one, other)))
            .sum();
    return centred.isEmpty() ? 1 : centred.size() * centred.size() / squares;
  }

  private static double unit(Bound own) {
    return own.target.measure() == Measure.WAIT ? 1 + 5 * own.target.most() : 1;
  }

  /** Returns by how much the bounds pass their targets in all. */
  double violation() {
    return breaches().sum();
  }

  double largestBreach() {
    return breaches().max().orElse(0);
  }

  private DoubleStream breaches() {
    return bounds.stream()
        .mapToDouble(own -> Math.max(0, own.bound - own.target.most()) / unit(own));
  }

  /**
   * Returns the targets that hold the plan back: those whose bound is within a tenth of what they
   * allow.
   */
  Set<Constraint> binding() {
    return bounds.stream()
        .filter(
            own ->
                own.bound
                    > (own.target.measure() == Measure.OCCUPANCY ? 0.99 : 0.9) * own.target.most())
        .map(own -> own.target.constraint())
        .collect(Collectors.toSet());
  }

  /**
   * Returns the targets as limits on the people in each cell. A bound is taken to keep its
   * proportion to its ratio.
   *
   * @param spare how far inside each target to aim
   * @param steepness the share of what fewer people would lose that is believed
   */
  List<Limit> limits(ResponseCurves curves, double spare, double steepness) {
    Map<DayTally.Count, double[][]> counts = new EnumMap<>(DayTally.Count.class);
    return bounds.stream()
        .map(
            own -> {
              double most = own.target.most() - Math.min(own.target.most() / 10, spare * unit(own));
              if (own.target.measure() == Measure.OCCUPANCY) {
                return occupancy(own.bound / most);
              }
              double[][] curve =
                  counts.computeIfAbsent(
                      own.target.measure().counted,
                      count -> curves.through(plan, days, count, steepness));
              double scale =
                  (own.ratio.value() > 0 ? own.bound / own.ratio.value() : 1)
                      / own.ratio.total()
                      / unit(own);
              return new Limit(
                  IntStream.range(0, curve.length)
                      .mapToObj(
                          cell ->
                              own.hour == Measure.ALL_DAY || coverage.hour(cell) == own.hour
                                  ? Vectors.times(scale, curve[cell])
                                  : new double[0])
                      .toArray(double[][]::new),
                  most / unit(own));
            })
        .toList();
  }

  /**
   * Returns a slight preference for fewer late calls, which decides between plans that cost the
   * same.
   */
  Limit preference(ResponseCurves curves) {
    double offered = Math.max(1, Measure.SERVICE_LEVEL.of(days, coverage, Measure.ALL_DAY).total());
    return new Limit(
        Arrays.stream(curves.through(plan, days, DayTally.Count.LATE, 1))
            .map(curve -> Vectors.times(1 / offered, curve))
            .toArray(double[][]::new),
        0,
        PREFERENCE * coverage.wages(plan) + Double.MIN_NORMAL);
  }

  /** Returns the limit that the hours on duty are some multiple of the plan's. */
  private Limit occupancy(double multiple) {
    int[] onDuty = coverage.onDuty(plan);
    double[] minutes =
        Vectors.of(
            onDuty.length,
            cell ->
                coverage.minutes(cell)
                    * (double)
                        days.stream().filter(day -> day.kind() == cell / coverage.slots()).count());
    double total =
        Math.max(1, Vectors.dot(minutes, Vectors.of(onDuty.length, cell -> onDuty[cell])));
    return new Limit(
        IntStream.range(0, onDuty.length)
            .mapToObj(
                cell ->
                    Vectors.of(3 * onDuty[cell] + 10, people -> -people * minutes[cell] / total))
            .toArray(double[][]::new),
        -multiple);
  }
}
