package dev.monro.input.format;

import com.univocity.parsers.common.TextParsingException;
import com.univocity.parsers.csv.CsvParser;
import com.univocity.parsers.csv.CsvParserSettings;
import com.univocity.parsers.csv.UnescapedQuoteHandling;
import dev.monro.settings.Wording;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import org.jspecify.annotations.Nullable;

/** The non-blank records of a delimited file, with the line on which each begins. */
public final class CsvRecords {
  private static final int MOST_COLUMNS = 20_000;
  private static final int MOST_CHARACTERS = 10_000;

  private final CsvParser parser;
  private long line;
  private long nextLine;

  /** Takes text whose lines end in line feeds, and the position of its first line. */
  CsvRecords(Reader reader, char delimiter, long firstLine) {
    CsvParserSettings settings = new CsvParserSettings();
    settings.getFormat().setDelimiter(delimiter);
    settings.getFormat().setLineSeparator("\n");
    settings.setCommentProcessingEnabled(false);
    settings.setSkipEmptyLines(false);
    settings.setNullValue("");
    settings.setEmptyValue("");
    settings.setReadInputOnSeparateThread(false);
    settings.setInputBufferSize(1 << 16);
    settings.setMaxColumns(MOST_COLUMNS);
    settings.setMaxCharsPerColumn(MOST_CHARACTERS);
    settings.setUnescapedQuoteHandling(UnescapedQuoteHandling.RAISE_ERROR);
    this.line = firstLine;
    this.nextLine = firstLine;
    this.parser = new CsvParser(settings);
    try {
      parser.beginParsing(reader);
    } catch (RuntimeException e) {
      throw explained(e);
    }
  }

  /** Returns the trimmed cells of the next record, or null after the last. */
  String @Nullable [] next() {
    while (true) {
      line = nextLine++;
      String[] cells;
      try {
        cells = parser.parseNext();
      } catch (TextParsingException e) {
        throw explained(e);
      }
      if (cells == null) {
        return null;
      }
      boolean blank = true;
      for (int i = 0; i < cells.length; i++) {
        String cell = cells[i] == null ? "" : cells[i];
        for (int at = cell.indexOf('\n'); at >= 0; at = cell.indexOf('\n', at + 1)) {
          nextLine++;
        }
        cells[i] = trim(cell);
        blank &= cells[i].isEmpty();
      }
      if (!blank) {
        return cells;
      }
    }
  }

  private RuntimeException explained(RuntimeException failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof IOException unreadable) {
        return new UncheckedIOException(unreadable);
      }
    }
    return new RowError(
        line,
        "a quotation mark is out of place or never closed, or the row has more than "
            + Wording.count(MOST_COLUMNS, "cell")
            + " or a cell more than "
            + Wording.count(MOST_CHARACTERS, "character")
            + ". Mend the row.");
  }

  long line() {
    return line;
  }

  /**
   * Trims white space, with the no-break and zero-width kinds that come from web pages and joined
   * files.
   */
  public static String trim(String text) {
    int from = 0;
    int to = text.length();
    while (from < to && isSpace(text.charAt(from))) {
      from++;
    }
    while (to > from && isSpace(text.charAt(to - 1))) {
      to--;
    }
    return text.substring(from, to);
  }

  private static boolean isSpace(char c) {
    return c <= ' ' || (c >= 0x80 && (Character.isSpaceChar(c) || c == '\u200b' || c == '\ufeff'));
  }
}
