package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultWriter;
import dev.monro.result.TodaysRoster;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A plan that was made from a history: what it saves, the roster, and how each day went. */
final class RosterSection {
  private static final int MOST_LINES = 40;

  private RosterSection() {}

  static boolean applies(MethodDigest winner) {
    return winner.days.seen() > 0 && winner.recommended != null;
  }

  private static boolean hasCurrent(MethodDigest winner) {
    return winner.figure(FigureSink.ANSWER).stream()
        .anyMatch(row -> row.text("series").equals(FigureSink.CURRENT));
  }

  /** Returns what the plan is compared with. A search's own start is nobody's plan. */
  static Optional<String> baseline(MethodDigest winner) {
    return CallSection.onlyJudges(winner)
        ? Optional.empty()
        : hasCurrent(winner)
            ? Optional.of("today's roster")
            : Optional.ofNullable(winner.line.baseline());
  }

  /** Returns whether a row of the profile is part of the answer, and not only of a figure. */
  static boolean isPlan(ResultRow row) {
    return row.text("figure").equals(FigureSink.ANSWER)
        || row.text("figure").startsWith(FigureSink.ROSTER);
  }

  private static List<ResultRow> shifts(MethodDigest winner) {
    return winner.profile.stream()
        .filter(row -> row.text("figure").startsWith(FigureSink.ROSTER))
        .toList();
  }

  /**
   * Returns the people on the shifts of today's roster, if the advice is to keep it and not the
   * plan that was found.
   */
  static Optional<Map<String, Double>> kept(MethodDigest winner) {
    return !hasCurrent(winner) || CallSection.isTodays(winner)
        ? Optional.empty()
        : TodaysRoster.kept(
            winner.profile,
            requireNonNull(winner.recommended),
            winner.infeasible || winner.has(Finding.Kind.BROKEN_START));
  }

  /** Returns the answer, unless the evidence is against acting on it. */
  private static String lead(MethodDigest winner) {
    String answer = winner.answer().orElseThrow();
    String found = answer.substring(answer.indexOf(": ") + 2);
    if (winner.infeasible) {
      return "No plan was shown to meet the constraints. The nearest has " + found;
    }
    if (CallSection.isTodays(winner) && !CallSection.onlyJudges(winner)) {
      return "Keep today's roster, since nothing cheaper meets the constraints. It has " + found;
    }
    if (kept(winner).isPresent()) {
      return "No saving over today's roster was shown. Keep it"
          + (winner.constraints.isEmpty() ? "" : " if it meets the constraints")
          + ". The best found has "
          + found;
    }
    return CallSection.onlyJudges(winner) ? "Today's roster has " + found : answer;
  }

  static Advice advice(MethodDigest winner) {
    Advice advice =
        new Advice("The roster", lead(winner))
            .add(Advice.Part.LISTING, lines(winner))
            .add(Advice.Part.WARNING, warnings(winner));
    if (CallSection.applies(winner)) {
      CallSection.explain(winner, advice);
    } else {
      explainBacklog(winner, advice);
    }
    return advice.add(
        Advice.Part.NEXT,
        hasCurrent(winner) ? "" : "Give today's roster as problem.current, to compare with that.");
  }

  private static void explainBacklog(MethodDigest winner, Advice advice) {
    ResultRow service = winner.outputs.get(1);
    Interval saving = Cells.interval(winner.best(), "improvement", "improvement");
    advice
        .add(
            Advice.Part.GAIN,
            "Expect a day to cost "
                + Cells.estimate(winner.best(), "score")
                + " on average, with "
                + Cells.percent(Cells.interval(service, "mean", "ci"))
                + " of arrivals on time.")
        .add(
            Advice.Part.CERTAINTY,
            (winner.days.seen() > 1
                    ? "Each of the "
                        + Wording.count(winner.days.seen(), "day")
                        + " was judged by a plan made without it. "
                    : "")
                + "The days to come are taken to be like those.")
        .add(
            Advice.Part.NEXT,
            "Sweep holding-cost, or a constraint on on_time, to see what more or less service would"
                + " cost.");
    if (hasCurrent(winner)) {
      advice.add(
          Advice.Part.GAIN,
          "Under today's roster a day costs "
              + Cells.like(winner.startScore(), saving)
              + ", with "
              + Wording.percent(service.number("start_mean"))
              + " on time. "
              + (saving.mean() >= 0
                  ? "The saving is " + Cells.estimate(saving)
                  : "The plan costs more, by "
                      + Cells.estimate(new Interval(-saving.mean(), -saving.high(), -saving.low())))
              + " a day.");
    }
  }

