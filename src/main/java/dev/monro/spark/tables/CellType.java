package dev.monro.spark.tables;

import dev.monro.input.format.CsvRecords;
import dev.monro.input.format.IsoTime;
import java.io.Serializable;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.catalyst.InternalRow;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.DecimalType;
import org.apache.spark.sql.types.FloatType;
import org.apache.spark.sql.types.NumericType;
import org.apache.spark.sql.types.TimestampType;

/**
 * How a typed column's cells read as text and as numbers.
 *
 * @param nanosPerUnit the unit of a time
 */
record CellType(Kind kind, long nanosPerUnit) implements Serializable {
  private static final long NANOS_PER_SECOND = 1_000_000_000;

  /** What Spark hands over. A decimal or a float comes as its digits, so that 0.1 stays 0.1. */
  enum Kind {
    TEXT,
    DIGITS,
    WHOLE,
    DOUBLE,
    DATE,
    TIME,
    LOCAL_TIMESTAMP,
    INSTANT
  }

  static CellType of(Kind kind) {
    return new CellType(kind, 1);
  }

  static CellType of(DataType type) {
    return type.equals(DataTypes.DoubleType)
        ? of(Kind.DOUBLE)
        : type instanceof FloatType || type instanceof DecimalType
            ? of(Kind.DIGITS)
            : type instanceof NumericType
                ? of(Kind.WHOLE)
                : type instanceof TimestampType ? new CellType(Kind.INSTANT, 1000) : of(Kind.TEXT);
  }

  /** Returns a column in the form that this reads. */
  Column cast(Column column, DataType type) {
    return switch (kind) {
      case TEXT, DIGITS ->
          type.equals(DataTypes.BinaryType)
              ? functions.concat(functions.lit("0x"), functions.lower(functions.hex(column)))
              : column.cast(DataTypes.StringType);
      case DOUBLE -> column;
      default -> type instanceof TimestampType ? column : column.cast(DataTypes.LongType);
    };
  }

  String text(InternalRow row, int field) {
    return switch (kind) {
      case TEXT, DIGITS -> CsvRecords.trim(row.getString(field));
      case WHOLE -> Long.toString(row.getLong(field));
      case DOUBLE -> label(row.getDouble(field));
      case DATE -> LocalDate.ofEpochDay(row.getLong(field)).toString();
      case TIME -> moment(row.getLong(field)).toLocalTime().toString();
      case LOCAL_TIMESTAMP -> IsoTime.text(moment(row.getLong(field)));
      case INSTANT -> IsoTime.text(moment(row.getLong(field))) + "Z";
    };
  }

  double number(InternalRow row, int field) {
    return switch (kind) {
      case WHOLE -> (double) row.getLong(field);
      case DOUBLE -> row.getDouble(field);
      case DIGITS -> Double.parseDouble(row.getString(field));
      default -> Double.NaN;
    };
  }

  /** A whole number is the same label whether its column holds integers or doubles. */
  private static String label(double number) {
    return number == Math.rint(number) && Math.abs(number) < 1e15
        ? Long.toString((long) number)
        : Double.toString(number);
  }

  private LocalDateTime moment(long units) {
    long perSecond = NANOS_PER_SECOND / nanosPerUnit;
    return LocalDateTime.ofEpochSecond(
        Math.floorDiv(units, perSecond),
        (int) (Math.floorMod(units, perSecond) * nanosPerUnit),
        ZoneOffset.UTC);
  }
}
