package dev.monro.testing;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.SplittableRandom;
import java.util.stream.IntStream;

/**
 * A call centre simulated event by event and person by person, to judge the rosters of {@code model
 * = calls}. It uses nothing of the product's. Times are seconds after midnight.
 *
 * @param handleCv that of lognormal handle times, or NaN for exponential ones
 * @param patience the mean of an exponential law; infinite if nobody hangs up
 */
public record EventDesk(double handleTime, double handleCv, double patience, double answerWithin) {
  private static final int HOURS = 24;

  /** The times at which one person starts and stops taking calls, in turn. */
  public static final class Duty {
    private final double[] edges;

    public Duty(double... edges) {
      this.edges = edges.clone();
    }

    private boolean covers(double time) {
      for (int i = 0; i < edges.length; i += 2) {
        if (edges[i] <= time && time < edges[i + 1]) {
          return true;
        }
      }
      return false;
    }
  }

  /** The calls of any number of days, by the clock hour in which they came. */
  public static final class Tally {
    private final long[] offered = new long[HOURS];
    private final long[] inTime = new long[HOURS];
    private long answered;

    public double serviceLevel() {
      return (double) Arrays.stream(inTime).sum() / (double) Arrays.stream(offered).sum();
    }

    public double worstHour() {
      return IntStream.range(0, HOURS)
          .filter(hour -> offered[hour] > 0)
          .mapToDouble(hour -> (double) inTime[hour] / (double) offered[hour])
          .min()
          .orElseThrow();
    }

    /** Returns the share who hung up, or still waited when the last person left. */
    public double unanswered() {
      return 1 - (double) answered / (double) Arrays.stream(offered).sum();
    }
  }

  /** The moment at which a person comes on duty or ends a call. */
  private record Event(double time, int person) {}

  private record Caller(double came, double hangsUp) {}

  /**
   * Adds to the tally one day, which begins empty and whose calls fall uniformly in each period.
   */
  public void play(
      double opens,
      double period,
      int[] counts,
      List<Duty> people,
      SplittableRandom random,
      Tally tally) {
    double[] arrivals =
        IntStream.range(0, counts.length)
            .boxed()
            .flatMapToDouble(p -> random.doubles(counts[p]).map(u -> opens + (p + u) * period))
            .sorted()
            .toArray();
    Queue<Event> events = new PriorityQueue<>(Comparator.comparingDouble(Event::time));
    for (int person = 0; person < people.size(); person++) {
      double[] edges = people.get(person).edges;
      for (int i = 0; i < edges.length; i += 2) {
        events.add(new Event(edges[i], person));
      }
    }
    Queue<Caller> waiting = new ArrayDeque<>();
    Queue<Integer> idle = new ArrayDeque<>();
    boolean[] isIdle = new boolean[people.size()];
    double[] busyUntil = new double[people.size()];
    int next = 0;
    while (next < arrivals.length || !events.isEmpty()) {
      double now;
      if (next < arrivals.length
          && (events.isEmpty() || arrivals[next] < events.element().time())) {
        now = arrivals[next++];
        tally.offered[hour(now)]++;
        waiting.add(
            new Caller(
                now,
                Double.isFinite(patience) ? now + patience * random.nextExponential() : patience));
      } else {
        Event event = events.remove();
        now = event.time();
        // A call may outlast a break.
        if (busyUntil[event.person()] <= now && !isIdle[event.person()]) {
          isIdle[event.person()] = true;
          idle.add(event.person());
        }
      }
      while (!waiting.isEmpty() && !idle.isEmpty()) {
        if (waiting.element().hangsUp() < now) {
          waiting.remove();
          continue;
        }
        int person = idle.remove();
        isIdle[person] = false;
        if (people.get(person).covers(now)) {
          double came = waiting.remove().came();
          tally.answered++;
          tally.inTime[hour(came)] += now - came <= answerWithin ? 1 : 0;
          busyUntil[person] = now + handle(random);
          events.add(new Event(busyUntil[person], person));
        }
      }
    }
  }

  private double handle(SplittableRandom random) {
    if (Double.isNaN(handleCv)) {
      return handleTime * random.nextExponential();
    }
    double variance = Math.log1p(handleCv * handleCv);
    return handleTime * Math.exp(Math.sqrt(variance) * random.nextGaussian() - variance / 2);
  }

  private static int hour(double time) {
    return (int) (time / 3600) % HOURS;
  }

  /** Returns a Poisson count. */
  public static int poisson(double mean, SplittableRandom random) {
    int count = 0;
    for (double time = random.nextExponential(); time < mean; time += random.nextExponential()) {
      count++;
    }
    return count;
  }
}
