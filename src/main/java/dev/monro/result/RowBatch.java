package dev.monro.result;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.storage.Column;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.function.BiConsumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.InflaterInputStream;
import org.jspecify.annotations.Nullable;

/**
 * The rows of consecutive replications of one method in one scenario, compressed for the way to the
 * driver.
 *
 * @param treatment the position of that method and scenario in the plan
 * @param bestCost the selection score, as a cost, of the replication whose rows stand in the tables
 *     of the best; else infinite
 * @param seconds how long the replications took, scoring included
 */
@SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
public record RowBatch(
    int treatment, int first, int count, double bestCost, double seconds, byte[] rows)
    implements Serializable {
  private static final ResultTable[] TABLES = ResultTable.values();
  private static final List<List<Column>> COLUMNS =
      Arrays.stream(TABLES).map(ResultTable::ownColumns).toList();
  private static final int KEYS = 3;
  private static final int END = -1;

  /** Collects rows into a row batch. */
  public static final class Builder {
    private final ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    private final Deflater deflater = new Deflater(Deflater.BEST_SPEED);
    private final DataOutputStream out =
        new DataOutputStream(new BufferedOutputStream(new DeflaterOutputStream(bytes, deflater)));

    public RowSink rowsOf(int replication) {
      return (table, cells) -> {
        try {
          write(table, replication, cells);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      };
    }

    @SuppressWarnings("EnumOrdinal") // Only the version that began a run reads its row batches.
    private void write(ResultTable table, int replication, @Nullable Object[] cells)
        throws IOException {
      out.writeByte(table.ordinal());
      out.writeInt(replication);
      out.writeByte(cells.length);
      for (int i = 0; i < cells.length; i++) {
        Object cell = cells[i];
        if (cell == null || (cell instanceof Double number && number.isNaN())) {
          out.writeBoolean(false);
          continue;
        }
        out.writeBoolean(true);
        switch (COLUMNS.get(table.ordinal()).get(i).type()) {
          case TEXT -> {
            byte[] text = ((String) cell).getBytes(UTF_8);
            out.writeInt(text.length);
            out.write(text);
          }
          case DOUBLE -> out.writeDouble(((Number) cell).doubleValue());
          case INT, LONG -> out.writeLong(((Number) cell).longValue());
        }
      }
    }

    /** Returns about how many bytes the row batch has so far. */
    public int size() {
      return bytes.size();
    }

    public RowBatch build(int treatment, int first, int count, double bestCost, double seconds) {
      try (out) {
        out.writeByte(END);
      } catch (IOException e) {
        throw new UncheckedIOException(e);
      } finally {
        deflater.end();
      }
      return new RowBatch(treatment, first, count, bestCost, seconds, bytes.toByteArray());
    }
  }

  /** Hands over each row, whole, in the order of its table's columns. */
  public void unpack(
      String scenario, String method, BiConsumer<ResultTable, @Nullable Object[]> action) {
    try (DataInputStream in =
        new DataInputStream(
            new BufferedInputStream(new InflaterInputStream(new ByteArrayInputStream(rows))))) {
      for (int table = in.readByte(); table != END; table = in.readByte()) {
        List<Column> columns = COLUMNS.get(table);
        @Nullable Object[] row = new Object[KEYS + columns.size()];
        row[0] = scenario;
        row[1] = method;
        row[2] = in.readInt();
        for (int i = 0, given = in.readByte(); i < given; i++) {
          if (in.readBoolean()) {
            row[KEYS + i] = read(in, columns.get(i).type());
          }
        }
        action.accept(TABLES[table], row);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static Object read(DataInputStream in, Column.Type type) throws IOException {
    if (type == Column.Type.TEXT) {
      return new String(in.readNBytes(in.readInt()), UTF_8);
    }
    if (type == Column.Type.DOUBLE) {
      return in.readDouble();
    }
    return in.readLong();
  }
}
