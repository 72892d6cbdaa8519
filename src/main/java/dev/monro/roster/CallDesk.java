package dev.monro.roster;

import dev.monro.input.history.ArrivalHistory;
import dev.monro.input.history.ClockText;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.method.Finding;
import dev.monro.model.Simulation;
import dev.monro.optimize.Coverage;
import dev.monro.optimize.DayTally;
import dev.monro.optimize.Objective;
import dev.monro.optimize.Observable;
import dev.monro.optimize.Observation;
import dev.monro.optimize.StaffedDays;
import dev.monro.optimize.staffing.Measure;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import java.time.DayOfWeek;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.IntToDoubleFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.ArrayUtils;

/** A desk that answers the calls of a history's days. */
final class CallDesk implements Observable, StaffedDays {
  static final String WAGES = "wages";
  private static final long serialVersionUID = 1;
  private static final int HALF_HOUR = 30;
  private static final int LEAST_EVE_MINUTES = 240;
  private static final int EVE_HANDLE_TIMES = 12;

  final ArrivalHistory history;
  final Rota rota;
  final CallLaw law;
  private final int leastOnDuty;
  private final int mostShifts;
  private final boolean current;
  private final Coverage coverage;

  /**
   * By kind of day and shift, the beginning and the end of each duty, as a {@link CallDay} takes
   * them.
   */
  private final int[][][] duties;

  CallDesk(
      ArrivalHistory history,
      Rota rota,
      CallLaw law,
      int leastOnDuty,
      int mostShifts,
      boolean current) {
    this.history = history;
    this.rota = rota;
    this.law = law;
    this.leastOnDuty = leastOnDuty;
    this.mostShifts = mostShifts;
    this.current = current;
    this.coverage = coverage(history, rota);
    this.duties =
        IntStream.range(0, rota.kindCount())
            .mapToObj(
                kind ->
                    rota.shifts().stream()
                        .map(
                            shift ->
                                around(shift, kind)
                                    .distinct()
                                    .sorted(Comparator.comparingInt(Rota.Duty::from))
                                    .flatMapToInt(duty -> IntStream.of(duty.from(), duty.to()))
                                    .map(minute -> minute * CallDay.TICKS_A_MINUTE)
                                    .toArray())
                        .toArray(int[][]::new))
            .toArray(int[][][]::new);
  }

  private boolean neverCloses() {
    return history.length() == ClockText.MINUTES_A_DAY;
  }

  /**
   * Returns a shift's duties on a kind of day; where the desk never closes, also those of the days
   * on either side.
   */
  private Stream<Rota.Duty> around(Rota.Entry shift, int kind) {
    return (neverCloses() ? Stream.of(-1, 0, 1) : Stream.of(0))
        .flatMap(
            date -> {
              int other =
                  rota.kinds().isEmpty()
                      ? 0
                      : rota.kinds().indexOf(rota.kinds().get(kind).plus(date));
              int offset = date * ClockText.MINUTES_A_DAY;
              return shift.duties().stream()
                  .filter(duty -> duty.kind() == other)
                  .map(duty -> new Rota.Duty(kind, duty.from() + offset, duty.to() + offset));
            });
  }

  /**
   * Returns the calls of the last periods before a day, from which its queue and the calls in hand
   * build up. If the history lacks the day before, though the desk is open on its weekday, the
   * day's own last periods stand in.
   */
  private double[] eve(int day) {
    ArrivalHistory.Day own = history.days().get(day);
    Optional<DayOfWeek> weekday = own.weekday().map(today -> today.minus(1));
    boolean open =
        history.days().stream().map(ArrivalHistory.Day::weekday).distinct().limit(2).count() == 1
            ? rota.kinds().isEmpty()
            : history.days().stream().anyMatch(other -> other.weekday().equals(weekday));
    if (!neverCloses() || !open) {
      return new double[0];
    }
    double[] calls =
        (day > 0 && history.days().get(day - 1).weekday().equals(weekday)
                ? history.days().get(day - 1)
                : own)
            .arrivals();
    double minutes =
        Math.max(
            LEAST_EVE_MINUTES, EVE_HANDLE_TIMES * Vectors.largestMagnitude(law.handling()) / 60);
    return Arrays.copyOfRange(
        calls,
        Math.max(0, calls.length - (int) Math.ceil(minutes / history.minutes())),
        calls.length);
  }

  private static Coverage coverage(ArrivalHistory history, Rota rota) {
    int opening = history.opening();
    int length = history.length();
    int[] edges =
        IntStream.concat(
                IntStream.rangeClosed(0, length)
                    .filter(minute -> minute % length == 0 || (opening + minute) % HALF_HOUR == 0),
                rota.shifts().stream()
                    .flatMap(shift -> shift.duties().stream())
                    .flatMapToInt(duty -> IntStream.of(duty.from(), duty.to())))
            .filter(minute -> minute >= 0 && minute <= length)
            .distinct()
            .sorted()
            .toArray();
    IntUnaryOperator slot =
        minute -> Arrays.binarySearch(edges, Math.max(0, Math.min(length, minute)));
    return new Coverage(
        rota.kindCount(),
        Arrays.stream(edges).map(minute -> opening + minute).toArray(),
        rota.shifts().stream()
            .map(
                shift ->
                    shift.duties().stream()
                        .flatMapToInt(
                            duty ->
                                IntStream.range(
                                        slot.applyAsInt(duty.from()), slot.applyAsInt(duty.to()))
                                    .map(own -> duty.kind() * (edges.length - 1) + own))
                        .toArray())
            .toArray(int[][]::new),
        rota.shifts().stream().mapToDouble(Rota.Entry::cost).toArray());
  }

