package dev.monro.roster;

import dev.monro.input.history.ClockText;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.method.Illustrator;
import dev.monro.optimize.Coverage;
import dev.monro.random.StreamAddress;
import dev.monro.settings.Wording;
import dev.monro.stats.Sample;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;

/**
 * Draws a roster for calls as a planner would hand it on.
 *
 * @param current today's roster; empty if the job gives none
 */
record CallFigures(CallDesk desk, List<Double> current) implements Illustrator<double[]> {
  private static final String DUTY = "People on duty, and the demand | time | people";
  private static final String BAND = "people that the calls keep busy, on 9 days in 10";
  private static final int MOST_POINTS = 300;

  @Override
  public void illustrate(double[] plan, StreamAddress samples, FigureSink figures) {
    double[] today = Vectors.of(current.size(), current::get);
    figures.point(
        FigureSink.ANSWER,
        current.isEmpty() ? "" : FigureSink.CURRENT,
        "Recommended roster: "
            + Wording.number(Arrays.stream(plan).sum())
            + (Arrays.stream(plan).sum() == 1 ? " person on " : " people on ")
            + Wording.count(Arrays.stream(plan).filter(people -> people > 0).count(), "shift")
            + (desk.rota.kindCount() > 1 ? " over the week." : "."),
        0,
        desk.law.answerWithin());
    for (int k = 0; k < plan.length; k++) {
      if (plan[k] > 0 || (today.length > 0 && today[k] > 0)) {
        Rota.Entry shift = desk.rota.shifts().get(k);
        figures.point(
            FigureSink.ROSTER + " | shift | hours | people" + (current.isEmpty() ? "" : " | today"),
            shift.name(),
            shift.hours(),
            current.isEmpty() ? Double.NaN : today[k],
            plan[k]);
      }
    }
    List<Sample> loads =
        Arrays.stream(desk.loads()).map(days -> new Sample(Arrays.stream(days))).toList();
    draw(figures, BAND + FigureSink.LOW, cell -> loads.get(cell).quantile(0.05));
    draw(figures, BAND + FigureSink.HIGH, cell -> loads.get(cell).quantile(0.95));
    int[] onDuty = desk.coverage().onDuty(plan);
    if (!Arrays.equals(plan, today)) {
      draw(figures, "this roster", cell -> onDuty[cell]);
    }
    if (today.length > 0) {
      int[] now = desk.coverage().onDuty(today);
      draw(figures, "today's roster", cell -> now[cell]);
    }
  }

  /** Draws the cells at even steps of time. */
  private void draw(FigureSink figures, String series, IntToDoubleFunction values) {
    Coverage coverage = desk.coverage();
    int[] edges = coverage.edges();
    int length = edges[edges.length - 1] - edges[0];
    int step =
        IntStream.of(5, 10, 15, 30)
            .filter(minutes -> coverage.kinds() * length / minutes <= MOST_POINTS)
            .findFirst()
            .orElse(60);
    for (int kind = 0, place = 0; kind < coverage.kinds(); kind++) {
      String day = desk.rota.dayName(kind);
      for (int minute = edges[0], slot = 0; minute < edges[0] + length; minute += step) {
        while (edges[slot + 1] <= minute) {
          slot++;
        }
        figures.point(
            DUTY,
            series,
            day + ClockText.of(minute),
            place++,
            values.applyAsDouble(kind * coverage.slots() + slot));
      }
    }
  }
}
