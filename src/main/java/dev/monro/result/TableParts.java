package dev.monro.result;

import dev.monro.storage.Location;
import dev.monro.storage.ParquetSink;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Rows of one replication that go straight to Parquet files of their own, and not through the
 * journal. Each table has a folder, in which the files' names give their order.
 */
public final class TableParts implements RowSink, AutoCloseable {
  static final String FOLDER = "tables";
  private final Location folder;
  private final int part;
  private final List<Object> keys;
  private final Map<ResultTable, ParquetSink> sinks = new EnumMap<>(ResultTable.class);
  private final Map<ResultTable, Integer> widths = new EnumMap<>(ResultTable.class);

  /** Takes the replication's scratch folder. */
  public TableParts(Location scratch, Manifest.Line line, int replication, int part) {
    this.folder = in(scratch);
    this.part = part;
    this.keys = List.of(line.scenario(), line.method(), replication);
  }

  public static Location in(Location scratch) {
    return scratch.resolve(FOLDER);
  }

  @Override
  public void add(ResultTable table, @Nullable Object... cells) {
    @Nullable Object[] row = new Object[widths.computeIfAbsent(table, own -> own.columns().size())];
    for (int i = 0; i < keys.size() + cells.length; i++) {
      Object cell = i < keys.size() ? keys.get(i) : cells[i - keys.size()];
      row[i] = cell instanceof Double number && number.isNaN() ? null : cell;
    }
    sinks
        .computeIfAbsent(
            table,
            own ->
                new ParquetSink(
                    folder
                        .resolve(own.label())
                        .resolve(String.format(Locale.ROOT, "%06d.parquet", part)),
                    own.columns()))
        .write(row);
  }

  @Override
  public void close() {
    sinks.values().forEach(ParquetSink::close);
  }
}
