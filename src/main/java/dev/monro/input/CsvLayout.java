package dev.monro.input;

import dev.monro.settings.BadInputException;
import java.io.IOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;

/** Where a delimited file's header is, and what separates its cells. */
record CsvLayout(char delimiter, long headerLine, List<String> header) {
  /** The delimiter of a file with one column, whose commas are all inside numbers. */
  static final char NONE = '\u001f';

  private static final String DELIMITERS = ",;\t|";
  private static final int MOST_TITLE_ROWS = 50;

  /**
   * Finds the row that names the most of the wanted columns; of several, the widest, since a title
   * may repeat a name. Where no row names any, it takes the widest, so that the error can list the
   * columns that there are.
   */
  static CsvLayout of(TextFile file, Collection<String> wanted) throws IOException {
    Set<String> keys = wanted.stream().map(InputTable::fold).collect(Collectors.toSet());
    Comparator<CsvLayout> better =
        Comparator.comparingLong(
                (CsvLayout layout) ->
                    layout.header.stream()
                        .map(InputTable::fold)
                        .distinct()
                        .filter(keys::contains)
                        .count())
            .thenComparingLong(
                layout ->
                    layout.header.stream()
                        .filter(
                            name -> !name.isEmpty() && Double.isNaN(DecimalMark.POINT.parse(name)))
                        .count());
    CsvLayout best = null;
    BadInputException failure = null;
    for (char delimiter : (NONE + DELIMITERS).toCharArray()) {
      try (CsvRecords records = new CsvRecords(file, delimiter)) {
        for (int row = 0; row < MOST_TITLE_ROWS; row++) {
          String[] cells = records.next();
          if (cells == null) {
            break;
          }
          CsvLayout candidate = new CsvLayout(delimiter, records.line(), List.of(cells));
          if (best == null || better.compare(candidate, best) > 0) {
            best = candidate;
          }
        }
      } catch (BadInputException e) {
        // Quotes make sense under one delimiter only. A real mistake shows again when the rows are
        // read.
        failure = e;
      }
    }
    if (best == null) {
      throw failure != null
          ? failure
          : new BadInputException(
              file.file()
                  + ": the file is empty. It needs a header row with "
                  + String.join(", ", wanted)
                  + ", then rows of data.");
    }
    return best;
  }

  /** Returns the records below the header. */
  CsvRecords body(TextFile file) throws IOException {
    CsvRecords records = new CsvRecords(file, delimiter);
    String[] cells = records.next();
    while (cells != null && records.line() < headerLine) {
      cells = records.next();
    }
    return records;
  }
}
