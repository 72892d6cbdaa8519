package dev.monro.input;

import dev.monro.input.format.CsvFile;
import dev.monro.input.format.TableFiles;
import dev.monro.input.format.TableSource;
import dev.monro.input.format.Workbook;
import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;

/**
 * A table that a job names: a file or a folder, or rows that come from elsewhere. It prints as a
 * message should name it.
 */
@FunctionalInterface
public interface NamedTable {
  /** How a job names a table or view of Spark's catalog, or one that a program hands over. */
  String PREFIX = "table:";

  /** Opens it. @param wanted the names by which a header below a title is found */
  TableSource open(
      List<String> wanted, TableOptions options, TableEngine engine, Consumer<String> notes)
      throws IOException;

  /** A file or a folder, in any format. */
  record InFiles(Location file) implements NamedTable {
    @Override
    public TableSource open(
        List<String> wanted, TableOptions options, TableEngine engine, Consumer<String> notes)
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

  /** Rows that are not read from a file. */
  record Given(String name, TableSource source) implements NamedTable {
    @Override
    public TableSource open(
        List<String> wanted, TableOptions options, TableEngine engine, Consumer<String> notes) {
      return source;
    }

    @Override
    public String toString() {
      return name;
    }
  }
}
