package dev.monro.optimize.saa;

import dev.monro.math.Vectors;
import dev.monro.method.Threads;
import dev.monro.optimize.Constraint;
import dev.monro.optimize.RecordedDays;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.StreamAddress;
import dev.monro.stats.DailySeries;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The cost and the constraints on a fixed sample of days, each in units of its own size.
 *
 * <p>A constraint on means is held to its one-sided confidence bound over the days, so that it
 * holds on the days to come and not only on these. That bound knows only the losses that were seen,
 * and a plan can be fitted to have none on a short history. So an inequality must also hold on the
 * {@linkplain RecordedDays#busier busier} days that the spread of the volumes leaves possible. The
 * worse of the two counts.
 */
final class SampleProblem {
  private static final double DIFFERENCE = 1e-6;

  private final RecordedDays.Replay replay;
  private final RecordedDays.@Nullable Replay busier;
  private final List<Constraint> constraints;

  /** The replay's row for each output that a constraint names. */
  private final int[] rows;

  private final int days;
  private final double[] start;
  private final double costUnit;
  private final double[] units;

  /** The standard errors that a constraint on means must have to spare. */
  private final double errors;

  SampleProblem(SimulationProblem problem, StreamAddress noise) {
    RecordedDays model = (RecordedDays) problem.model();
    this.replay = model.replay(noise);
    this.constraints = problem.constraints().all();
    this.rows =
        problem.constraints().outputs().stream().mapToInt(model.outputs()::indexOf).toArray();
    this.days = model.days().size();
    // Where everything is late, a little more capacity changes nothing, so the search comes from
    // above.
    this.start = rows.length == 0 ? problem.start() : problem.project(model.ample());
    double risk =
        (1 - problem.constraints().confidence())
            / Math.max(1, problem.constraints().onMeans().size());
    this.errors =
        days < 2 || rows.length == 0 ? 0 : DailySeries.errorsToSpare(model.volumes(), risk);
    this.busier = errors == 0 ? null : model.busier(risk).replay(noise);
    double[][] outputs = replay.at(start, outputs());
    this.costUnit = positive(Math.abs(Vectors.mean(outputs[0])));
    double[] values = values(start, outputs);
    this.units =
        Vectors.of(
            constraints.size(),
            k ->
                positive(
                    Math.max(
                        Math.abs(constraints.get(k).left().at(values)),
                        Math.abs(constraints.get(k).right().at(values)))));
  }

  private static double positive(double size) {
    return size > 0 && Double.isFinite(size) ? size : 1;
  }

  private int outputs() {
    return 1 + Arrays.stream(rows).max().orElse(0);
  }

  private double[] values(double[] point, double[][] outputs) {
    return Vectors.of(
        point.length + rows.length,
        i -> i < point.length ? point[i] : Vectors.mean(outputs[rows[i - point.length]]));
  }

  double[] start() {
    return start;
  }

  double costUnit() {
    return costUnit;
  }

  Value at(double[] point) {
    Threads.stopIfInterrupted();
    return new Value(
        point, replay, errors, busier == null ? null : new Value(point, busier, 0, null));
  }

  /** The sample at one point. Its gradient can be had until another point is tried. */
  final class Value {
    private final RecordedDays.Replay source;
    private final @Nullable Value ifBusier;
    private final int size;
    private final double[][] outputs;
    private final double[] values;
    private final double[] margins = new double[constraints.size()];

    /**
     * For each constraint on means, each day's deviation from the mean excess, by the delta method.
     */
    private final double[][] deviations = new double[constraints.size()][days];

    private Value(
        double[] point, RecordedDays.Replay source, double spare, @Nullable Value ifBusier) {
      this.source = source;
      this.ifBusier = ifBusier;
      this.size = point.length;
      this.outputs = source.at(point, outputs());
      this.values = values(point, outputs);
      for (int k = 0; k < margins.length; k++) {
        for (int j = 0; j < rows.length && constraints.get(k).onMeans(); j++) {
          double slope = slope(k, size + j);
          for (int day = 0; day < days; day++) {
            deviations[k][day] += slope * (outputs[rows[j]][day] - values[size + j]);
          }
        }
        margins[k] =
            spare == 0 ? 0 : spare * Vectors.length(deviations[k]) / Math.sqrt(days * (days - 1.0));
      }
    }

    private double slope(int constraint, int i) {
      double held = values[i];
      double step = DIFFERENCE * (1 + Math.abs(held));
      values[i] = held + step;
      double above = constraints.get(constraint).excess(values);
      values[i] = held - step;
      double below = constraints.get(constraint).excess(values);
      values[i] = held;
      return Double.isFinite(above - below) ? (above - below) / (2 * step) : 0;
    }

    double cost() {
      return Vectors.mean(outputs[0]) / costUnit;
    }

    /** Returns what must be at most 0, or for an equality 0. */
    double excess(int k) {
      return worse(k).ownExcess(k);
    }

    /** Returns the days on which a constraint is nearer to being broken. */
    private Value worse(int k) {
      return ifBusier != null
              && !constraints.get(k).isEquality()
              && ifBusier.ownExcess(k) > ownExcess(k)
          ? ifBusier
          : this;
    }

    private double ownExcess(int k) {
      return (constraints.get(k).excess(values)
              + (constraints.get(k).isEquality() ? 0 : margins[k]))
          / units[k];
    }

    /**
     * Returns by how much the constraints on means are broken in all. An equality holds within its
     * margin.
     */
    double violation() {
      return IntStream.range(0, margins.length)
          .filter(k -> constraints.get(k).onMeans())
          .mapToDouble(
              k ->
                  Math.max(
                      0,
                      (constraints.get(k).isEquality()
                              ? Math.abs(excess(k)) - margins[k] / units[k]
                              : excess(k))
                          - constraints.get(k).tolerance(values) / units[k]))
          .sum();
    }

    /** Returns the gradient of the cost plus these multiples of the excesses. */
    double[] gradient(double[] multiples) {
      double[] own = Vectors.of(multiples.length, k -> worse(k) == this ? multiples[k] : 0);
      return ifBusier == null || Arrays.equals(own, multiples)
          ? gradient(1, own)
          : Vectors.along(
              gradient(1, own), 1, ifBusier.gradient(0, Vectors.along(multiples, -1, own)));
    }

    private double[] gradient(double ofCost, double[] multiples) {
      double[][] weights = new double[outputs.length][days];
      Arrays.fill(weights[0], ofCost / costUnit / days);
      double[] direct = new double[size];
      for (int k = 0; k < multiples.length; k++) {
        double factor = multiples[k] / units[k];
        for (int i = 0; i < size && factor != 0; i++) {
          direct[i] += factor * slope(k, i);
        }
        double spread =
            margins[k] == 0 || constraints.get(k).isEquality()
                ? 0
                : margins[k] / Vectors.dot(deviations[k], deviations[k]);
        for (int j = 0; j < rows.length && factor != 0 && constraints.get(k).onMeans(); j++) {
          double slope = factor * slope(k, size + j);
          for (int day = 0; day < days; day++) {
            weights[rows[j]][day] += slope * (1.0 / days + spread * deviations[k][day]);
          }
        }
      }
      return Vectors.along(source.gradient(weights), 1, direct);
    }
  }
}
