package dev.monro.input.format;

import dev.monro.settings.BadInputException;
import java.io.IOException;
import java.io.Reader;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.List;

/** Where a delimited file's header is, and what separates its cells. */
public record CsvLayout(char delimiter, long headerLine, List<String> header)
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
            best = new CsvLayout(delimiter, records.line(), List.of(cells));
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
}
