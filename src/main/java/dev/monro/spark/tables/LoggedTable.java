package dev.monro.spark.tables;

import dev.monro.input.format.TableFiles;
import dev.monro.input.format.TableSource;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.spark.SessionProvider;
import java.util.Arrays;
import java.util.List;
import java.util.ServiceLoader;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.StructField;

/**
 * A Delta, Iceberg or Hudi table, or a stream's output. Only its own reader knows which files
 * count.
 */
final class LoggedTable extends DistributedTable {
  private final Dataset<Row> table;
  private final List<StructField> columns;

  LoggedTable(SessionProvider sessions, TableFiles files) {
    super(sessions, withReader(files));
    try {
      table = session.read().format(source(files)).load(files.root().url());
    } catch (Exception e) {
      // Scala throws its checked exceptions undeclared.
      throw TableSource.unreadable(files.root(), e);
    }
    columns =
        Arrays.stream(table.schema().fields())
            .filter(
                field ->
                    field.dataType() instanceof AtomicType && !field.name().startsWith("_hoodie_"))
            .toList();
  }

  private static String source(TableFiles files) {
    return files.format() == TableFiles.Format.STREAM ? "parquet" : Wording.key(files.format());
  }

  private static TableFiles withReader(TableFiles files) {
    if (ServiceLoader.load(DataSourceRegister.class).stream()
        .noneMatch(reader -> reader.get().shortName().equals(source(files)))) {
      throw new BadInputException(
          files.root()
              + " is a table in the "
              + StringUtils.capitalize(source(files))
              + " format, whose folder keeps rows that were removed. Give that format's Spark jars"
              + " to --jars, or export the table as Parquet.");
    }
    return files;
  }

  @Override
  List<Query> queries() {
    CellType[] types =
        columns.stream().map(field -> CellType.of(field.dataType())).toArray(CellType[]::new);
    int[] fields = IntStream.range(0, types.length).toArray();
    Stream<Column> cells =
        Arrays.stream(fields)
            .mapToObj(i -> types[i].cast(column(columns.get(i).name()), columns.get(i).dataType()));
    return List.of(
        new Query(
            table.select(
                Stream.concat(cells, Stream.of(functions.lit(""), functions.lit(0L)))
                    .toArray(Column[]::new)),
            segment -> new TypedRows(segment, fields, types)));
  }

  @Override
  public List<String> header() {
    return columns.stream().map(StructField::name).toList();
  }
}
