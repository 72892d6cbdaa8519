package dev.monro.spark;

import static java.util.Objects.requireNonNull;

import dev.monro.result.ResultTable;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A row of a table over replications; {@code order} sorts the rows of one method. */
record AggregateRow(
    String scenario, String method, ResultTable table, long order, List<@Nullable Object> cells)
    implements Serializable {
  int placeIn(Map<List<String>, Integer> places) {
    return requireNonNull(places.get(List.of(scenario, method)));
  }

  @Nullable Object[] row() {
    return Stream.concat(
            Stream.of(scenario, method),
            cells.stream()
                .map(cell -> cell instanceof Double number && number.isNaN() ? null : cell))
        .toArray();
  }
}
