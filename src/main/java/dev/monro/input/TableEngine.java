package dev.monro.input;

import dev.monro.input.format.TableFiles;
import dev.monro.input.format.TableSource;
import dev.monro.settings.BadInputException;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Reads the tables that are too large, or too structured, for one thread: Spark does. */
@FunctionalInterface
public interface TableEngine {
  /** For a job that is planned without Spark. */
  TableEngine NONE =
      (files, wanted, encoding, notes) -> {
        throw new BadInputException(
            files.root() + " is read by Spark, and there is no session. Give a small CSV file.");
      };

  /**
   * Opens a table.
   *
   * @param wanted the names by which a header below a title is found
   */
  TableSource open(
      TableFiles files, List<String> wanted, @Nullable Charset encoding, Consumer<String> notes)
      throws IOException;

  /** A table of the catalog. @param digest changes whenever its rows do */
  record Listed(TableSource source, String digest) {}

  /** Opens the table or view of some name, which a setting gives. */
  default Listed find(String key, String name) {
    throw BadInputException.about(
        key, "names a table of Spark's catalog, and there is no session. Give a small CSV file.");
  }
}
