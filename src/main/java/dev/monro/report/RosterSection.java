package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** A plan that was made from a history: what it saves, the roster, and how each day went. */
final class RosterSection {
  private RosterSection() {}

  static boolean applies(MethodDigest winner) {
    return winner.days.seen() > 0 && winner.recommended != null;
  }

  private static boolean hasCurrent(MethodDigest winner) {
    return winner.profile.stream()
        .anyMatch(
            row ->
                row.text("figure").equals(FigureSink.ANSWER)
                    && row.text("series").equals(FigureSink.CURRENT));
  }

  private static String start(MethodDigest winner) {
    return hasCurrent(winner) ? "today's roster" : "the starting plan";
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

  /** Returns today's roster, if the advice is to keep it. */
  static Optional<double[]> kept(MethodDigest winner) {
    return !winner.infeasible
            && hasCurrent(winner)
            && !winner.has(Finding.Kind.BROKEN_START)
            && !(requireNonNull(winner.recommended).number("improvement_low") > 0)
        ? Optional.of(shifts(winner).stream().mapToDouble(row -> row.number("x")).toArray())
        : Optional.empty();
  }

  /** Returns the answer, unless the evidence is against acting on it. */
  static String lead(MethodDigest winner, String answer) {
    String found = answer.replaceFirst("^[^:]*: ", "");
    return winner.infeasible
        ? "No plan was shown to meet the constraints. The nearest has " + found
        : kept(winner).isPresent()
            ? "No saving over today's roster was shown. Keep it"
                + (winner.constraints.isEmpty() ? "" : " if it meets the constraints")
                + ". The best found has "
                + found
            : answer;
  }

  private static String estimate(
      double mean, double low, double high, DoubleFunction<String> form) {
    return form.apply(mean) + (low < high ? Wording.interval(low, high, form) : "");
  }

  private static String money(double amount) {
    return Wording.number(amount, 5);
  }

  /** Returns the cost, the service and the saving, a sentence each. */
  static List<String> sentences(MethodDigest winner) {
    ResultRow best = requireNonNull(winner.recommended);
    ResultRow service = winner.outputs.get(1);
    double saving = best.number("improvement");
    return List.of(
        "Expect a day to cost "
            + estimate(
                best.number("score"),
                best.number("score_low"),
                best.number("score_high"),
                RosterSection::money)
            + " on average, with "
            + estimate(
                service.number("mean"),
                service.number("ci_low"),
                service.number("ci_high"),
                Wording::percent)
            + " of arrivals on time."
            + (winner.days.seen() > 1
                ? " Each of the "
                    + Wording.count(winner.days.seen(), "day")
                    + " was judged by a plan made without it."
                : ""),
        "Under "
            + start(winner)
            + " a day costs "
            + money(best.number("start_score"))
            + ", with "
            + Wording.percent(service.number("start_mean"))
            + " on time. "
            + (saving >= 0
                ? "The saving is "
                    + estimate(
                        saving,
                        best.number("improvement_low"),
                        best.number("improvement_high"),
                        RosterSection::money)
                : "The plan costs more, by "
                    + estimate(
                        -saving,
                        -best.number("improvement_high"),
                        -best.number("improvement_low"),
                        RosterSection::money))
            + " a day.");
  }

  static Stream<String> warnings(MethodDigest winner) {
    return winner
        .shownFindings()
        .filter(finding -> finding.kind() != Finding.Kind.BROKEN_START || hasCurrent(winner))
        .map(
            finding ->
                finding.kind() == Finding.Kind.BROKEN_START
                    ? finding
                        .text()
                        .replace("The start", "Today's roster")
                        .replace("its score", "its cost")
                    : finding.text());
  }

  /** Returns the whole roster in aligned columns. */
  static Stream<String> lines(MethodDigest winner) {
    List<ResultRow> rows = shifts(winner);
    List<String> header = List.of(rows.get(0).text("figure").split(" \\| ", -1));
    TextTable table = new TextTable(header.stream().skip(1).toArray(String[]::new));
    rows.forEach(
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
    return table.lines().map(line -> "  " + line);
  }

  static PageBlock days(MethodDigest winner) {
    List<ResultRow> days = winner.days.items();
    PageBlock section = PageBlock.section("Day by day");
    for (String column : List.of("cost", "on_time")) {
      PageBlock chart =
          PageBlock.chart(
                  column.equals("cost") ? "The cost of each day" : "The share on time each day",
                  "day",
                  column)
              .categories(days.stream().map(row -> row.text("day")))
              .with("note", "Under a plan that was made without the day.");
      for (boolean own : List.of(false, true)) {
        chart.series(
            own ? "the plan" : start(winner),
            "dots",
            own ? 0 : 4,
            IntStream.range(0, days.size())
                .mapToObj(
                    k -> new double[] {k, days.get(k).number((own ? "" : "start_") + column)}));
      }
      section.add(chart);
    }
    PageBlock table =
        PageBlock.table(
            "Days", "day", "arrivals", "cost", "on time", "cost under " + start(winner), "on time");
    days.forEach(
        row ->
            table.row(
                row.text("day"),
                row.number("arrivals"),
                Double.valueOf(money(row.number("cost"))),
                Wording.percent(row.number("on_time")),
                Double.valueOf(money(row.number("start_cost"))),
                Wording.percent(row.number("start_on_time"))));
    return section.add(table);
  }
}
