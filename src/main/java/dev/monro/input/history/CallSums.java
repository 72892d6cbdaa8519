package dev.monro.input.history;

import dev.monro.input.TableRow;
import dev.monro.math.Vectors;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The sums from which {@link CallTimes} are estimated. A period's mean handle time is (its seconds
 * + k m) / (its calls + k), where m is the overall mean. Patience is the maximum-likelihood
 * estimate of an exponential mean under censoring: the time that all callers waited, over the
 * number who hung up.
 */
final class CallSums implements TimestampedRows.Tally<CallSums> {
  private static final long serialVersionUID = 1;

  /** k: the Bayes weight if handle times vary as much as their mean, and periods' means by 20%. */
  private static final double PRIOR_CALLS = 25;

  /** A mean handle time outside these seconds comes of a unit that the header does not give. */
  private static final double SHORTEST = 10;

  private static final double LONGEST = 4 * 3600;

  private final CallReader reader;
  private final int opening;
  private final int minutes;
  private final double[] calls;
  private final double[] seconds;
  private final double[] squares;
  private double waited;
  private double abandoned;
  private double unknownWaits;

  private CallSums(CallReader reader, ArrivalHistory periods) {
    this.reader = reader;
    this.opening = periods.opening();
    this.minutes = periods.minutes();
    this.calls = new double[periods.periods().size()];
    this.seconds = new double[calls.length];
    this.squares = new double[calls.length];
  }

  /** Returns the estimates, and notes them; nothing if the columns give neither. */
  static Optional<CallTimes> read(
      TimestampedHistory history,
      @Nullable String handleColumn,
      ArrivalHistory arrivals,
      Consumer<String> notes) {
    CallReader reader = CallReader.of(history, handleColumn);
    if (reader.handling().isEmpty() && reader.waited() == null) {
      return Optional.empty();
    }
    ArrivalHistory periods = arrivals.with(List.of());
    return history
        .rows()
        .tally(
            history.table(),
            history.preview(),
            reader.columns(),
            () -> new CallSums(reader, periods),
            notedWithTheArrivals -> {})
        .estimates(history, notes);
  }

  @Override
  public void add(TableRow row, long minute, double arrivals) {
    int period = Math.floorMod(minute - opening, ClockText.MINUTES_A_DAY) / minutes;
    if (period >= calls.length) {
      return;
    }
    CallReader.Calls own = reader.read(row, arrivals);
    if (own.answered() > 0 && own.handleTime() > 0) {
      calls[period] += own.answered();
      seconds[period] += own.answered() * own.handleTime();
      squares[period] += own.answered() * own.handleTime() * own.handleTime();
    }
    if (Double.isNaN(own.waited())) {
      unknownWaits += own.abandoned();
    } else {
      waited += own.waited();
      abandoned += own.abandoned();
    }
  }

  @Override
  public void merge(CallSums other) {
    for (int period = 0; period < calls.length; period++) {
      calls[period] += other.calls[period];
      seconds[period] += other.seconds[period];
      squares[period] += other.squares[period];
    }
    waited += other.waited;
    abandoned += other.abandoned;
    unknownWaits += other.unknownWaits;
  }

  private Optional<CallTimes> estimates(TimestampedHistory history, Consumer<String> notes) {
    double count = Arrays.stream(calls).sum();
    double mean = Arrays.stream(seconds).sum() / count;
    String handling = names(reader.handling().stream(), history);
    if (mean < SHORTEST || mean > LONGEST) {
      throw history
          .table()
          .headerError(
              handling
                  + " gives a mean handle time of "
                  + Wording.duration(mean)
                  + ". Put the unit in the header, as in \"AHT (min)\" or \"AHT (ms)\", or set"
                  + " problem.handle-time.");
    }
    double[] means =
        Vectors.of(calls.length, k -> (seconds[k] + PRIOR_CALLS * mean) / (calls[k] + PRIOR_CALLS));
    double deviations =
        IntStream.range(0, calls.length)
            .mapToDouble(k -> (squares[k] / means[k] - 2 * seconds[k]) / means[k] + calls[k])
            .sum();
    double variation = reader.listed() ? Math.sqrt(Math.max(0, deviations) / count) : Double.NaN;
    // Hang-ups whose waits are mostly missing would make callers seem far more patient.
    double patience = waited > 0 && abandoned > 9 * unknownWaits ? waited / abandoned : Double.NaN;
    List<String> found = new ArrayList<>();
    if (!handling.isEmpty()) {
      found.add(
          count == 0
              ? handling + " has no handle times"
              : handling
                  + " gives a mean handle time of "
                  + Wording.count(Math.round(mean), "second")
                  + " over "
                  + Wording.count(Math.round(count), "answered call")
                  + (reader.listed()
                      ? ", with a coefficient of variation of " + Wording.number(variation, 2)
                      : ""));
    }
    if (reader.waited() != null) {
      found.add(
          names(reader.waits(), history)
              + " and "
              + Wording.count(Math.round(abandoned + unknownWaits), "hang-up")
              + " in "
              + history.preview().names(List.of(reader.hangUps()))
              + (Double.isNaN(patience)
                  ? " do not show callers' patience"
                  : " give a mean patience of " + Wording.count(Math.round(patience), "second")));
    }
    notes.accept("In the history, " + String.join("; ", found) + ".");
    return count == 0 && Double.isNaN(patience)
        ? Optional.empty()
        : Optional.of(new CallTimes(means, variation, patience));
  }

  private static String names(Stream<DurationColumn> columns, TimestampedHistory history) {
    return columns.map(own -> own.describe(history.preview())).collect(Collectors.joining(" + "));
  }
}
