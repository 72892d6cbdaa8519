package dev.monro.roster;

import dev.monro.math.Scalars;
import dev.monro.method.Cluster;
import dev.monro.optimize.DayTally;
import dev.monro.optimize.StaffedDays;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;

/**
 * Every day of a history, drawn once and kept where it is replayed: on this machine's cores, or on
 * executors.
 */
final class CallReplay implements StaffedDays.Replay {
  /** A short or quiet history is drawn several times, until it has about so many calls. */
  private static final double LEAST_CALLS = 1e6;

  private static final int MOST_DRAWS = 20;
  private static final double CALLS_A_PART = 100_000;
  private static final int BYTES_A_CALL = 12;

  /** Draws a day some times, and returns what answers those calls under any plan. */
  @FunctionalInterface
  interface Days extends Serializable {
    Function<double[], DayTally> draw(int day, int times);
  }

  private final Cluster.Shared<Days> source;
  private final Cluster.Kept<List<Function<double[], DayTally>>> parts;

  CallReplay(double[] volumes, Days model, Cluster cluster) {
    int days = volumes.length;
    double calls = Arrays.stream(volumes).sum();
    int draws = (int) Scalars.clamp(Math.ceil(LEAST_CALLS / calls), 1, MOST_DRAWS);
    int count = (int) Scalars.clamp(calls * draws / CALLS_A_PART, 1, days);
    Cluster.Shared<Days> shared = cluster.share(model);
    this.source = shared;
    this.parts =
        cluster.keep(
            count,
            1 + (long) (BYTES_A_CALL * calls * draws / count),
            part ->
                IntStream.range(part * days / count, (part + 1) * days / count)
                    .mapToObj(day -> shared.get().draw(day, draws))
                    .toList());
  }

  @Override
  public List<List<DayTally>> at(List<double[]> plans) {
    List<List<List<DayTally>>> found =
        parts.map(
            part ->
                plans.stream()
                    .map(plan -> part.stream().map(day -> day.apply(plan)).toList())
                    .toList());
    return IntStream.range(0, plans.size())
        .mapToObj(plan -> found.stream().flatMap(part -> part.get(plan).stream()).toList())
        .toList();
  }

  @Override
  public void close() {
    parts.close();
    source.close();
  }
}
