package dev.monro.input;

import dev.monro.input.format.TableSource;
import dev.monro.settings.BadInputException;
import java.util.function.Consumer;

/** What a job's inputs need of Spark: large files, the catalog, a site's shipments, and keys. */
@FunctionalInterface
public interface TableEngine extends NamedTable.Opener {
  /** For a job that is planned without Spark. */
  TableEngine NONE =
      (files, wanted, encoding, notes) -> {
        throw new BadInputException(
            files.root() + " is read by Spark, and there is no session. Give a small CSV file.");
      };

  default Site site() {
    return Site.NONE;
  }

  /** Lists the keys of a job with {@code for-each}. */
  default KeySet keys(KeySet.Request request, Consumer<String> notes) {
    throw BadInputException.about("key", "needs Spark, and there is no session. Use monro run.");
  }

  /**
   * A table of the catalog.
   *
   * @param digest changes whenever its rows do
   */
  record Listed(TableSource source, String digest) {}

  /** Opens the table or view of some name, which a setting gives. */
  default Listed find(String key, String name) {
    throw BadInputException.about(
        key, "names a table of Spark's catalog, and there is no session. Give a small CSV file.");
  }
}