  @Override
  public Coverage coverage() {
    return coverage;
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
  public Simulation without(int from, int to) {
    return new CallDesk(
        history.with(
            Stream.concat(history.days().stream().limit(from), history.days().stream().skip(to))
                .toList()),
        rota,
        law,
        leastOnDuty,
        mostShifts,
        current);
  }

  /**
   * Returns, for each day of a kind, the mean over some minutes of the day of the calls in a
   * minute, each times its period's weight.
   */
  private double[] rates(int kind, int from, int to, IntToDoubleFunction weights) {
    int minutes = history.minutes();
    return history.days().stream()
        .filter(day -> rota.kindOf(day) == kind)
        .mapToDouble(
            day ->
                IntStream.range(from, to)
                        .map(minute -> (minute - history.opening()) / minutes)
                        .mapToDouble(
                            period ->
                                day.arrivals()[period]
                                    * weights.applyAsDouble(period)
                                    / Math.min(minutes, history.length() - period * minutes))
                        .sum()
                    / (to - from))
        .toArray();
  }

  @Override
  public double[][] loads() {
    int[] edges = coverage.edges();
    int slots = coverage.slots();
    return IntStream.range(0, coverage.size())
        .mapToObj(
            cell ->
                rates(
                    cell / slots,
                    edges[cell % slots],
                    edges[cell % slots + 1],
                    period -> law.handling()[period] / 60 / (1 - law.shrinkage())))
        .toArray(double[][]::new);
  }

  /** Each half hour is staffed for its mean rate. */
  @Override
  public int[] erlangC(double level) {
    int[] edges = coverage.edges();
    int[] least = leastOnDuty();
    return IntStream.range(0, coverage.size())
        .map(
            cell -> {
              int half = edges[cell % coverage.slots()] / HALF_HOUR * HALF_HOUR;
              int from = Math.max(half, edges[0]);
              int to = Math.min(half + HALF_HOUR, edges[edges.length - 1]);
              double calls = Vectors.mean(rates(cell / coverage.slots(), from, to, period -> 1));
              double load =
                  Vectors.mean(
                      rates(
                          cell / coverage.slots(),
                          from,
                          to,
                          period -> law.handling()[period] / 60));
              return Math.max(
                  least[cell],
                  (int)
                      Math.ceil(
                          ErlangC.people(
                                      load,
                                      law.answerWithin() * calls / load / 60,
                                      Math.min(level, 0.999))
                                  / (1 - law.shrinkage())
                              - 1e-9));
            })
        .toArray();
  }

  /** The least number holds wherever a call has ever arrived. */
  @Override
  public int[] leastOnDuty() {
    return Arrays.stream(loads())
        .mapToInt(days -> Vectors.largestMagnitude(days) > 0 ? leastOnDuty : 0)
        .toArray();
  }

  @Override
  public int mostShifts() {
    return mostShifts;
  }

  @Override
  public boolean hasCurrent() {
    return current;
  }

  @Override
  public List<Finding> findings(double[] plan) {
    return rota.uncovered(
        plan, history, "set min-on-duty or worst_hour, with a shift for those hours");
  }

  @Override
  public Replay replay(Cluster cluster, StreamAddress noise) {
    return new CallReplay(volumes(), (day, times) -> draw(day, times, noise.child(day)), cluster);
  }

  /** Draws a day some times, and returns what gives their mean tally under a plan. */
  private Function<double[], DayTally> draw(int day, int times, StreamAddress noise) {
    int kind = rota.kindOf(history.days().get(day));
    double[] eve = eve(day);
    double[] calls = ArrayUtils.addAll(eve, history.days().get(day).arrivals());
    int[] edges =
        Arrays.stream(coverage.edges())
            .map(minute -> (minute - history.opening()) * CallDay.TICKS_A_MINUTE)
            .toArray();
    List<CallDay> draws =
        IntStream.range(0, times)
            .mapToObj(
                k ->
                    new CallDay(
                        calls, eve.length, history.minutes(), edges, law, noise.child(k).open()))
            .toList();
    return plan -> {
      double[][] counts = new double[DayTally.Count.values().length][coverage.slots()];
      double[] seconds = new double[2];
      draws.forEach(
          draw -> Vectors.add(seconds, 1, draw.answer(plan, duties[kind], 1.0 / times, counts)));
      return new DayTally(kind, counts, seconds[0], seconds[1]);
    };
  }

  @Override
  public Objective objective() {
    return Objective.output(WAGES);
  }

  /** An observation is one day, drawn at random. */
  @Override
  public List<Observation> observeAll(double[] plan, long seed, int count) {
    RandomStream random = StreamAddress.of(seed).open();
    return IntStream.range(0, count)
        .mapToObj(
            k -> {
              int day = random.nextInt(history.days().size());
              List<DayTally> found =
                  List.of(draw(day, 1, StreamAddress.of(seed).child(k)).apply(plan));
              Map<String, Double> outputs =
                  new TreeMap<>(
                      Map.of(
                          WAGES, coverage.wages(plan), Measure.PEOPLE, Arrays.stream(plan).sum()));
              for (Measure measure : Measure.values()) {
                outputs.put(
                    measure.output(),
                    measure.flip(
                        Arrays.stream(measure.hours(found, coverage))
                            .mapToDouble(hour -> measure.of(found, coverage, hour).value())
                            .max()
                            .orElse(0)));
              }
              return Observation.of(outputs);
            })
        .toList();
  }
}
