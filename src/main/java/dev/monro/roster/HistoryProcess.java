package dev.monro.roster;

import static java.util.Objects.requireNonNull;

import dev.monro.input.history.ArrivalHistory;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.method.Finding;
import dev.monro.model.PathwiseGradient;
import dev.monro.model.Simulation;
import dev.monro.optimize.Objective;
import dev.monro.optimize.Observable;
import dev.monro.optimize.Observation;
import dev.monro.optimize.RecordedDays;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.stats.DailySeries;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.DoubleUnaryOperator;
import java.util.function.IntToDoubleFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The backlog of a day that is drawn whole from a history. */
class HistoryProcess implements Observable, PathwiseGradient, RecordedDays {
  static final List<String> OUTPUTS = List.of("cost", "on_time");
  private static final long serialVersionUID = 1;

  /** A replay with noise has about this many paths, and at least two for each day. */
  private static final int REPLAYED_PATHS = 512;

  private static final ThreadLocal<@Nullable DayPaths> SPARE = new ThreadLocal<>();

  final ArrivalHistory history;
  final Staffing staffing;
  final BacklogCosts costs;
  private final double meanVolume;

  /** The days that one path runs through. */
  private final int lap;

  HistoryProcess(ArrivalHistory history, Staffing staffing, BacklogCosts costs) {
    this.history = history;
    this.staffing = staffing;
    this.costs = costs;
    this.lap = costs.carried() ? history.days().size() : 1;
    this.meanVolume =
        history.days().stream().mapToDouble(ArrivalHistory.Day::total).average().orElseThrow();
  }

  @Override
  public int blockSize() {
    return costs.carried() ? 8 : 256;
  }

  @Override
  public long transitions() {
    return (long) staffing.periods * (costs.carried() ? 2 * lap : 1);
  }

  @Override
  public Objective objective() {
    return Objective.output(OUTPUTS.get(0));
  }

  /**
   * Returns paths on days drawn at random, in arrays that are overwritten when this thread next
   * asks.
   */
  private DayPaths drawn(StreamAddress block, int count) {
    DayPaths paths = SPARE.get();
    if (paths == null || !paths.fits(costs, staffing.periods, lap, count)) {
      paths = new DayPaths(costs, staffing.periods, lap, count);
      SPARE.set(paths);
    }
    RandomStream random = block.child(0).open();
    return paths.draw(
        IntStream.range(0, count)
            .mapToObj(path -> lapOf(random.nextInt(history.days().size())))
            .toList(),
        staffing,
        block,
        false);
  }

  /** Returns the days of a path that runs through this one. */
  private List<ArrivalHistory.Day> lapOf(int day) {
    return costs.carried() ? history.days() : history.days().subList(day, day + 1);
  }

  private double[][] totals(DayPaths paths, double[] plan) {
    double wages = staffing.wages(plan);
    return map(paths.run(staffing.capacities(plan)), waiting -> wages + waiting);
  }

  /** The mean of these over the days is the share of all arrivals that is on time. */
  private double[][] onTime(DayPaths paths) {
    return map(paths.late(), late -> 1 - late / meanVolume);
  }

  private static double[][] map(double[][] rows, DoubleUnaryOperator function) {
    for (double[] row : rows) {
      Arrays.setAll(row, path -> function.applyAsDouble(row[path]));
    }
    return rows;
  }

  /** Returns each path's mean over its days. */
  private double[] byPath(double[][] rows) {
    return Arrays.stream(rows)
        .reduce(new double[rows[0].length], (sum, row) -> Vectors.along(sum, 1.0 / lap, row));
  }

  @Override
  public double[] observe(double[] plan, StreamAddress block, int count) {
    return byPath(totals(drawn(block, count), plan));
  }

  @Override
  public List<Observation> observeAll(double[] plan, long seed, int count) {
    DayPaths paths = drawn(StreamAddress.of(seed), count);
    double[] totals = byPath(totals(paths, plan));
    double[] onTime = byPath(onTime(paths));
    return IntStream.range(0, count)
        .mapToObj(
            path ->
                Observation.of(
                    new TreeMap<>(
                        Map.of(OUTPUTS.get(0), totals[path], OUTPUTS.get(1), onTime[path]))))
        .toList();
  }

  @Override
  public double[][] differentiate(double[] plan, StreamAddress block, int count) {
    DayPaths paths = drawn(block, count);
    double[][] rows = new double[plan.length + 1][count];
    rows[plan.length] = byPath(totals(paths, plan));
    double[][] weights = new double[lap][];
    Arrays.fill(weights, Vectors.of(count, path -> staffing.rate / lap));
    double[][] bySlot = new double[count][staffing.slots()];
    paths.backpropagate(
        weights,
        null,
        (slopes, first, period) -> {
          for (int path = 0; path < count; path++) {
            bySlot[path][first[path] + period] += slopes[path];
          }
        });
    for (int k = 0; k < plan.length; k++) {
      for (int path = 0; path < count; path++) {
        rows[k][path] = staffing.shifts().get(k).cost() + staffing.over(k, bySlot[path]);
      }
    }
    return rows;
  }

