package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The points of a trade-off, and the neighbours of an answer. */
final class PointSection {
  private static final int MOST_LINES = 12;
  private static final int MOST_NAMED = 6;

  private PointSection() {}

  /** One point's rows. */
  private record Point(List<ResultRow> parameters, List<ResultRow> estimates) {
    String describe() {
      return Wording.some(
          parameters.stream().map(row -> row.text("name") + " = " + Cells.parameter(row)).toList(),
          MOST_NAMED);
    }

    String results() {
      return Wording.some(
          estimates.stream()
              .map(row -> name(row) + " " + Cells.like(row.number("value"), interval(row)))
              .toList(),
          MOST_NAMED);
    }

    Optional<Interval> of(String output) {
      return estimates.stream()
          .filter(row -> name(row).equals(output))
          .findFirst()
          .map(PointSection::interval);
    }

    /** Returns the parameter in which it differs from the answer. */
    ResultRow changed(MethodDigest winner) {
      return parameters.get(
          IntStream.range(0, Math.min(parameters.size(), winner.parameters.size()))
              .filter(
                  i ->
                      parameters.get(i).number("value") != winner.parameters.get(i).number("value"))
              .findFirst()
              .orElse(parameters.size() - 1));
    }

    String change(MethodDigest winner) {
      return changed(winner).text("name") + " = " + Cells.parameter(changed(winner));
    }
  }

  private static String name(ResultRow estimate) {
    return Cells.plain(estimate.text("name"));
  }

