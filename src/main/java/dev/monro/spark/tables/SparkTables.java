package dev.monro.spark.tables;

import static java.util.Objects.requireNonNull;

import dev.monro.input.KeySet;
import dev.monro.input.NamedTable;
import dev.monro.input.Site;
import dev.monro.input.TableEngine;
import dev.monro.input.format.TableFiles;
import dev.monro.input.format.TableSource;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.spark.SessionProvider;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.jspecify.annotations.Nullable;

/**
 * Opens a table with Spark's reader for its format, or from the catalog.
 *
 * @param frames the tables that a program hands over, which hide those of the catalog
 */
public record SparkTables(SessionProvider sessions, Map<String, Dataset<Row>> frames)
    implements TableEngine {
  public SparkTables(SessionProvider sessions) {
    this(sessions, Map.of());
  }

  @Override
  public Site site() {
    return sessions.site();
  }

  @Override
  public KeySet keys(KeySet.Request request, Consumer<String> notes) {
    return new KeyTable(sessions, this, request, notes);
  }

  @Override
  public Listed find(String key, String name) {
    Dataset<Row> frame;
    try {
      frame =
          frames.containsKey(name)
              ? requireNonNull(frames.get(name))
              : sessions.session().table(name);
    } catch (Exception e) { // Scala throws its checked exceptions undeclared.
      throw BadInputException.about(
          key,
          "names the table "
              + Wording.quote(name)
              + ", which Spark's catalog cannot give: "
              + Wording.printable(String.valueOf(e.getMessage()).split("\\R|\\. ", -1)[0])
              + ". "
              + (frames.isEmpty()
                  ? "Check the name, and the catalog's settings."
                  : Wording.suggestion(name, frames.keySet())));
    }
    return FrameTable.of(sessions, NamedTable.PREFIX + name, frame);
  }

  @Override
  public TableSource open(
      TableFiles files, List<String> wanted, @Nullable Charset encoding, Consumer<String> notes)
      throws IOException {
    return switch (files.format()) {
      case TEXT -> new CsvFiles(sessions, files, wanted, encoding, notes);
      case PARQUET -> new ParquetFiles(sessions, files);
      default -> FrameTable.logged(sessions, files);
    };
  }
}