  @Override
  public List<String> days() {
    return history.days().stream().map(ArrivalHistory.Day::name).toList();
  }

  @Override
  public double[] volumes() {
    return history.days().stream().mapToDouble(ArrivalHistory.Day::total).toArray();
  }

  @Override
  public List<String> outputs() {
    return OUTPUTS;
  }

  @Override
  public Simulation without(int from, int to) {
    return on(
        history.with(
            Stream.concat(history.days().stream().limit(from), history.days().stream().skip(to))
                .toList()));
  }

  /** A day's level is its volume over the mean of its kind. */
  @Override
  public RecordedDays busier(double risk) {
    List<ArrivalHistory.Day> days = history.days();
    Map<Integer, Double> usual =
        days.stream()
            .collect(
                Collectors.groupingBy(
                    staffing.rota::kindOf, Collectors.averagingDouble(ArrivalHistory.Day::total)));
    double[] factors =
        DailySeries.understatement(
            days.stream()
                .mapToDouble(
                    day -> day.total() / requireNonNull(usual.get(staffing.rota.kindOf(day))))
                .toArray(),
            risk);
    return on(
        history.with(
            IntStream.range(0, days.size()).mapToObj(k -> days.get(k).times(factors[k])).toList()));
  }

  /** Returns the same process on other days. */
  HistoryProcess on(ArrivalHistory days) {
    return new HistoryProcess(days, staffing, costs);
  }

  @Override
  public double[] ample() {
    double[] peaks = staffing.bySlot(history, arrivals -> 2 * Vectors.largestMagnitude(arrivals));
    double[] plan = staffing.matching(peaks);
    // What is carried over may arrive while nobody works.
    double factor =
        costs.carried()
            ? Vectors.mean(peaks) / Math.max(1e-9, Vectors.mean(staffing.capacities(plan)))
            : 1;
    return Vectors.along(new double[plan.length], Math.max(1, factor), plan);
  }

  @Override
  public List<Finding> findings(double[] plan) {
    return staffing.inPeople
        ? staffing.rota.uncovered(plan, history, "give a min to a shift for those hours")
        : List.of();
  }

  @Override
  public boolean isNoisy() {
    return costs.dispersion() > 0;
  }

  @Override
  public EveryDay replay(StreamAddress noise) {
    return new EveryDay(noise);
  }

  /** Each day's paths lie side by side. */
  final class EveryDay implements Replay {
    private final int days = history.days().size();
    private final int each = isNoisy() ? 2 * (int) Scalars.ceilDiv(REPLAYED_PATHS / 2, days) : 1;
    private final int count = days / lap * each;
    private final DayPaths paths;

    private EveryDay(StreamAddress noise) {
      paths =
          new DayPaths(costs.exact(), staffing.periods, lap, count)
              .draw(
                  IntStream.range(0, count).mapToObj(path -> lapOf(path / each)).toList(),
                  staffing,
                  noise,
                  isNoisy());
    }

    private double mean(int day, IntToDoubleFunction byPath) {
      double sum = 0;
      for (int path = day / lap * each; path < (day / lap + 1) * each; path++) {
        sum += byPath.applyAsDouble(path);
      }
      return sum / each;
    }

    private double[] byDay(double[][] rows) {
      return Vectors.of(days, day -> mean(day, path -> rows[day % lap][path]));
    }

    /** Gives each path the weights of its days. */
    private double[][] spread(IntToDoubleFunction byDay) {
      return IntStream.range(0, lap)
          .mapToObj(day -> Vectors.of(count, path -> byDay.applyAsDouble(path / each * lap + day)))
          .toArray(double[][]::new);
    }

    @Override
    public double[][] at(double[] plan, int outputs) {
      double[] totals = byDay(totals(paths, plan));
      return outputs == 1 ? new double[][] {totals} : new double[][] {totals, byDay(onTime(paths))};
    }

    /** Returns a day's mean backlog at the end of a period, under the latest plan. */
    double backlog(int day, int period) {
      return mean(day, path -> paths.backlog(day % lap, period, path));
    }

    @Override
    public double[] gradient(double[][] weights) {
      double[] bySlot = new double[staffing.slots()];
      paths.backpropagate(
          spread(day -> weights[0][day] / each),
          weights.length == 1 ? null : spread(day -> -weights[1][day] / each / meanVolume),
          (slopes, first, period) -> {
            for (int path = 0; path < count; path++) {
              bySlot[first[path] + period] += slopes[path];
            }
          });
      double ofWages = Arrays.stream(weights[0]).sum();
      return Vectors.of(
          staffing.shifts().size(),
          k ->
              ofWages * staffing.shifts().get(k).cost() + staffing.rate * staffing.over(k, bySlot));
    }
  }
}
