package dev.monro.report;

import dev.monro.settings.Wording;
import java.io.PrintWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Rows in aligned columns, with numbers to the right. */
public final class TextTable {
  private final List<List<String>> rows = new ArrayList<>();
  private final boolean[] numeric;

  public TextTable(String... header) {
    numeric = new boolean[header.length];
    add((Object[]) header);
  }

  public void add(@Nullable Object... cells) {
    List<String> row = new ArrayList<>();
    for (int i = 0; i < cells.length; i++) {
      Object cell = cells[i];
      numeric[i] |= cell instanceof Number;
      row.add(
          cell == null
              ? "-"
              : cell instanceof Double number
                  ? Wording.number(number)
                  : Wording.printable(cell.toString()));
    }
    rows.add(row);
  }

  public void print(PrintWriter out) {
    lines().forEach(out::println);
  }

  Stream<String> lines() {
    int[] widths =
        IntStream.range(0, numeric.length)
            .map(i -> rows.stream().mapToInt(row -> row.get(i).length()).max().orElse(0))
            .toArray();
    return rows.stream()
        .map(
            row ->
                IntStream.range(0, widths.length)
                    .mapToObj(
                        i -> {
                          String padding = " ".repeat(widths[i] - row.get(i).length());
                          return numeric[i] ? padding + row.get(i) : row.get(i) + padding;
                        })
                    .collect(Collectors.joining("  "))
                    .stripTrailing());
  }
}
