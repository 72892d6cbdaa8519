package dev.monro.spark.tables;

import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DateLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.DecimalLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.IntLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimeLogicalTypeAnnotation;
import org.apache.parquet.schema.LogicalTypeAnnotation.TimestampLogicalTypeAnnotation;
import org.apache.parquet.schema.PrimitiveType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;

/**
 * A flat column of a Parquet file, and the type as which Spark is asked to read it. Dates and times
 * are read as their whole numbers, since Spark refuses some units that other writers use.
 */
record ParquetColumn(DataType stored, CellType cells) {
  static ParquetColumn of(PrimitiveType type) {
    LogicalTypeAnnotation meaning = type.getLogicalTypeAnnotation();
    if (meaning instanceof DecimalLogicalTypeAnnotation decimal
        && decimal.getPrecision() <= DecimalType.MAX_PRECISION()) {
      return of(DataTypes.createDecimalType(decimal.getPrecision(), decimal.getScale()));
    }
    if (meaning instanceof IntLogicalTypeAnnotation whole
        && !whole.isSigned()
        && whole.getBitWidth() >= Integer.SIZE) {
      return of(
          whole.getBitWidth() == Long.SIZE
              ? DataTypes.createDecimalType(20, 0)
              : DataTypes.LongType);
    }
    DataType stored =
        switch (type.getPrimitiveTypeName()) {
          case INT32 -> DataTypes.IntegerType;
          case INT64 -> DataTypes.LongType;
          case INT96 -> DataTypes.TimestampType;
          case FLOAT -> DataTypes.FloatType;
          case DOUBLE -> DataTypes.DoubleType;
          case BOOLEAN -> DataTypes.BooleanType;
          case BINARY -> DataTypes.StringType;
          case FIXED_LEN_BYTE_ARRAY -> DataTypes.BinaryType;
        };
    if (meaning instanceof TimestampLogicalTypeAnnotation time) {
      return new ParquetColumn(
          stored,
          new CellType(
              time.isAdjustedToUTC() ? CellType.Kind.INSTANT : CellType.Kind.LOCAL_TIMESTAMP,
              nanos(time.getUnit())));
    }
    if (meaning instanceof TimeLogicalTypeAnnotation time) {
      return new ParquetColumn(stored, new CellType(CellType.Kind.TIME, nanos(time.getUnit())));
    }
    return meaning instanceof DateLogicalTypeAnnotation
        ? new ParquetColumn(stored, CellType.of(CellType.Kind.DATE))
        : of(stored);
  }

  private static ParquetColumn of(DataType type) {
    return new ParquetColumn(type, CellType.of(type));
  }

  private static long nanos(LogicalTypeAnnotation.TimeUnit unit) {
    return switch (unit) {
      case MILLIS -> 1_000_000;
      case MICROS -> 1000;
      case NANOS -> 1;
    };
  }
}
