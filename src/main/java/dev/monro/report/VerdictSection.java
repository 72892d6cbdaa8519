package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.method.Finding;
import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.util.Arrays;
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

  /** Returns the score and the improvement with their intervals, for a search under a budget. */
  static String sentences(MethodDigest winner, ResultRow best) {
    String score =
        "Its score is "
            + Cells.estimate(best, "score")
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
        + (best.number("improvement_high") - best.number("improvement_low")
                <= 1e-9 * Math.abs(best.number("improvement"))
            ? Wording.number(best.number("improvement"), 5) + ", with no noise in the difference."
            : Cells.estimate(best, "improvement") + ".");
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
                            + Cells.interval(row, "ci")
                            + ", from the fresh seeds alone)."
                            + (winner.infeasible || winner.has(Finding.Kind.UNPROVEN)
                                ? ""
                                : " By the search's many more observations it holds, with the"
                                    + " confidence asked for.")
                        : "."));
  }

  /**
   * Takes also what the answer is compared with, if anything, and a note on where the numbers come
   * from.
   */
  static void tables(
      PageBlock page, MethodDigest winner, @Nullable String baseline, String evidence) {
    int width = baseline == null ? 3 : 5;
    PageBlock outputs =
        PageBlock.table(
                "Outputs",
                Arrays.copyOf(
                    new String[] {
                      "output", "at the answer", "95% interval", "at " + baseline, "95% interval"
                    },
                    width))
            .with("note", evidence);
    winner.outputs.forEach(
        row ->
            outputs.row(
                Arrays.copyOf(
                    new Object[] {
                      row.text("name"),
                      Cells.rounded(row, "mean"),
                      spread(row, "ci"),
                      Cells.rounded(row, "start_mean"),
                      spread(row, "start_ci")
                    },
                    width)));
    PageBlock constraints =
        PageBlock.table("Constraints", "constraint", "at the answer", "95% interval", "it is")
            .with("note", "A binding constraint holds the answer back.");
    winner.constraints.forEach(
        row ->
            constraints.row(
                row.text("constraint"),
                Cells.rounded(row, "mean"),
                spread(row, "ci"),
                row.text("state")));
    page.addIfAny(outputs).addIfAny(constraints);
  }

  private static @Nullable String spread(ResultRow row, String name) {
    return row.number(name + "_low") < row.number(name + "_high")
        ? Cells.interval(row, name)
        : null;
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
