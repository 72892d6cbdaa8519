package dev.monro.optimize.staffing;

import dev.monro.math.Vectors;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.DayTally;
import dev.monro.optimize.Expression;
import dev.monro.optimize.SimulationProblem;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Optional;

/**
 * A job's constraints, sorted into targets for service and limits on head counts.
 *
 * @param people the position of the total head count among the values that a constraint takes;
 *     negative if none names it
 */
public record Targets(List<Target> service, List<Constraint> heads, int people, int values) {
  /** The most that a measure's ratio may be. */
  public record Target(Constraint constraint, Measure measure, double most) {}

  /** Sorts them, and refuses any that is neither. */
  public static Targets of(SimulationProblem problem) {
    List<String> outputs = problem.constraints().outputs();
    int shifts = problem.dimension();
    int people = outputs.contains(Measure.PEOPLE) ? shifts + outputs.indexOf(Measure.PEOPLE) : -1;
    double[] probe =
        Vectors.of(
            shifts + outputs.size(),
            i -> i < shifts || i == people ? 1 + Math.sqrt(i) : Double.NaN);
    List<Target> service = new ArrayList<>();
    List<Constraint> heads = new ArrayList<>();
    for (Constraint constraint : problem.constraints().all()) {
      if (!constraint.onMeans() || !Double.isNaN(constraint.excess(probe))) {
        heads.add(constraint);
        continue;
      }
      boolean mirrored = constraint.left() instanceof Expression.Constant;
      Measure measure =
          (mirrored ? constraint.right() : constraint.left()) instanceof Expression.Variable named
                  && (mirrored || constraint.right() instanceof Expression.Constant)
              ? Measure.valueOf(outputs.get(named.index() - shifts).toUpperCase(Locale.ROOT))
              : null;
      if (measure == null
          || constraint.isEquality()
          || !constraint.admits(measure.flip(Double.NEGATIVE_INFINITY))) {
        throw BadInputException.about(
            "constraints",
            "has "
                + Wording.quote(constraint.text())
                + ". Give service_level or worst_hour a least value, as in service_level >= 0.8; or"
                + " abandoned, wait or occupancy a greatest, as in wait <= 30.");
      }
      service.add(new Target(constraint, measure, measure.flip(constraint.limit())));
    }
    return new Targets(service, heads, people, probe.length);
  }

  /**
   * Returns the target for the share of calls that are answered in time, overall or else in each
   * hour.
   */
  public Optional<Target> level() {
    return service.stream()
        .filter(target -> target.measure.counted == DayTally.Count.LATE)
        .min(Comparator.comparing(Target::measure));
  }

  /** Returns these with each such share higher by so much. */
  Targets raised(double points) {
    return new Targets(
        service.stream()
            .map(
                own ->
                    own.measure.counted == DayTally.Count.LATE
                        ? new Target(own.constraint, own.measure, own.most - points)
                        : own)
            .toList(),
        heads,
        people,
        values);
  }

  /** Returns a plan as the limits on head counts take it. */
  public double[] values(double[] plan) {
    double[] all = Arrays.copyOf(plan, values);
    if (people >= 0) {
      all[people] = Arrays.stream(plan).sum();
    }
    return all;
  }
}
