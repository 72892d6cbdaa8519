package dev.monro.spark.tables;

import dev.monro.input.TableEngine;
import dev.monro.input.format.TableFiles;
import dev.monro.input.format.TableSource;
import dev.monro.spark.SessionProvider;
import java.io.IOException;
import java.nio.charset.Charset;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Opens a table with Spark's reader for its format. */
public record SparkTables(SessionProvider sessions) implements TableEngine {
  @Override
  public TableSource open(
      TableFiles files, List<String> wanted, @Nullable Charset encoding, Consumer<String> notes)
      throws IOException {
    return switch (files.format()) {
      case TEXT -> new CsvFiles(sessions, files, wanted, encoding, notes);
      case PARQUET -> new ParquetFiles(sessions, files);
      default -> new LoggedTable(sessions, files);
    };
  }
}
