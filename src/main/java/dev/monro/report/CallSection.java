package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.input.history.ClockText;
import dev.monro.method.FigureSink;
import dev.monro.optimize.staffing.Measure;
import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** What a roster for calls costs, and how it answers them. */
final class CallSection {
  private CallSection() {}

  static boolean applies(MethodDigest winner) {
    return !winner.hours.isEmpty();
  }

  /** Returns whether today's roster was only judged. */
  static boolean onlyJudges(MethodDigest winner) {
    return applies(winner) && winner.constraints.isEmpty();
  }

  /** Returns whether the roster is today's own. */
  static boolean isTodays(MethodDigest winner) {
    return applies(winner)
        && winner.profile.stream()
            .filter(row -> row.text("figure").startsWith(FigureSink.ROSTER))
            .allMatch(row -> row.number("value") == row.number("x"));
  }

  private static ResultRow output(MethodDigest winner, Measure measure) {
    return winner.outputs.stream()
        .filter(row -> row.text("name").equals(measure.output()))
        .findFirst()
        .orElseThrow();
  }

  private static String share(ResultRow row) {
    return Cells.percent(Cells.interval(row, "mean", "ci"));
  }

  private static String percent(double share) {
    return String.format(Locale.ROOT, "%.1f%%", 100 * share);
  }

  private static String clock(ResultRow hour) {
    return ClockText.of(60 * (int) hour.number("hour"));
  }

  /** Adds the wages and the service, how they compare, and what other targets would cost. */
  static void explain(MethodDigest winner, Advice advice) {
    ResultRow best = winner.best();
    ResultRow level = output(winner, Measure.SERVICE_LEVEL);
    ResultRow worst = output(winner, Measure.WORST_HOUR);
    double abandoned = output(winner, Measure.ABANDONED).number("mean");
    double saving = best.number("improvement");
    advice.add(Advice.Part.GAIN, "Its wages are " + Cells.money(best.number("score")) + " a day.");
    if (!winner.infeasible && !isTodays(winner)) {
      advice.add(
          Advice.Part.GAIN,
          String.format(
              "%s costs %s, and answers %s in time, with %s in its worst hour. %s",
              StringUtils.capitalize(winner.line.baseline()),
              Cells.money(best.number("start_score")),
              percent(level.number("start_mean")),
              percent(worst.number("start_mean")),
              saving == 0
                  ? "This one costs the same."
                  : String.format(
                      saving > 0
                          ? "This one saves %s a day (%s)."
                          : "This one costs %s a day more (%s).",
                      Cells.money(Math.abs(saving)),
                      percent(Math.abs(saving) / best.number("start_score")))));
    }
    advice
        .add(
            Advice.Part.CERTAINTY,
            String.format(
                    "On days like those of the history, expect it to answer %s of calls within %s"
                        + " seconds.",
                    share(level),
                    Wording.number(winner.figure(FigureSink.ANSWER).get(0).number("value")))
                + (onlyJudges(winner) || winner.infeasible
                    ? ""
                    : " A plan keeps a margin over its targets, since days differ."),
            String.format(
                "The worst hour, from %s, gets %s. The mean wait is %s seconds,%s and people are"
                    + " busy for %s of their time.",
                clock(
                    Collections.min(
                        winner.hours,
                        Comparator.comparingDouble(hour -> hour.number("service_level")))),
                share(worst),
                Wording.number(output(winner, Measure.WAIT).number("mean"), 2),
                abandoned > 0 ? " " + percent(abandoned) + " of callers hang up," : "",
                Cells.share(output(winner, Measure.OCCUPANCY).number("mean"))))
        .add(
            Advice.Part.NEXT,
            winner.figure(FigureSink.SERVICE_COST).stream()
                .filter(row -> row.number("x") != 0)
                .map(
                    row ->
                        String.format(
                            "A target of %s would cost %s a day %s.",
                            row.text("series"),
                            Cells.money(Math.abs(row.number("x"))),
                            row.number("x") > 0 ? "more" : "less"))
                .collect(Collectors.joining(" ")),
            onlyJudges(winner)
                ? "Add shifts and a constraint such as \"service_level >= 0.8\", to look for a"
                    + " cheaper one."
                : "");
  }

  static PageBlock hours(MethodDigest winner) {
    List<ResultRow> hours = winner.hours;
    Function<List<String>, Stream<double[]>> points =
        columns ->
            IntStream.range(0, hours.size())
                .mapToObj(
                    k ->
                        DoubleStream.concat(
                                DoubleStream.of(k),
                                columns.stream()
                                    .mapToDouble(column -> 100 * hours.get(k).number(column)))
                            .toArray());
    PageBlock chart =
        PageBlock.chart("Service level by hour", "hour", "% answered in time")
            .categories(hours.stream().map(CallSection::clock))
            .with("note", "Over all the days, with 95% intervals.")
            .series("this roster", "band", 0, points.apply(List.of("ci_low", "ci_high")))
            .series("this roster", "joined", 0, points.apply(List.of("service_level")));
    return onlyJudges(winner)
        ? chart
        : chart.series(
            requireNonNull(winner.line.baseline()),
            "joined",
            4,
            points.apply(List.of("start_service_level")));
  }
}
