package dev.monro.input.format;

import dev.monro.settings.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;

/**
 * Where a delimited file's header is, and what separates its cells.
 *
 * @param headed whether it has a header; if not, {@code headerLine} is the line of its first row
 */
public record CsvLayout(char delimiter, long headerLine, List<String> header, boolean headed)
    implements Serializable {
  /** The delimiter of a file with one column, whose commas are all inside numbers. */
  private static final char NONE = '\u001f';

  private static final String DELIMITERS = ",;\t|";

  public static CsvLayout of(TextFile file, Collection<String> wanted) throws IOException {
    HeaderChoice choice = new HeaderChoice(wanted);
    CsvLayout best = null;
    RowError failure = null;
    for (char delimiter : (NONE + DELIMITERS).toCharArray()) {
      try (Reader text = file.open()) {
        CsvRecords records = new CsvRecords(text, delimiter, 1);
        for (int row = 0; row < HeaderChoice.MOST_TITLE_ROWS; row++) {
          String[] cells = records.next();
          if (cells == null) {
            break;
          }
          if (best == null || choice.prefers(List.of(cells), best.header())) {
            best = new CsvLayout(delimiter, records.line(), List.of(cells), true);
          }
        }
      } catch (RowError e) {
        // Quotes make sense under one delimiter only. A real mistake shows again when the rows are
        // read.
        failure = e;
      } catch (UncheckedIOException e) {
        throw file.explained(e.getCause());
      }
    }
    if (best == null) {
      throw new BadInputException(
          file.file()
              + (failure != null
                  ? ":1: " + failure.getMessage()
                  : ": the file is empty. It needs a header row"
                      + (wanted.isEmpty() || wanted.size() > 8
                          ? ""
                          : " with " + String.join(", ", wanted))
                      + ", then rows of data."));
    }
    return best;
  }

  /** Returns the layout if the rows begin with the first that has a cell of some kind. */
  public CsvLayout withoutHeader(TextFile file, Predicate<String> kind) throws IOException {
    CsvLayout best = this;
    int most = 0;
    for (char own : (NONE + DELIMITERS).toCharArray()) {
      try (Reader text = file.open()) {
        CsvRecords records = new CsvRecords(text, own, 1);
        long first = 0;
        int width = 0;
        for (int row = 0; row < HeaderChoice.MOST_TITLE_ROWS; row++) {
          String[] cells = records.next();
          if (cells != null && Arrays.stream(cells).anyMatch(kind)) {
            first = first == 0 ? records.line() : first;
            width = Math.max(width, cells.length);
          }
        }
        // A comma may be a decimal mark, so a later delimiter wins a tie.
        if (width > most || (width == most && width > 1)) {
          most = width;
          best = new CsvLayout(own, first, TableSource.numbered(width), false);
        }
      } catch (RowError e) {
        // Quotes make sense under one delimiter only.
      }
    }
    return best;
  }
}
