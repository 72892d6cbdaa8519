package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.result.ResultRow;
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

  /**
   * Takes also what the answer is compared with, if anything, and a note on where the numbers come
   * from.
   */
  static void tables(
      PageBlock page, MethodDigest winner, @Nullable String baseline, String evidence) {
    int width = baseline == null ? 2 : 3;
    PageBlock outputs =
        PageBlock.table(
                "Outputs",
                Arrays.copyOf(new String[] {"output", "at the answer", "with " + baseline}, width))
            .with("note", evidence + " With 95% intervals.");
    winner.outputs.forEach(
        row ->
            outputs.row(
                Arrays.copyOf(
                    new Object[] {
                      row.text("name"),
                      Cells.brief(Cells.interval(row, "mean", "ci")),
                      Cells.brief(Cells.interval(row, "start_mean", "start_ci"))
                    },
                    width)));
    PageBlock constraints =
        PageBlock.table("Constraints", "constraint", "at the answer", "it is")
            .with("note", "A binding constraint holds the answer back. With 95% intervals.");
    winner.constraints.forEach(
        row ->
            constraints.row(
                Cells.plain(row.text("constraint")),
                Cells.brief(Cells.interval(row, "mean", "ci")),
                row.text("state")));
    page.addIfAny(outputs).addIfAny(constraints);
  }

  /** Returns what a constraint limits. */
  static String limited(ResultRow constraint) {
    return Cells.plain(constraint.text("constraint"))
        .replaceFirst("\\s*[<>=\u2264\u2265]+\\s*[-+.\\deE]+%?$", "")
        .strip();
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
                      "limit of " + limited(winners.get(0).constraints.get(k)),
                      "score")
                  .with("note", "With 95% intervals.")
                  .series(
                      "feasible", "band", 0, points.apply(true, List.of("score_low", "score_high")))
                  .series("feasible", "joined", 0, points.apply(true, List.of("score")))
                  .series("not met", "dots", 1, points.apply(false, List.of("score")));
            });
  }
}
