package dev.monro.result;

import dev.monro.storage.Column;
import dev.monro.storage.TableSink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The tables of a result that is being made. */
public interface Tables {
  void forEach(ResultTable table, Consumer<ResultRow> action);

  /** Begins a table anew. */
  TableSink sink(ResultTable table);

  /** Those of a result that is never stored, which spares a short search the loading of Parquet. */
  final class Held implements Tables {
    private final Map<ResultTable, List<ResultRow>> rows = new EnumMap<>(ResultTable.class);
    private final Map<ResultTable, List<String>> names = new EnumMap<>(ResultTable.class);

    public void add(ResultTable table, @Nullable Object[] cells) {
      List<String> own =
          names.computeIfAbsent(
              table, fresh -> table.columns().stream().map(Column::name).toList());
      rows.computeIfAbsent(table, fresh -> new ArrayList<>())
          .add(new ResultRow(own, Arrays.copyOf(cells, own.size())));
    }

    @Override
    public void forEach(ResultTable table, Consumer<ResultRow> action) {
      rows.getOrDefault(table, List.of()).forEach(action);
    }

    @Override
    public TableSink sink(ResultTable table) {
      rows.remove(table);
      return cells -> add(table, cells);
    }
  }
}
