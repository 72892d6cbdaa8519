package dev.monro.input;

import dev.monro.input.format.CellTable;
import dev.monro.input.format.CsvFile;
import dev.monro.input.format.TableFiles;
import dev.monro.input.format.TableSource;
import dev.monro.input.format.Workbook;
import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * A table that a job names: a file or a folder, or rows that come from elsewhere. It prints as a
 * message should name it.
 */
@FunctionalInterface
public interface NamedTable {
  /** How a job names a table or view of Spark's catalog, or one that a program hands over. */
  String PREFIX = "table:";

  /** Opens the files that are too large, or too structured, for one thread. */
  @FunctionalInterface
  interface Opener {
    TableSource open(
        TableFiles files, List<String> wanted, @Nullable Charset encoding, Consumer<String> notes)
        throws IOException;
  }

  /**
   * Opens it.
   *
   * @param wanted the names by which a header below a title is found
   */
  TableSource open(List<String> wanted, TableOptions options, Opener engine, Consumer<String> notes)
      throws IOException;

  /** A file or a folder, in any format. */
  record InFiles(Location file) implements NamedTable {
    @Override
    public TableSource open(
        List<String> wanted, TableOptions options, Opener engine, Consumer<String> notes)
        throws IOException {
      TableFiles files = TableFiles.of(file);
      if (options.sheet() != null && files.format() != TableFiles.Format.WORKBOOK) {
        throw BadInputException.about(
            "sheet", "is set, but " + file + " is not a workbook. Remove it.");
      }
      return files.format() == TableFiles.Format.WORKBOOK
          ? Workbook.open(file, options.sheet(), wanted, notes)
          : files.isSmallText()
              ? new CsvFile(file, options.charset(), wanted, notes)
              : engine.open(files, wanted, options.charset(), notes);
    }

    @Override
    public String toString() {
      return file.toString();
    }
  }

  /**
   * Another table, which is copied into memory as it is opened.
   *
   * @param use gives what is then read
   */
  record Copied(NamedTable whole, UnaryOperator<CellTable> use) implements NamedTable {
    private static final long MOST_CELLS = 5_000_000;

    @Override
    public TableSource open(
        List<String> wanted, TableOptions options, Opener engine, Consumer<String> notes)
        throws IOException {
      return use.apply(CellTable.copyOf(whole.open(wanted, options, engine, notes), MOST_CELLS));
    }

    @Override
    public String toString() {
      return whole.toString();
    }
  }

  /** Rows that are not read from a file. */
  record Given(String name, TableSource source) implements NamedTable {
    @Override
    public TableSource open(
        List<String> wanted, TableOptions options, Opener engine, Consumer<String> notes) {
      return source;
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
