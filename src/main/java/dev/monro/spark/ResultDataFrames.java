package dev.monro.spark;

import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Column;
import dev.monro.storage.Location;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.spark.SparkThrowable;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.ArrayType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/** A result's tables as DataFrames. */
public final class ResultDataFrames {
  private static final Pattern DESCRIPTION =
      Pattern.compile("(?is)\\s*(show\\s+(tables|views|columns)|desc(ribe)?)\\b.*");

  private ResultDataFrames() {}

  /** Reads a table. A column that the files lack, being older than it, is null. */
  public static Dataset<Row> read(SparkSession session, Result result, ResultTable table) {
    return result.has(table)
        ? read(session, result.location(table), table)
        : session.createDataFrame(List.<Row>of(), schema(table));
  }

  static Dataset<Row> read(SparkSession session, Location folder, ResultTable table) {
    return session.read().schema(schema(table)).parquet(folder.pattern());
  }

  private static StructType schema(ResultTable table) {
    StructType schema = new StructType();
    for (Column column : table.columns()) {
      schema =
          schema.add(
              column.name(),
              switch (column.type()) {
                case TEXT -> DataTypes.StringType;
                case INT -> DataTypes.IntegerType;
                case LONG -> DataTypes.LongType;
                case DOUBLE -> DataTypes.DoubleType;
              });
    }
    return schema;
  }

  /**
   * Returns a query's rows as Spark holds them, each valid until the next. Making {@link Row}s
   * would plan the query again and compile a decoder.
   */
  static JavaRDD<InternalRow> rows(Dataset<Row> query) {
    return query.queryExecution().toRdd().toJavaRDD();
  }

  /** The answer to a query. Its cells are numbers, booleans, strings or null. */
  public record Answer(List<String> columns, Stream<List<@Nullable Object>> rows) {}

  /** Answers a query that changes nothing. */
  public static void query(
      SessionProvider sessions, Result result, String sql, Consumer<Answer> reader) {
    SparkSession session = sessions.session();
    session.conf().set("spark.sql.shuffle.partitions", session.sparkContext().defaultParallelism());
    String query = sql.replaceFirst("[\\s;]+$", "");
    boolean description = DESCRIPTION.matcher(query).matches();
    for (ResultTable table : ResultTable.values()) {
      if (description || query.toLowerCase(Locale.ROOT).contains(table.label())) {
        read(session, result, table).createOrReplaceTempView(table.label());
      }
    }
    try {
      // In parentheses, only a query parses: nothing can be inserted or dropped.
      Dataset<Row> answer = session.sql(description ? query : "(" + query + "\n)");
      reader.accept(
          new Answer(
              List.of(answer.columns()),
              StreamSupport.stream(((Iterable<Row>) answer::toLocalIterator).spliterator(), false)
                  .map(ResultDataFrames::cells)));
    } catch (Exception e) {
      // Scala throws its checked exceptions undeclared.
      if (!(e instanceof SparkThrowable)) {
        throw e;
      }
      String cause =
          String.valueOf(e.getMessage())
              .lines()
              .filter(line -> !line.isBlank())
              .findFirst()
              .orElse("")
              .replaceFirst("(?s)\\s*SQLSTATE.*", "");
      throw new BadInputException(
          "The query failed: "
              + Wording.printable(cause)
              + "\nWrite one SELECT over the tables "
              + Wording.some(ResultTable.labels(), 20)
              + "; DESCRIBE finals lists a table's columns.");
    }
  }

  private static List<@Nullable Object> cells(Row row) {
    List<@Nullable Object> cells = new ArrayList<>();
    for (int i = 0; i < row.size(); i++) {
      Object cell =
          !row.isNullAt(i) && row.schema().fields()[i].dataType() instanceof ArrayType
              ? row.getList(i)
              : row.get(i);
      cells.add(
          cell == null || cell instanceof Number || cell instanceof Boolean
              ? cell
              : cell.toString());
    }
    return cells;
  }
}
