package dev.monro.storage;

import java.io.IOException;
import java.util.List;
import org.apache.hadoop.conf.Configuration;
import org.apache.parquet.HadoopReadOptions;
import org.apache.parquet.column.ColumnDescriptor;
import org.apache.parquet.column.ColumnReader;
import org.apache.parquet.column.impl.ColumnReadStoreImpl;
import org.apache.parquet.column.page.PageReadStore;
import org.apache.parquet.example.DummyRecordConverter;
import org.apache.parquet.hadoop.ParquetFileReader;
import org.apache.parquet.hadoop.util.HadoopStreams;
import org.apache.parquet.io.InputFile;
import org.apache.parquet.io.SeekableInputStream;
import org.apache.parquet.schema.MessageType;
import org.apache.parquet.schema.PrimitiveType;
import org.jspecify.annotations.Nullable;

/**
 * The flat columns of a Parquet file, and the rows of one that Monro wrote, a row group at a time.
 * Nested columns are passed over.
 */
public final class ParquetSource implements AutoCloseable {
  private final ParquetFileReader reader;
  private final MessageType schema;
  private final List<ColumnDescriptor> columns;
  private List<ColumnReader> group = List.of();
  private long leftInGroup;

  public ParquetSource(Location file) throws IOException {
    reader =
        ParquetFileReader.open(
            new Input(file), HadoopReadOptions.builder(new Configuration(false)).build());
    schema = reader.getFileMetaData().getSchema();
    columns =
        schema.getColumns().stream()
            .filter(column -> column.getPath().length == 1 && column.getMaxRepetitionLevel() == 0)
            .toList();
  }

  public List<String> names() {
    return columns.stream().map(column -> column.getPath()[0]).toList();
  }

  public List<PrimitiveType> types() {
    return columns.stream().map(ColumnDescriptor::getPrimitiveType).toList();
  }

  /** Returns the next row, or null after the last. Cells are strings, numbers or null. */
  public @Nullable Object @Nullable [] next() throws IOException {
    while (leftInGroup == 0) {
      PageReadStore pages = reader.readNextRowGroup();
      if (pages == null) {
        return null;
      }
      ColumnReadStoreImpl store =
          new ColumnReadStoreImpl(
              pages,
              new DummyRecordConverter(schema).getRootConverter(),
              schema,
              reader.getFileMetaData().getCreatedBy());
      leftInGroup = pages.getRowCount();
      group = columns.stream().map(store::getColumnReader).toList();
    }
    leftInGroup--;
    @Nullable Object[] row = new Object[group.size()];
    for (int i = 0; i < row.length; i++) {
      ColumnReader column = group.get(i);
      if (column.getCurrentDefinitionLevel() == columns.get(i).getMaxDefinitionLevel()) {
        row[i] = cell(column, columns.get(i).getPrimitiveType());
      }
      column.consume();
    }
    return row;
  }

  private static Object cell(ColumnReader column, PrimitiveType type) {
    return switch (type.getPrimitiveTypeName()) {
      case INT32 -> column.getInteger();
      case INT64 -> column.getLong();
      case DOUBLE -> column.getDouble();
      case BINARY -> column.getBinary().toStringUsingUTF8();
      default -> throw new IllegalStateException("no result has a column such as " + type);
    };
  }

  @Override
  public void close() throws IOException {
    reader.close();
  }

  private record Input(Location file) implements InputFile {
    @Override
    public long getLength() {
      return file.size();
    }

    @Override
    public SeekableInputStream newStream() throws IOException {
      return HadoopStreams.wrap(file.open());
    }
  }
}
