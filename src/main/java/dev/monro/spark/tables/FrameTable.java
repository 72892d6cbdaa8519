package dev.monro.spark.tables;

import dev.monro.input.TableEngine;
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
import org.apache.commons.codec.digest.DigestUtils;
import org.apache.commons.lang3.StringUtils;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.plans.logical.LocalRelation;
import org.apache.spark.sql.execution.LogicalRDD;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.sources.DataSourceRegister;
import org.apache.spark.sql.types.AtomicType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.TimestampType;

/**
 * A table that only Spark's own reader can list: one of the catalog, or in the Delta, Iceberg or
 * Hudi format, or a stream's output.
 */
final class FrameTable extends DistributedTable {
  private final Dataset<Row> table;
  private final List<StructField> columns;
  private final boolean ordered;

  private FrameTable(SessionProvider sessions, String name, Dataset<Row> table, boolean ordered) {
    super(sessions, table.sparkSession(), name, List.of());
    this.table = table;
    this.ordered = ordered;
    this.columns =
        Arrays.stream(table.schema().fields())
            .filter(
                field ->
                    field.dataType() instanceof AtomicType && !field.name().startsWith("_hoodie_"))
            .toList();
  }

  /** Opens a folder whose log says which of its files count. */
  static FrameTable logged(SessionProvider sessions, TableFiles files) {
    String format =
        files.format() == TableFiles.Format.STREAM ? "parquet" : Wording.key(files.format());
    if (ServiceLoader.load(DataSourceRegister.class).stream()
        .noneMatch(reader -> reader.get().shortName().equals(format))) {
      throw new BadInputException(
          files.root()
              + " is a table in the "
              + StringUtils.capitalize(format)
              + " format, whose folder keeps rows that were removed. Give that format's Spark jars"
              + " to --jars, or export the table as Parquet.");
    }
    SparkSession session = reader(sessions, files);
    try {
      return new FrameTable(
          sessions,
          files.root().toString(),
          session.read().format(format).load(files.root().url()),
          false);
    } catch (Exception e) { // Scala throws its checked exceptions undeclared.
      throw TableSource.unreadable(files.root(), e);
    }
  }

  /**
   * Takes a user's frame. Its times read as the user sees them, in the session's zone and with its
   * offset. Its rows have an order if they come from memory or from one file.
   */
  static TableEngine.Listed of(SessionProvider sessions, String name, Dataset<Row> frame) {
    Dataset<Row> shown =
        frame.select(
            Arrays.stream(frame.schema().fields())
                .filter(field -> field.dataType() instanceof AtomicType)
                .map(
                    field ->
                        field.dataType() instanceof TimestampType
                            ? functions
                                .date_format(
                                    column(field.name()), "yyyy-MM-dd'T'HH:mm:ss.SSSSSSXXX")
                                .as(field.name())
                            : column(field.name()))
                .toArray(Column[]::new));
    boolean inMemory =
        !frame
            .queryExecution()
            .analyzed()
            .exists(
                node ->
                    node.containsChild().isEmpty()
                        && !(node instanceof LocalRelation || node instanceof LogicalRDD));
    try {
      Row sums =
          shown
              .select(
                  functions.count("*"),
                  functions.sum(functions.xxhash64(functions.col("*")).cast("decimal(38,0)")))
              .first();
      return new TableEngine.Listed(
          new FrameTable(sessions, name, shown, inMemory || frame.inputFiles().length == 1),
          DigestUtils.sha256Hex(shown.schema().catalogString() + sums));
    } catch (Exception e) { // As above.
      throw TableSource.unreadable(name, ExceptionUtils.getRootCause(e));
    }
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
  public boolean isOrdered() {
    return ordered;
  }

  @Override
  public List<String> header() {
    return columns.stream().map(StructField::name).toList();
  }
}
