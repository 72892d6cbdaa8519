package dev.monro.spark;

import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.storage.Column;
import dev.monro.storage.Location;
import java.util.List;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StructType;

/** A result's tables as DataFrames. */
public final class ResultDataFrames {

  private ResultDataFrames() {}

  /** Reads a table. A column that the files lack, being older than it, is null. */
  public static Dataset<Row> read(SparkSession session, Result result, ResultTable table) {
    return result.has(table)
        ? read(session, result.location(table), table)
        : session.createDataFrame(List.<Row>of(), schema(table));
  }

  public static Dataset<Row> read(SparkSession session, Location folder, ResultTable table) {
    return (table.scope().isOpen() ? session.read() : session.read().schema(schema(table)))
        .parquet(folder.pattern());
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
  public static JavaRDD<InternalRow> rows(Dataset<Row> query) {
    return query.queryExecution().toRdd().toJavaRDD();
  }
}
