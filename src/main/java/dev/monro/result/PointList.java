package dev.monro.result;

import dev.monro.storage.Column;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A list of {@link ResultTable#POINTS} with a row for each point: a column for each parameter, and
 * for each estimate its value, {@code _low} and {@code _high}.
 */
public final class PointList {
  private final List<Column> columns;

  /** The position of each role, name and suffix. */
  private final Map<List<String>, Integer> positions = new HashMap<>();

  private final Map<List<@Nullable Object>, Map<Integer, @Nullable Object>> points =
      new LinkedHashMap<>();

  public PointList(ResultTable list, List<ResultRow> rows) {
    columns = new ArrayList<>(list.columns());
    for (ResultRow row : rows) {
      if (row.text("list").equals(list.label())) {
        Map<Integer, @Nullable Object> cells =
            points.computeIfAbsent(
                Arrays.asList(
                    row.get("scenario"),
                    row.get("method"),
                    row.get("replication"),
                    row.get("point")),
                fresh -> new HashMap<>());
        cells.put(position(row, ""), row.get(row.get("label") == null ? "value" : "label"));
        if (!row.text("role").equals("parameter")) {
          cells.put(position(row, "_low"), row.get("ci_low"));
          cells.put(position(row, "_high"), row.get("ci_high"));
        }
      }
    }
  }

  /**
   * An estimate that is a parameter itself shares its column. Any other name that is taken gains an
   * underscore; SQL does not tell cases apart.
   */
  private int position(ResultRow row, String suffix) {
    Integer same = positions.get(List.of("parameter", row.text("name"), suffix));
    if (same != null
        && columns.get(same).type() == Column.Type.DOUBLE
        && row.get("label") == null
        && row.number("ci_low") == row.number("ci_high")) {
      return same;
    }
    return positions.computeIfAbsent(
        List.of(
            row.text("role"),
            row.text("name"),
            suffix + (row.get("label") == null ? "" : " label")),
        fresh -> {
          String name =
              Stream.iterate(row.text("name") + suffix, taken -> taken + "_")
                  .filter(
                      own ->
                          columns.stream().noneMatch(other -> other.name().equalsIgnoreCase(own)))
                  .findFirst()
                  .orElseThrow();
          columns.add(
              new Column(name, row.get("label") == null ? Column.Type.DOUBLE : Column.Type.TEXT));
          return columns.size() - 1;
        });
  }

  public List<Column> columns() {
    return columns;
  }

  public Stream<@Nullable Object[]> rows() {
    return points.entrySet().stream()
        .map(
            point ->
                IntStream.range(0, columns.size())
                    .mapToObj(
                        i ->
                            i < point.getKey().size()
                                ? point.getKey().get(i)
                                : point.getValue().get(i))
                    .toArray());
  }
}