  private static Stream<String> warnings(MethodDigest winner) {
    return winner
        .shownFindings()
        .filter(
            finding -> finding.kind() != Finding.Kind.BROKEN_START || baseline(winner).isPresent())
        .map(
            finding ->
                finding.kind() == Finding.Kind.BROKEN_START
                    ? finding
                        .text()
                        .replace("The start", "Today's roster")
                        .replace("its score", "its cost")
                    : finding.text());
  }

  /**
   * Returns the roster in aligned columns. Of a long one, only the first shifts that have people
   * are shown.
   */
  private static Stream<String> lines(MethodDigest winner) {
    List<ResultRow> all = shifts(winner);
    List<ResultRow> rows =
        all.stream()
            .filter(
                row -> all.size() <= MOST_LINES || row.number("value") > 0 || row.number("x") > 0)
            .toList();
    if (rows.isEmpty()) {
      return Stream.empty();
    }
    List<String> header = List.of(rows.get(0).text("figure").split(" \\| ", -1));
    TextTable table = new TextTable(header.stream().skip(1).toArray(String[]::new));
    rows.stream()
        .limit(MOST_LINES)
        .forEach(
            row ->
                table.add(
                    Arrays.copyOf(
                        new Object[] {
                          row.text("series"),
                          row.text("label"),
                          Double.valueOf(Wording.number(row.number("value"), 5)),
                          row.number("x")
                        },
                        header.size() - 1)));
    return Stream.concat(
        table.lines(),
        Stream.of(
                "... and "
                    + (rows.size() - MOST_LINES)
                    + " more in "
                    + ResultWriter.RECOMMENDATION
                    + ".")
            .filter(any -> rows.size() > MOST_LINES));
  }

  static PageBlock days(MethodDigest winner) {
    List<ResultRow> days = winner.days.items();
    Optional<String> baseline = baseline(winner);
    boolean calls = CallSection.applies(winner);
    PageBlock section = PageBlock.section(calls ? "Service" : "Day by day");
    if (calls) {
      section.add(CallSection.hours(winner));
    }
    for (String column : calls ? List.of("on_time") : List.of("cost", "on_time")) {
      boolean cost = column.equals("cost");
      Function<String, Stream<double[]>> points =
          own ->
              IntStream.range(0, days.size())
                  .mapToObj(k -> new double[] {k, (cost ? 1 : 100) * days.get(k).number(own)});
      PageBlock chart =
          PageBlock.chart(
                  cost
                      ? "The cost of each day"
                      : calls ? "Service level by day" : "The share on time each day",
                  "day",
                  cost ? "cost" : calls ? "% answered in time" : "% on time")
              .categories(days.stream().map(row -> row.text("day")))
              .with(
                  "note",
                  days.get(0).get("block") == null
                      ? ""
                      : "Under a plan that was made without the day.");
      baseline.ifPresent(name -> chart.series(name, "dots", 4, points.apply("start_" + column)));
      section.add(
          chart.series(calls ? "this roster" : "the plan", "dots", 0, points.apply(column)));
    }
    Map<String, Function<ResultRow, @Nullable Object>> columns = new LinkedHashMap<>();
    columns.put("day", row -> row.text("day"));
    columns.put("arrivals", row -> row.number("arrivals"));
    BiConsumer<String, String> show =
        (prefix, under) -> {
          if (!calls) {
            columns.put("cost" + under, row -> Cells.rounded(row, prefix + "cost"));
          }
          columns.put("on time" + under, row -> Wording.percent(row.number(prefix + "on_time")));
        };
    show.accept("", "");
    baseline.ifPresent(name -> show.accept("start_", " under " + name));
    PageBlock table = PageBlock.table("Days", columns.keySet().toArray(String[]::new));
    days.forEach(
        row -> table.row(columns.values().stream().map(column -> column.apply(row)).toArray()));
    return section.add(PageBlock.section("Every day").with("folded", true).add(table));
  }
}
