package dev.monro.storage;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.List;
import java.util.Map;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.hadoop.ParquetWriter;
import org.apache.parquet.hadoop.api.WriteSupport;
import org.apache.parquet.hadoop.metadata.CompressionCodecName;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.OutputFile;
import org.apache.parquet.io.PositionOutputStream;
import org.apache.parquet.io.api.Binary;
import org.apache.parquet.io.api.RecordConsumer;
import org.apache.parquet.schema.LogicalTypeAnnotation;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType.PrimitiveTypeName;
import org.apache.parquet.schema.Type;
import org.apache.parquet.schema.Types;
import org.jspecify.annotations.Nullable;

/** Streams rows into one Parquet file, holding a single row group in memory. */
public final class ParquetSink implements TableSink {
  private static final long ROW_GROUP_BYTES = 32 << 20;

  /** A column with more distinct values than fit this soon gives up its dictionary. */
  private static final int DICTIONARY_BYTES = 32 << 10;

  private final ParquetWriter<@Nullable Object[]> writer;

  public ParquetSink(Location file, List<Column> columns) {
    writer =
        Uncheck.get(
            new Builder(file, columns)
                    .withConf(new Configuration(false))
                    .withCompressionCodec(CompressionCodecName.SNAPPY)
                    .withRowGroupSize(ROW_GROUP_BYTES)
                    .withDictionaryPageSize(DICTIONARY_BYTES)
                ::build);
  }

  @Override
  public void write(@Nullable Object[] row) {
    Uncheck.run(() -> writer.write(row));
  }

  @Override
  public void close() {
    Uncheck.run(writer::close);
  }

  private static final class Builder extends ParquetWriter.Builder<@Nullable Object[], Builder> {
    private final List<Column> columns;

    Builder(Location file, List<Column> columns) {
      super(new Target(file));
      this.columns = columns;
    }

    @Override
    protected Builder self() {
      return this;
    }

    @Override
    @SuppressWarnings("deprecation") // Its successor is not in Spark 3.5's Parquet.
    protected WriteSupport<@Nullable Object[]> getWriteSupport(Configuration configuration) {
      return new RowSupport(columns);
    }
  }

  private record Target(Location file) implements OutputFile {
    @Override
    public PositionOutputStream create(long blockSize) throws IOException {
      return HadoopStreams.wrap(file.create());
    }

    @Override
    public PositionOutputStream createOrOverwrite(long blockSize) throws IOException {
      return create(blockSize);
    }

    @Override
    public boolean supportsBlockSize() {
      return false;
    }

    @Override
    public long defaultBlockSize() {
      return 0;
    }
  }

  private static final class RowSupport extends WriteSupport<@Nullable Object[]> {
    private final List<Column> columns;
    private @Nullable RecordConsumer consumer;

    /** Each column's latest text, and its bytes. Keys repeat from row to row. */
    private final String[] texts;

    private final Binary[] encoded;

    RowSupport(List<Column> columns) {
      this.columns = columns;
      this.texts = new String[columns.size()];
      this.encoded = new Binary[columns.size()];
    }

    private Binary encode(int column, String text) {
      if (!text.equals(texts[column])) {
        texts[column] = text;
        encoded[column] = Binary.fromConstantByteArray(text.getBytes(UTF_8));
      }
      return encoded[column];
    }

    @Override
    @SuppressWarnings("deprecation") // As above.
    public WriteContext init(Configuration configuration) {
      return new WriteContext(
          new MessageType("monro", columns.stream().map(RowSupport::field).toList()), Map.of());
    }

    private static Type field(Column column) {
      Types.PrimitiveBuilder<? extends Type> type =
          switch (column.type()) {
            case TEXT ->
                Types.optional(PrimitiveTypeName.BINARY).as(LogicalTypeAnnotation.stringType());
            case INT -> Types.optional(PrimitiveTypeName.INT32);
            case LONG -> Types.optional(PrimitiveTypeName.INT64);
            case DOUBLE -> Types.optional(PrimitiveTypeName.DOUBLE);
          };
      return type.named(column.name());
    }

    @Override
    public void prepareForWrite(RecordConsumer consumer) {
      this.consumer = consumer;
    }

    @Override
    public void write(@Nullable Object[] row) {
      RecordConsumer out = requireNonNull(consumer);
      out.startMessage();
      for (int i = 0; i < row.length; i++) {
        Object cell = row[i];
        if (cell == null) {
          continue;
        }
        Column column = columns.get(i);
        out.startField(column.name(), i);
        switch (column.type()) {
          case TEXT -> out.addBinary(encode(i, (String) cell));
          case INT -> out.addInteger(((Number) cell).intValue());
          case LONG -> out.addLong(((Number) cell).longValue());
          case DOUBLE -> out.addDouble(((Number) cell).doubleValue());
        }
        out.endField(column.name(), i);
      }
      out.endMessage();
    }
  }
}
