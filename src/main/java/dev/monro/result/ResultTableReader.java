package dev.monro.result;

import dev.monro.settings.BadInputException;
import dev.monro.storage.Column;
import dev.monro.storage.Location;
import dev.monro.storage.ParquetSource;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Iterator;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads a stored table in order. A column that the files lack, being older than it, is null. */
final class ResultTableReader implements AutoCloseable {
  private final Location folder;
  private final Iterator<Location> files;
  private final boolean open;
  private List<String> names;
  private @Nullable ParquetSource source;
  private int[] positions = new int[0];
  private @Nullable ResultRow peeked;

  ResultTableReader(Location folder, ResultTable table) {
    this.folder = folder;
    this.open = table.scope().isOpen();
    this.files = folder.dataFiles().iterator();
    this.names = table.columns().stream().map(Column::name).toList();
  }

  /** Hands over rows until the action returns false. */
  static void forEach(Location folder, ResultTable table, Predicate<ResultRow> action) {
    try (ResultTableReader cursor = new ResultTableReader(folder, table)) {
      ResultRow row = cursor.next();
      while (row != null && action.test(row)) {
        row = cursor.next();
      }
    }
  }

  @Nullable ResultRow next() {
    ResultRow row = peeked;
    peeked = null;
    try {
      return row != null ? row : read();
    } catch (IOException | RuntimeException e) {
      throw new BadInputException(
          folder
              + " cannot be read as Parquet. Restore it, or run the job again with --overwrite.");
    }
  }

  /** Returns the next row if it belongs to the line, and otherwise keeps it. */
  @Nullable ResultRow nextOf(Manifest.Line line) {
    ResultRow row = next();
    if (row != null && row.belongsTo(line)) {
      return row;
    }
    peeked = row;
    return null;
  }

  private @Nullable ResultRow read() throws IOException {
    while (true) {
      @Nullable Object[] stored = source == null ? null : source.next();
      if (stored != null) {
        @Nullable Object[] cells = new Object[positions.length];
        for (int i = 0; i < cells.length; i++) {
          cells[i] = positions[i] < 0 ? null : stored[positions[i]];
        }
        return new ResultRow(names, cells);
      }
      close();
      if (!files.hasNext()) {
        return null;
      }
      source = new ParquetSource(files.next());
      names = open ? source.names() : names;
      positions = names.stream().mapToInt(source.names()::indexOf).toArray();
    }
  }

  @Override
  public void close() {
    try {
      if (source != null) {
        source.close();
      }
      source = null;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
