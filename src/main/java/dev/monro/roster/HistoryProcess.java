package dev.monro.roster;

import dev.monro.input.history.ArrivalHistory;
import dev.monro.math.Scalars;
import dev.monro.math.Vectors;
import dev.monro.model.PathwiseGradient;
import dev.monro.model.Simulation;
import dev.monro.optimize.Observable;
import dev.monro.optimize.Observation;
import dev.monro.optimize.RecordedDays;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntToDoubleFunction;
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

  HistoryProcess(ArrivalHistory history, Staffing staffing, BacklogCosts costs) {
    this.history = history;
    this.staffing = staffing;
    this.costs = costs;
    this.meanVolume =
        history.days().stream().mapToDouble(ArrivalHistory.Day::total).average().orElseThrow();
  }

  @Override
  public int blockSize() {
    return 256;
  }

  @Override
  public long transitions() {
    return staffing.periods();
  }

  @Override
  public String objective() {
    return OUTPUTS.get(0);
  }

  /**
   * Returns paths on days drawn at random, in arrays that are overwritten when this thread next
   * asks.
   */
  private DayPaths drawn(StreamAddress block, int count) {
    DayPaths paths = SPARE.get();
    if (paths == null || !paths.fits(costs, staffing.periods(), count)) {
      paths = new DayPaths(costs, staffing.periods(), count);
      SPARE.set(paths);
    }
    RandomStream random = block.child(0).open();
    double[][] days = new double[count][];
    Arrays.setAll(
        days, path -> history.days().get(random.nextInt(history.days().size())).arrivals());
    return paths.draw(days, block, false);
  }

  private double[] totals(DayPaths paths, double[] plan) {
    double wages = staffing.wages(plan);
    double[] waiting = paths.run(staffing.capacities(plan));
    return Vectors.of(waiting.length, path -> wages + waiting[path]);
  }

  /** The mean of these over the days is the share of all arrivals that is on time. */
  private double[] onTime(DayPaths paths) {
    double[] late = paths.late();
    return Vectors.of(late.length, path -> 1 - late[path] / meanVolume);
  }

  @Override
  public double[] observe(double[] plan, StreamAddress block, int count) {
    return totals(drawn(block, count), plan);
  }

  @Override
  public List<Observation> observeAll(double[] plan, long seed, int count) {
    DayPaths paths = drawn(StreamAddress.of(seed), count);
    double[] totals = totals(paths, plan);
    double[] onTime = onTime(paths);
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
    rows[plan.length] = totals(paths, plan);
    List<List<double[]>> working =
        Stream.<List<double[]>>generate(ArrayList::new).limit(staffing.periods()).toList();
    for (int k = 0; k < plan.length; k++) {
      Arrays.fill(rows[k], staffing.shifts().get(k).cost());
      for (int period : staffing.shifts().get(k).periods()) {
        working.get(period).add(rows[k]);
      }
    }
    paths.backpropagate(
        Vectors.of(count, path -> staffing.rate()),
        null,
        (slopes, period) -> {
          for (double[] row : working.get(period)) {
            for (int path = 0; path < count; path++) {
              row[path] += slopes[path];
            }
          }
        });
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

  /** Returns the same process on other days. */
  HistoryProcess on(ArrivalHistory days) {
    return new HistoryProcess(days, staffing, costs);
  }

  @Override
  public double[] ample() {
    return staffing.matching(
        Vectors.of(
            staffing.periods(),
            period ->
                2
                    * history.days().stream()
                        .mapToDouble(day -> day.arrivals()[period])
                        .max()
                        .orElseThrow()));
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
    private final DayPaths paths;

    private EveryDay(StreamAddress noise) {
      paths =
          new DayPaths(costs.exact(), staffing.periods(), days * each)
              .draw(
                  IntStream.range(0, days * each)
                      .mapToObj(path -> history.days().get(path / each).arrivals())
                      .toArray(double[][]::new),
                  noise,
                  isNoisy());
    }

    private double mean(int day, IntToDoubleFunction byPath) {
      double sum = 0;
      for (int path = day * each; path < (day + 1) * each; path++) {
        sum += byPath.applyAsDouble(path);
      }
      return sum / each;
    }

    private double[] byDay(double[] byPath) {
      return Vectors.of(days, day -> mean(day, path -> byPath[path]));
    }

    @Override
    public double[][] at(double[] plan, int outputs) {
      double[] totals = byDay(totals(paths, plan));
      return outputs == 1 ? new double[][] {totals} : new double[][] {totals, byDay(onTime(paths))};
    }

    /** Returns a day's mean backlog at the end of a period, under the latest plan. */
    double backlog(int day, int period) {
      return mean(day, path -> paths.backlog(period, path));
    }

    @Override
    public double[] gradient(double[][] weights) {
      double[] byPeriod = new double[staffing.periods()];
      double[] ones = Vectors.of(days * each, path -> 1);
      paths.backpropagate(
          Vectors.of(days * each, path -> weights[0][path / each] / each),
          weights.length == 1
              ? null
              : Vectors.of(days * each, path -> -weights[1][path / each] / each / meanVolume),
          (slopes, period) -> byPeriod[period] = Vectors.dot(ones, slopes));
      double ofWages = Arrays.stream(weights[0]).sum();
      return Vectors.of(
          staffing.shifts().size(),
          k ->
              ofWages * staffing.shifts().get(k).cost()
                  + staffing.rate() * staffing.over(k, byPeriod));
    }
  }
}
