package dev.monro.roster;

import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.Illustrator;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Draws a plan as a planner would hand it on.
 *
 * @param current today's roster; empty if the job gives none
 */
record RosterFigures(HistoryProcess process, List<Double> current)
    implements Illustrator<double[]> {
  private static final String CAPACITY = "Capacity and the days' arrivals | period | per period";
  private static final String BACKLOG =
      "Backlog on a usual and a bad day | period | waiting at its end";
  private static final double BAD_DAY = 0.95;

  @Override
  public void illustrate(double[] plan, StreamAddress samples, FigureSink figures) {
    Staffing staffing = process.staffing;
    figures.point(
        FigureSink.ANSWER,
        current.isEmpty() ? "" : FigureSink.CURRENT,
        staffing.inPeople
            ? "Recommended roster: "
                + Wording.number(Arrays.stream(plan).sum())
                + " people on "
                + Wording.count(Arrays.stream(plan).filter(people -> people > 0).count(), "shift")
                + "."
            : "Recommended: a capacity for each of " + Wording.count(plan.length, "shift") + ".",
        0,
        0);
    for (int k = 0; k < plan.length; k++) {
      Rota.Entry shift = staffing.shifts().get(k);
      figures.point(
          FigureSink.ROSTER
              + " | shift | "
              + (staffing.inPeople ? "hours | people" : "length | capacity")
              + (current.isEmpty() ? "" : " | today"),
          shift.name(),
          shift.hours(),
          current.isEmpty() ? Double.NaN : current.get(k),
          plan[k]);
      if (staffing.inPeople && plan[k] > 0) {
        double[] own =
            staffing.capacities(Vectors.with(new double[plan.length], k, plan[k] / staffing.rate));
        draw(figures, FigureSink.STACK + "People at work | period | people", shift.name(), own);
      }
    }
    drawCapacity(plan, figures);
    drawBacklog(plan, samples, figures);
  }

  /** Takes a value for each slot, or for each period of one day. */
  private void draw(FigureSink figures, String figure, String series, double[] values) {
    int periods = process.staffing.periods;
    for (int slot = 0; slot < values.length; slot++) {
      String day = values.length > periods ? process.staffing.rota.dayName(slot / periods) : "";
      figures.point(
          figure, series, day + process.history.periods().get(slot % periods), slot, values[slot]);
    }
  }

  private double[] arrivals(double quantile) {
    return process.staffing.bySlot(
        process.history, days -> new Sample(Arrays.stream(days)).quantile(quantile));
  }

  private void drawCapacity(double[] plan, FigureSink figures) {
    draw(figures, CAPACITY, "arrivals on 9 days in 10" + FigureSink.LOW, arrivals(1 - BAD_DAY));
    draw(figures, CAPACITY, "arrivals on 9 days in 10" + FigureSink.HIGH, arrivals(BAD_DAY));
    draw(figures, CAPACITY, "capacity", process.staffing.capacities(plan));
    if (!current.isEmpty()) {
      draw(
          figures,
          CAPACITY,
          "today's capacity",
          process.staffing.capacities(Vectors.of(current.size(), current::get)));
    }
  }

  /** Days are ranked by all their waiting, which a plan's cost may not count. */
  private void drawBacklog(double[] plan, StreamAddress samples, FigureSink figures) {
    HistoryProcess.EveryDay replay = process.replay(samples);
    double[] waiting =
        Vectors.of(
            replay.at(plan, 1)[0].length,
            day ->
                IntStream.range(0, process.staffing.periods)
                    .mapToDouble(period -> replay.backlog(day, period))
                    .sum());
    List<Integer> ranked =
        IntStream.range(0, waiting.length)
            .boxed()
            .sorted(Comparator.comparingDouble(day -> waiting[day]))
            .toList();
    for (boolean usual : List.of(true, false)) {
      int day = ranked.get((int) Math.round((usual ? 0.5 : BAD_DAY) * (ranked.size() - 1)));
      draw(
          figures,
          BACKLOG,
          (usual ? "the median day, " : "the worst day in 20, ") + process.days().get(day),
          Vectors.of(process.staffing.periods, period -> replay.backlog(day, period)));
    }
  }
}
