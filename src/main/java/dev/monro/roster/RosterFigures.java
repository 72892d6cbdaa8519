package dev.monro.roster;

import dev.monro.input.history.ShiftTable;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.Illustrator;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntToDoubleFunction;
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
        staffing.inPeople()
            ? "Recommended roster: "
                + Wording.number(Arrays.stream(plan).sum())
                + " people on "
                + Wording.count(Arrays.stream(plan).filter(people -> people > 0).count(), "shift")
                + "."
            : "Recommended: a capacity for each of " + Wording.count(plan.length, "shift") + ".",
        0,
        0);
    for (int k = 0; k < plan.length; k++) {
      ShiftTable.Shift shift = staffing.shifts().get(k);
      figures.point(
          FigureSink.ROSTER
              + " | shift | "
              + (staffing.inPeople() ? "hours | people" : "length | capacity")
              + (current.isEmpty() ? "" : " | today"),
          shift.name(),
          shift.hours(),
          current.isEmpty() ? Double.NaN : current.get(k),
          plan[k]);
      if (staffing.inPeople() && plan[k] > 0) {
        double people = plan[k];
        draw(
            figures,
            FigureSink.STACK + "People at work | period | people",
            shift.name(),
            period -> shift.periods().contains(period) ? people : 0);
      }
    }
    drawCapacity(plan, figures);
    drawBacklog(plan, samples, figures);
  }

  private void draw(FigureSink figures, String figure, String series, IntToDoubleFunction values) {
    for (int period = 0; period < process.staffing.periods(); period++) {
      figures.point(
          figure,
          series,
          process.history.periods().get(period),
          period,
          values.applyAsDouble(period));
    }
  }

  private void drawCapacity(double[] plan, FigureSink figures) {
    List<Sample> arrivals =
        IntStream.range(0, process.staffing.periods())
            .mapToObj(
                period ->
                    new Sample(
                        process.history.days().stream().mapToDouble(day -> day.arrivals()[period])))
            .toList();
    draw(
        figures,
        CAPACITY,
        "arrivals on 9 days in 10" + FigureSink.LOW,
        period -> arrivals.get(period).quantile(1 - BAD_DAY));
    draw(
        figures,
        CAPACITY,
        "arrivals on 9 days in 10" + FigureSink.HIGH,
        period -> arrivals.get(period).quantile(BAD_DAY));
    double[] capacities = process.staffing.capacities(plan);
    draw(figures, CAPACITY, "capacity", period -> capacities[period]);
    if (!current.isEmpty()) {
      double[] today = process.staffing.capacities(Vectors.of(current.size(), current::get));
      draw(figures, CAPACITY, "today's capacity", period -> today[period]);
    }
  }

  /** Days are ranked by all their waiting, which a plan's cost may not count. */
  private void drawBacklog(double[] plan, StreamAddress samples, FigureSink figures) {
    HistoryProcess.EveryDay replay = process.replay(samples);
    double[] waiting =
        Vectors.of(
            replay.at(plan, 1)[0].length,
            day ->
                IntStream.range(0, process.staffing.periods())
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
          period -> replay.backlog(day, period));
    }
  }
}