  private static Interval interval(ResultRow estimate) {
    return Cells.interval(estimate, "value", "ci");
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

  static Advice advice(MethodDigest winner) {
    List<Point> front = points(winner, ResultTable.FRONT);
    List<String> names = front.get(0).estimates().stream().map(PointSection::name).toList();
    return new Advice(
            "The trade-off between " + Wording.and(names),
            front.size() == 1
                ? "One point is the best found in "
                    + Wording.and(names)
                    + " alike: "
                    + front.get(0).describe()
                    + "."
                : "Choose among "
                    + Wording.count(front.size(), "point")
                    + ". None of them was shown to beat another in "
                    + (names.size() == 2 ? "both " : "all of ")
                    + Wording.and(names)
                    + ".")
        .add(
            Advice.Part.LISTING,
            ThinnedSequence.of(front, MOST_LINES).stream()
                .map(point -> point.results() + ", at " + point.describe()))
        .add(
            Advice.Part.GAIN,
            Stream.of(0, front.size() - 1)
                .distinct()
                .map(
                    k ->
                        (front.size() == 1 ? "It has " : k == 0 ? "One end has " : "The other has ")
                            + front.get(k).results()
                            + ", at "
                            + front.get(k).describe()
                            + "."))
        .add(
            Advice.Part.CERTAINTY,
            "All were judged on the same fresh seeds, so their differences are often surer than"
                + " their own intervals, which are in "
                + ResultWriter.RECOMMENDATION
                + ". A search does not prove that no better point exists.")
        .add(
            Advice.Part.WARNING, winner.shownFindings().map(finding -> Cells.plain(finding.text())))
        .add(
            Advice.Part.NEXT,
            "Once you know how much "
                + names.get(names.size() - 1)
                + " you can accept, make that a constraint and "
                + names.get(0)
                + " the objective. The whole budget then goes to one answer.");
  }

  /** Returns a sentence for each neighbour, if they are few. */
  static Stream<String> neighbours(MethodDigest winner) {
    List<Point> near = points(winner, ResultTable.NEIGHBOURS);
    return near.stream()
        .limit(near.size() > MOST_LINES ? 0 : MOST_LINES)
        .map(
            point ->
                "With "
                    + point.change(winner)
                    + " instead: "
                    + point.results()
                    + "."
                    + doubts(point, winner));
  }

  /**
   * Says which limits on outputs a neighbour crosses, or comes too near to and visibly nearer than
   * the answer.
   */
  private static String doubts(Point point, MethodDigest winner) {
    return winner.constraints.stream()
        .flatMap(
            row ->
                point.of(VerdictSection.limited(row)).stream()
                    .map(
                        own -> {
                          boolean upper = row.text("constraint").matches("(?s).*[<\u2264].*");
                          double limit = row.number("limit");
                          boolean worse =
                              (own.mean() - row.number("mean")) * (upper ? 1 : -1)
                                  > (own.high() - own.low()) / 100;
                          String verb =
                              (upper ? own.low() > limit : own.high() < limit)
                                  ? "breaks "
                                  : worse && (upper ? own.high() > limit : own.low() < limit)
                                      ? "may break "
                                      : "";
                          return verb.isEmpty()
                              ? ""
                              : " That "
                                  + verb
                                  + Wording.quote(Cells.plain(row.text("constraint")))
                                  + ".";
                        }))
        .collect(Collectors.joining());
  }

  static void draw(PageBlock page, MethodDigest winner) {
    List<Point> front = points(winner, ResultTable.FRONT);
    for (int k = 1; !front.isEmpty() && k < front.get(0).estimates().size(); k++) {
      int other = k;
      List<ResultRow> names = front.get(0).estimates();
      page.add(
          PageBlock.chart("The trade-off", name(names.get(0)), name(names.get(k)))
              .with("note", "With 95% intervals.")
              .with("legend", false)
              .series(
                  "front",
                  "range",
                  0,
                  front.stream()
                      .map(
                          point ->
                              at(
                                  point.estimates().get(0).number("value"),
                                  interval(point.estimates().get(other))))));
    }
    table(
        page,
        "Points of the trade-off",
        front,
        Point::describe,
        "Means and 95% intervals on fresh seeds. Two points that the seeds could not tell apart are"
            + " both kept.");
    List<Point> near = points(winner, ResultTable.NEIGHBOURS);
    winner.constraints.stream()
        .flatMap(constraint -> limits(winner, constraint, near))
        .limit(4)
        .forEach(page::add);
    table(
        page,
        "One more or one fewer",
        near,
        point -> point.change(winner),
        "With all else as in the answer. Means and 95% intervals, from a few of the same fresh"
            + " seeds.");
  }

  private static double[] at(double x, Interval y) {
    return new double[] {x, y.mean(), y.low(), y.high()};
  }

  /**
   * Returns a chart of a constraint on an output, against each count of which one more or fewer
   * might cross its limit.
   */
  private static Stream<PageBlock> limits(
      MethodDigest winner, ResultRow constraint, List<Point> near) {
    String output = VerdictSection.limited(constraint);
    Interval own = Cells.interval(constraint, "mean", "ci");
    double limit = constraint.number("limit");
    return winner.parameters.stream()
        .flatMap(
            parameter -> {
              SortedMap<Double, Interval> line =
                  new TreeMap<>(Map.of(parameter.number("value"), own));
              near.stream()
                  .filter(
                      point -> point.changed(winner).text("name").equals(parameter.text("name")))
                  .forEach(
                      point ->
                          point
                              .of(output)
                              .ifPresent(
                                  found -> line.put(point.changed(winner).number("value"), found)));
              List<Interval> found = List.copyOf(line.values());
              return found.size() < 2
                      || found.stream().allMatch(any -> any.high() < limit)
                      || found.stream().allMatch(any -> any.low() > limit)
                  ? Stream.empty()
                  : Stream.of(
                      PageBlock.chart(
                              "The limit on " + output + ", against " + parameter.text("name"),
                              parameter.text("name"),
                              output)
                          .with("note", "With all else as in the answer, and 95% intervals.")
                          .categories(
                              line.keySet().stream()
                                  .map(
                                      value ->
                                          Wording.number(value, 4)
                                              + (value == parameter.number("value")
                                                  ? " (the answer)"
                                                  : "")))
                          .series(
                              "the limit",
                              "dashed",
                              1,
                              IntStream.range(0, found.size())
                                  .mapToObj(k -> new double[] {k, limit}))
                          .series(
                              output,
                              "range",
                              0,
                              IntStream.range(0, found.size()).mapToObj(k -> at(k, found.get(k)))));
            });
  }

  private static void table(
      PageBlock page, String title, List<Point> points, Function<Point, String> name, String note) {
    if (!points.isEmpty()) {
      PageBlock table =
          PageBlock.table(
                  title,
                  Stream.concat(
                          Stream.of("with"),
                          points.get(0).estimates().stream().map(PointSection::name))
                      .toArray(String[]::new))
              .with("note", note);
      points.forEach(
          point ->
              table.row(
                  Stream.concat(
                          Stream.of(name.apply(point)),
                          point.estimates().stream().map(row -> Cells.brief(interval(row))))
                      .toArray()));
      page.add(table);
    }
  }
}
