package dev.monro.input.format;

import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Tells a table's header from the titles above it. */
final class HeaderChoice {
  static final int MOST_TITLE_ROWS = 50;

  private final Set<String> wanted;

  HeaderChoice(Collection<String> wanted) {
    this.wanted = wanted.stream().map(TableSource::fold).collect(Collectors.toSet());
  }

  /** Returns how many of the wanted columns a row names. */
  long matches(List<String> row) {
    return row.stream().map(TableSource::fold).distinct().filter(wanted::contains).count();
  }

  /**
   * Prefers the row that names more of the wanted columns; of equals the wider, since a title may
   * repeat a name. Where no row names any, the error can then list the columns that there are.
   */
  boolean prefers(List<String> row, List<String> other) {
    return Comparator.comparingLong(this::matches)
            .thenComparingLong(HeaderChoice::names)
            .compare(row, other)
        > 0;
  }

  private static long names(List<String> row) {
    return row.stream()
        .filter(name -> !name.isEmpty() && Double.isNaN(DecimalMark.POINT.parse(name)))
        .count();
  }
}
