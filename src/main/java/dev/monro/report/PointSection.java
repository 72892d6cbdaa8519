package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The points of a trade-off, and the neighbours of an answer. */
final class PointSection {
  private static final int MOST_LINES = 12;

  private PointSection() {}

  /** One point's rows. */
  private record Point(List<ResultRow> parameters, List<ResultRow> estimates) {
    String describe() {
      return Wording.some(
          parameters.stream().map(row -> row.text("name") + " = " + shown(row)).toList(), 6);
    }

    String results() {
      return Wording.some(
          estimates.stream()
              .map(row -> row.text("name") + " " + Wording.number(row.number("value"), 4))
              .toList(),
          6);
    }
  }

  private static String shown(ResultRow row) {
    return row.get("label") != null ? row.text("label") : Wording.number(row.number("value"), 4);
  }

  private static List<Point> points(MethodDigest winner, ResultTable list) {
    return winner.points.stream()
        .filter(row -> row.text("list").equals(list.label()))
        .collect(
            Collectors.groupingBy(
                row -> row.number("point"),
                TreeMap::new,
                Collectors.partitioningBy(row -> row.text("role").equals("parameter"))))
        .values()
        .stream()
        .map(rows -> new Point(requireNonNull(rows.get(true)), requireNonNull(rows.get(false))))
        .toList();
  }

  static boolean hasFront(MethodDigest winner) {
    return !points(winner, ResultTable.FRONT).isEmpty();
  }

  static String lead(MethodDigest winner) {
    List<Point> front = points(winner, ResultTable.FRONT);
    return "The trade-off between "
        + String.join(
            " and ",
            front.get(0).estimates().stream().map(row -> Wording.quote(row.text("name"))).toList())
        + " has "
        + Wording.count(front.size(), "point")
        + ", judged on fresh seeds. "
        + ResultWriter.RECOMMENDATION
        + " lists them with their intervals.";
  }

  /** Returns some of a front's points, or the neighbours, a line each. */
  static Stream<String> lines(MethodDigest winner) {
    List<Point> front = points(winner, ResultTable.FRONT);
    int shown = Math.min(MOST_LINES, front.size());
    List<Point> near = points(winner, ResultTable.NEIGHBOURS);
    return Stream.concat(
        IntStream.range(0, shown)
            .mapToObj(k -> front.get(k * (front.size() - 1) / Math.max(1, shown - 1)))
            .map(point -> "  " + point.results() + ", at " + point.describe()),
        near.stream()
            .limit(near.size() > MOST_LINES ? 0 : MOST_LINES)
            .map(point -> "With " + change(point, winner) + " instead: " + point.results() + "."));
  }

  private static String change(Point point, MethodDigest winner) {
    return IntStream.range(0, Math.min(point.parameters().size(), winner.parameters.size()))
        .filter(
            i ->
                point.parameters().get(i).number("value")
                    != winner.parameters.get(i).number("value"))
        .mapToObj(
            i -> point.parameters().get(i).text("name") + " = " + shown(point.parameters().get(i)))
        .findFirst()
        .orElse("");
  }

  static void draw(PageBlock page, MethodDigest winner) {
    List<Point> front = points(winner, ResultTable.FRONT);
    for (int k = 1; !front.isEmpty() && k < front.get(0).estimates().size(); k++) {
      int other = k;
      List<ResultRow> names = front.get(0).estimates();
      Function<List<String>, Stream<double[]>> series =
          columns ->
              front.stream()
                  .map(
                      point ->
                          DoubleStream.concat(
                                  DoubleStream.of(point.estimates().get(0).number("value")),
                                  columns.stream()
                                      .mapToDouble(point.estimates().get(other)::number))
                              .toArray());
      page.add(
          PageBlock.chart("The trade-off", names.get(0).text("name"), names.get(k).text("name"))
              .with("note", "With 95% intervals.")
              .series("front", "range", 0, series.apply(List.of("value", "ci_low", "ci_high"))));
    }
    table(
        page,
        "Points of the trade-off",
        front,
        Point::describe,
        "Means and 95% intervals on fresh seeds. Two points that the seeds could not tell apart are"
            + " both kept.");
    table(
        page,
        "One more or one fewer",
        points(winner, ResultTable.NEIGHBOURS),
        point -> change(point, winner),
        "With all else as in the answer. Means and 95% intervals, from a few of the same fresh"
            + " seeds.");
  }

  private static void table(
      PageBlock page, String title, List<Point> points, Function<Point, String> name, String note) {
    if (!points.isEmpty()) {
      PageBlock table =
          PageBlock.table(
                  title,
                  Stream.concat(
                          Stream.of("with"),
                          points.get(0).estimates().stream().map(row -> row.text("name")))
                      .toArray(String[]::new))
              .with("note", note);
      points.forEach(
          point ->
              table.row(
                  Stream.concat(
                          Stream.of(name.apply(point)),
                          point.estimates().stream().map(PointSection::estimate))
                      .toArray()));
      page.add(table);
    }
  }

  private static String estimate(ResultRow row) {
    return shown(row)
        + (row.number("ci_low") < row.number("ci_high")
            ? " ("
                + Wording.number(row.number("ci_low"), 3)
                + " to "
                + Wording.number(row.number("ci_high"), 3)
                + ")"
            : "");
  }
}
