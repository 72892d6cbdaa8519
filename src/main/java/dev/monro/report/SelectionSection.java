package dev.monro.report;

import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.util.Comparator;
import java.util.List;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.IntStream;

/**
 * The leading candidates of a selection, and when the others fell. Its size is bounded, however
 * many there are.
 */
final class SelectionSection {
  private static final int MOST_SHOWN = 20;
  private static final List<String> STATES =
      List.of("selected", "contender", "undecided", "beaten", "borderline", "infeasible", "failed");

  /**
   * Those that could be the best come first. Among the rest, a short bound counts for more than a
   * lucky mean.
   */
  private static final Comparator<ResultRow> LEADING =
      Comparator.<ResultRow>comparingInt(row -> STATES.indexOf(row.text("state")))
          .thenComparingDouble(
              row -> row.number(row.get("stage") == null ? "distance" : "distance_high"))
          .thenComparingDouble(row -> row.number("candidate"));

  private final TreeSet<ResultRow> leaders = new TreeSet<>(LEADING);
  private final TreeMap<Integer, Long> fallen = new TreeMap<>();
  private long count;

  void add(ResultRow row) {
    count++;
    if (row.get("stage") != null) {
      fallen.merge((int) row.number("stage"), 1L, Long::sum);
    }
    leaders.add(row);
    if (leaders.size() > MOST_SHOWN) {
      leaders.pollLast();
    }
  }

  boolean isEmpty() {
    return count == 0;
  }

  PageBlock draw() {
    PageBlock section = PageBlock.section("The leading candidates");
    if (isEmpty()) {
      return section;
    }
    List<ResultRow> rows =
        leaders.stream()
            .sorted(
                Comparator.<ResultRow>comparingInt(
                        row ->
                            Math.max(STATES.indexOf("beaten"), STATES.indexOf(row.text("state"))))
                    .thenComparingDouble(row -> row.number("distance")))
            .toList();
    PageBlock table =
        PageBlock.table(
                "Candidates",
                "rank",
                "candidate",
                "state",
                "observations",
                "mean",
                "distance from the best")
            .with(
                "note",
                "Distances are measured on common seeds, so they are surer than the means. With 95%"
                    + " intervals."
                    + (count > rows.size()
                        ? " The table candidates has all " + Wording.count(count, "row") + "."
                        : ""));
    IntStream.range(0, rows.size())
        .forEach(
            k -> {
              ResultRow row = rows.get(k);
              table.row(
                  k + 1,
                  Cells.point(row),
                  row.text("state"),
                  row.get("observations"),
                  Cells.rounded(row, "mean"),
                  Cells.brief(Cells.interval(row, "distance", "distance")));
            });
    PageBlock distances =
        PageBlock.chart("Distance from the best", "rank", "distance")
            .with("note", "With 95% intervals.")
            .with("legend", false)
            .categories(IntStream.rangeClosed(1, rows.size()).mapToObj(Integer::toString))
            .series(
                "distance",
                "range",
                0,
                IntStream.range(0, rows.size())
                    .mapToObj(
                        k ->
                            new double[] {
                              k,
                              rows.get(k).number("distance"),
                              rows.get(k).number("distance_low"),
                              rows.get(k).number("distance_high")
                            }));
    PageBlock survivors =
        PageBlock.chart("Candidates that could be the best", "stage", "candidates")
            .with("logY", true)
            .with("legend", false)
            .series(
                "candidates",
                "step",
                0,
                IntStream.rangeClosed(0, fallen.isEmpty() ? -1 : fallen.lastKey())
                    .mapToObj(
                        stage ->
                            new double[] {
                              stage,
                              (double)
                                  (count
                                      - fallen.headMap(stage, true).values().stream()
                                          .mapToLong(Long::longValue)
                                          .sum())
                            }));
    return section.addIfAny(distances).addIfAny(survivors).add(table);
  }
}
