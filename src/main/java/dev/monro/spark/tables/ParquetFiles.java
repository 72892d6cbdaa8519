package dev.monro.spark.tables;

import dev.monro.input.format.Partitions;
import dev.monro.input.format.TableFiles;
import dev.monro.settings.BadInputException;
import dev.monro.spark.SessionProvider;
import dev.monro.storage.Location;
import dev.monro.storage.ParquetSource;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/**
 * A Parquet file, or a folder of them. Its files name the same columns, but may differ in their
 * order and types.
 */
final class ParquetFiles extends DistributedTable {
  private final Map<Map<String, ParquetColumn>, List<Location>> bySchema = new LinkedHashMap<>();
  private final List<String> names;
  private final Partitions partitions;
  private Predicate<Integer> selected = column -> true;

  ParquetFiles(SessionProvider sessions, TableFiles files) throws IOException {
    super(sessions, files);
    this.partitions = Partitions.of(files);
    this.names = List.copyOf(schema(files.files().get(0)).keySet());
    for (Location file : files.files()) {
      Map<String, ParquetColumn> schema = schema(file);
      if (!schema.keySet().equals(Set.copyOf(names))) {
        throw new BadInputException(
            file
                + ": its columns differ from those of the folder's first file. Keep one table in a"
                + " folder.");
      }
      bySchema.computeIfAbsent(schema, fresh -> new ArrayList<>()).add(file);
    }
  }

  private static Map<String, ParquetColumn> schema(Location file) throws IOException {
    Map<String, ParquetColumn> columns = new LinkedHashMap<>();
    try (ParquetSource source = new ParquetSource(file)) {
      source.types().forEach(type -> columns.put(type.getName(), ParquetColumn.of(type)));
    } catch (RuntimeException e) {
      throw new BadInputException(
          file + ": this is not a whole Parquet file. Export or copy it again.");
    }
    return columns;
  }

  @Override
  List<Query> queries() {
    return bySchema.entrySet().stream()
        .map(group -> query(names.stream().map(group.getKey()::get).toList(), group.getValue()))
        .toList();
  }

  private Query query(List<ParquetColumn> columns, List<Location> group) {
    List<Integer> read = IntStream.range(0, names.size()).boxed().filter(selected).toList();
    StructType schema =
        DataTypes.createStructType(
            read.stream()
                .map(i -> DataTypes.createStructField(names.get(i), columns.get(i).stored(), true))
                .toList());
    int[] fields = IntStream.range(0, names.size()).map(read::indexOf).toArray();
    CellType[] types = columns.stream().map(ParquetColumn::cells).toArray(CellType[]::new);
    List<String> own = names;
    Partitions folders = partitions;
    return new Query(
        withOrigin(
            session.read().schema(schema).parquet(patterns(group)),
            read.stream().map(i -> types[i].cast(column(names.get(i)), columns.get(i).stored()))),
        segment ->
            PartitionedRows.of(new TypedRows(segment, fields, types), own, folders, segment));
  }

  @Override
  public void select(Set<Integer> columns) {
    selected = columns::contains;
  }

  @Override
  public List<String> header() {
    return PartitionedRows.header(names, partitions);
  }
}
