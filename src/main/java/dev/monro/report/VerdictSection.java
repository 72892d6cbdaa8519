package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.util.Comparator;
import java.util.List;
import java.util.function.BiFunction;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** How the answer stands beside the start, and to its constraints. */
final class VerdictSection {
  private VerdictSection() {}

  static String interval(ResultRow row, String low, String high) {
    return Wording.number(row.number(low), 5) + " to " + Wording.number(row.number(high), 5);
  }

  /** Returns the interval of a column, to follow its value in a sentence. */
  static String bracket(ResultRow row, String column) {
    return Wording.interval(
        row.number(column + "_low"), row.number(column + "_high"), end -> Wording.number(end, 5));
  }

  /** Returns the score and the improvement with their intervals, for a search under a budget. */
  static String sentences(MethodDigest winner, ResultRow best) {
    boolean exact =
        best.number("score_se") == 0 && best.number("score_low") == best.number("score_high");
    String score =
        "Its score is "
            + Wording.number(best.number("score"), 5)
            + (best.get("score_low") == null || exact ? "" : bracket(best, "score"))
            + ". The score is the "
            + winner.line.score()
            + "; "
            + (winner.sign() > 0 ? "lower" : "higher")
            + " is better.";
    if (best.get("improvement_low") == null
        || (best.number("improvement_low") == 0 && best.number("improvement_high") == 0)) {
      return score;
    }
    return score
        + " On the same fresh seeds the start scores "
        + Wording.number(best.number("start_score"), 5)
        + ", and the improvement is "
        + Wording.number(best.number("improvement"), 5)
        + (best.number("improvement_high") - best.number("improvement_low")
                <= 1e-9 * Math.abs(best.number("improvement"))
            ? ", with no noise in the difference."
            : bracket(best, "improvement") + ".");
  }

  /** Returns a line for each constraint on which the answer rests. */
  static Stream<String> constraints(MethodDigest winner) {
    return winner.constraints.stream()
        .filter(
            row ->
                row.text("constraint").matches("(?s).*[<>\u2264\u2265].*")
                    || row.number("ci_low") < row.number("ci_high"))
        .limit(20)
        .map(
            row ->
                Wording.quote(row.text("constraint"))
                    + " is "
                    + row.text("state")
                    + ", at "
                    + Wording.number(row.number("mean"), 5)
                    + (row.number("ci_low") < row.number("ci_high")
                        ? " (95% interval "
                            + interval(row, "ci_low", "ci_high")
                            + ", from the fresh seeds alone)."
                            + (winner.infeasible
                                ? ""
                                : " By the search's many more observations it holds, with the"
                                    + " confidence asked for.")
                        : "."));
  }

  static void tables(PageBlock page, MethodDigest winner, String evidence) {
    PageBlock outputs =
        PageBlock.table(
                "Outputs",
                "output",
                "at the answer",
                "95% interval",
                "at the start",
                "95% interval")
            .with("note", evidence);
    winner.outputs.forEach(
        row ->
            outputs.row(
                row.text("name"),
                rounded(row, "mean"),
                row.get("ci_low") == null ? null : interval(row, "ci_low", "ci_high"),
                rounded(row, "start_mean"),
                row.get("start_ci_low") == null
                    ? null
                    : interval(row, "start_ci_low", "start_ci_high")));
    PageBlock constraints =
        PageBlock.table("Constraints", "constraint", "at the answer", "95% interval", "it is")
            .with("note", "A binding constraint holds the answer back.");
    winner.constraints.forEach(
        row ->
            constraints.row(
                row.text("constraint"),
                rounded(row, "mean"),
                row.number("ci_low") < row.number("ci_high")
                    ? interval(row, "ci_low", "ci_high")
                    : null,
                row.text("state")));
    page.addIfAny(outputs).addIfAny(constraints);
  }

  static @Nullable Double rounded(ResultRow row, String column) {
    return row.get(column) == null ? null : Double.valueOf(Wording.number(row.number(column), 5));
  }

  /**
   * Returns a chart of the score against the limit of each constraint whose limit a sweep moves.
   */
  static Stream<PageBlock> tradeOffs(List<MethodDigest> winners) {
    int count = winners.stream().mapToInt(winner -> winner.constraints.size()).min().orElse(0);
    return IntStream.range(0, count)
        .filter(
            k ->
                winners.stream()
                        .map(winner -> winner.constraints.get(k).number("limit"))
                        .distinct()
                        .count()
                    > 1)
        .mapToObj(
            k -> {
              List<MethodDigest> sorted =
                  winners.stream()
                      .filter(winner -> winner.recommended != null)
                      .sorted(
                          Comparator.comparingDouble(
                              winner -> winner.constraints.get(k).number("limit")))
                      .toList();
              BiFunction<Boolean, List<String>, Stream<double[]>> points =
                  (feasible, columns) ->
                      sorted.stream()
                          .filter(winner -> winner.infeasible != feasible)
                          .map(
                              winner ->
                                  DoubleStream.concat(
                                          DoubleStream.of(
                                              winner.constraints.get(k).number("limit")),
                                          columns.stream()
                                              .mapToDouble(
                                                  requireNonNull(winner.recommended)::number))
                                      .toArray());
              return PageBlock.chart(
                      "What the constraint costs",
                      "limit of "
                          + winners
                              .get(0)
                              .constraints
                              .get(k)
                              .text("constraint")
                              .replaceFirst("\\s*[<>=]+\\s*[-+.\\deE]+$", ""),
                      "score")
                  .with("note", "With 95% intervals.")
                  .series(
                      "feasible", "band", 0, points.apply(true, List.of("score_low", "score_high")))
                  .series("feasible", "joined", 0, points.apply(true, List.of("score")))
                  .series("not met", "dots", 1, points.apply(false, List.of("score")));
            });
  }
}
