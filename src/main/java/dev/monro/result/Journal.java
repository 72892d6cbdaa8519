package dev.monro.result;

import static java.util.Objects.requireNonNull;

import dev.monro.storage.Location;
import java.io.BufferedInputStream;
import java.io.ByteArrayOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.zip.CRC32;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.io.IOUtils;
import org.jspecify.annotations.Nullable;

/**
 * The finished work of a run that is not yet whole. Batches are written in segments, each a new
 * file, since object stores cannot append. Every row batch carries a checksum, so one that a crash
 * cut short is passed over and done again.
 */
public final class Journal implements AutoCloseable {
  private static final long FLUSH_NANOS = TimeUnit.SECONDS.toNanos(5);
  private static final int FLUSH_BYTES = 16 << 20;
  private static final int HEADER_BYTES = 24;

  private static final int MOST_OPEN = 64;

  private final Location folder;
  private final FolderLease lease;

  /** The segments that are open for reading, the least recently used first. */
  private final Map<String, FSDataInputStream> open = new LinkedHashMap<>(16, 0.75f, true);

  private final List<Stored> index = new ArrayList<>();
  private final ByteArrayOutputStream pending = new ByteArrayOutputStream();
  private Location segment;

  /** The first rows are stored as soon as they come. */
  private long flushed = System.nanoTime() - FLUSH_NANOS;

  /** A row batch's place in the journal. */
  public record Stored(
      int treatment, int first, int count, double bestCost, Location segment, long offset) {}

  Journal(Location folder, FolderLease lease) {
    this.folder = folder;
    this.lease = lease;
    this.segment = newSegment(folder);
    folder.list().forEach(this::scan);
  }

  private static Location newSegment(Location folder) {
    return folder.resolve(UUID.randomUUID() + ".rows");
  }

  private void scan(Location file) {
    long size = file.size();
    try (DataInputStream in = new DataInputStream(new BufferedInputStream(file.open()))) {
      for (long offset = 0; offset < size; ) {
        RowBatch rowBatch = decode(in, size - offset);
        if (rowBatch == null) {
          return;
        }
        index.add(
            new Stored(
                rowBatch.treatment(),
                rowBatch.first(),
                rowBatch.count(),
                rowBatch.bestCost(),
                file,
                offset));
        offset += HEADER_BYTES + rowBatch.rows().length + Long.BYTES;
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public Stored add(RowBatch rowBatch) {
    Stored stored =
        new Stored(
            rowBatch.treatment(),
            rowBatch.first(),
            rowBatch.count(),
            rowBatch.bestCost(),
            segment,
            pending.size());
    index.add(stored);
    byte[] header =
        ByteBuffer.allocate(HEADER_BYTES)
            .putInt(rowBatch.treatment())
            .putInt(rowBatch.first())
            .putInt(rowBatch.count())
            .putDouble(rowBatch.bestCost())
            .putInt(rowBatch.rows().length)
            .array();
    pending.writeBytes(header);
    pending.writeBytes(rowBatch.rows());
    pending.writeBytes(
        ByteBuffer.allocate(Long.BYTES).putLong(checksum(header, rowBatch.rows())).array());
    flushIfDue();
    return stored;
  }

  /** Stores what has waited for some seconds. Call it often. */
  public void flushIfDue() {
    lease.checkLatestRenewal();
    if (pending.size() > FLUSH_BYTES || System.nanoTime() - flushed > FLUSH_NANOS) {
      flush();
    }
  }

  void flush() {
    if (pending.size() == 0) {
      return;
    }
    lease.check();
    try (OutputStream out = segment.create()) {
      pending.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    pending.reset();
    segment = newSegment(folder);
    flushed = System.nanoTime();
  }

  /** Returns the row batches of each treatment, in the order of their replications. */
  Map<Integer, List<Stored>> byTreatment() {
    return index.stream()
        .sorted(Comparator.comparingInt(Stored::first))
        .collect(Collectors.groupingBy(Stored::treatment));
  }

  RowBatch read(Stored stored) {
    flush();
    try {
      FSDataInputStream in = opened(stored.segment());
      in.seek(stored.offset());
      RowBatch rowBatch = decode(in, Integer.MAX_VALUE);
      if (rowBatch == null) {
        throw new IOException(stored.segment() + " is damaged. Run again with --resume.");
      }
      return rowBatch;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** A segment holds many batches, and an object store charges a request for each opening. */
  private FSDataInputStream opened(Location file) throws IOException {
    FSDataInputStream in = open.get(file.name());
    if (in == null) {
      if (open.size() == MOST_OPEN) {
        requireNonNull(open.remove(open.keySet().iterator().next())).close();
      }
      in = file.open();
      open.put(file.name(), in);
    }
    return in;
  }

  /** Closes the segments that were read. */
  void endReading() {
    open.values().forEach(IOUtils::closeStream);
    open.clear();
  }

  private static @Nullable RowBatch decode(DataInputStream in, long available) throws IOException {
    if (available < HEADER_BYTES) {
      return null;
    }
    ByteBuffer header = ByteBuffer.wrap(in.readNBytes(HEADER_BYTES));
    int length = header.getInt(HEADER_BYTES - Integer.BYTES);
    if (length < 0 || length > available - HEADER_BYTES - Long.BYTES) {
      return null;
    }
    byte[] rows = new byte[length];
    in.readFully(rows);
    boolean whole = in.readLong() == checksum(header.array(), rows);
    return whole
        ? new RowBatch(
            header.getInt(), header.getInt(), header.getInt(), header.getDouble(), 0, rows)
        : null;
  }

  private static long checksum(byte[] header, byte[] rows) {
    CRC32 sum = new CRC32();
    sum.update(header);
    sum.update(rows);
    return sum.getValue();
  }

  @Override
  public void close() {
    // Some file systems refuse a thread that is marked as interrupted, and this is the last chance
    // to write.
    boolean interrupted = Thread.interrupted();
    try {
      flush();
    } finally {
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
