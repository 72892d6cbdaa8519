package dev.monro.input;

import dev.monro.input.format.DecimalMark;
import dev.monro.input.format.TableSource;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.List;
import java.util.function.IntPredicate;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The first rows of a table, from which its form is told. */
public record TablePreview(List<String> header, List<List<String>> rows) {
  private static final int ROWS = 200;

  public static TablePreview of(InputTable table) {
    int width = table.header().size();
    return new TablePreview(
        table.header(),
        table
            .scan(
                row -> {
                  List<List<String>> own = new ArrayList<>();
                  while (own.size() < ROWS && row.next()) {
                    own.add(IntStream.range(0, width).mapToObj(row::text).toList());
                  }
                  return own;
                })
            .stream()
            .flatMap(List::stream)
            .limit(ROWS)
            .toList());
  }

  public Stream<String> cells(int column) {
    return rows.stream().map(row -> row.get(column)).filter(cell -> !cell.isEmpty());
  }

  /**
   * Returns whether most of a column's cells are of a kind, so that one bad cell is later named and
   * does not hide the form.
   */
  public boolean mostly(int column, Predicate<String> kind) {
    return 2 * cells(column).filter(kind).count() > cells(column).count();
  }

  public boolean isNumeric(int column) {
    return mostly(
        column,
        cell ->
            !Double.isNaN(DecimalMark.POINT.parse(cell))
                || !Double.isNaN(DecimalMark.COMMA.parse(cell)));
  }

  /** Returns whether a column's folded name matches a pattern. */
  public boolean isNamed(int column, String pattern) {
    return TableSource.fold(header.get(column)).matches(pattern);
  }

  public List<Integer> columns(IntPredicate test) {
    return IntStream.range(0, header.size()).filter(test).boxed().toList();
  }

  public String names(List<Integer> columns) {
    return Wording.some(columns.stream().map(header::get).map(Wording::quote).toList(), 5);
  }
}
