package dev.monro.input.paths;

import dev.monro.math.Vectors;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import java.io.File;
import java.io.FileOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A log's rows, dealt by a hash of their path into buckets that each fit in memory. When the rows
 * outgrow a small buffer, the buckets move to temporary files.
 */
final class Buckets implements Serializable {
  private static final long serialVersionUID = 1;
  private static final long FILE_BYTES_PER_BUCKET = 4 << 20;
  private static final int MOST_BUCKETS = 1 << 14;
  private static final long MOST_BUFFERED = 32 << 20;

  private final int dimension;
  private final byte[][] buffers;
  private final int[] lengths;
  private long buffered;
  private @Nullable File folder;

  /**
   * A row. Its path is a hash, evenly spread over the numbers from 0 up; its reward is NaN if the
   * cell is empty.
   */
  @SuppressWarnings("ArrayRecordComponent") // Never compared, and never written to.
  record Logged(long path, long line, double time, double reward, double[] state) {}

  Buckets(long fileBytes, int dimension) {
    this.dimension = dimension;
    this.buffers = new byte[(int) Math.min(MOST_BUCKETS, 1 + fileBytes / FILE_BYTES_PER_BUCKET)][0];
    this.lengths = new int[buffers.length];
  }

  int count() {
    return buffers.length;
  }

  boolean areOnDisk() {
    return folder != null;
  }

  private int rowBytes() {
    return Long.BYTES * (4 + dimension);
  }

  void add(String label, long line, double time, double reward, double[] state) {
    StreamAddress address = StreamAddress.of(label.length());
    for (int i = 0; i < label.length(); i++) {
      address = address.child(label.charAt(i));
    }
    long path = address.open().nextLong() >>> 1;
    // Buckets are ranges of the hash, so the order of the paths does not depend on their number.
    int bucket = (int) Math.multiplyHigh(path, 2L * count());
    if (lengths[bucket] + rowBytes() > buffers[bucket].length) {
      buffers[bucket] = Arrays.copyOf(buffers[bucket], lengths[bucket] * 3 / 2 + 4 * rowBytes());
    }
    ByteBuffer out =
        ByteBuffer.wrap(buffers[bucket], lengths[bucket], rowBytes())
            .putLong(path)
            .putLong(line)
            .putDouble(time)
            .putDouble(reward);
    for (double coordinate : state) {
      out.putDouble(coordinate);
    }
    lengths[bucket] += rowBytes();
    buffered += rowBytes();
    if (buffered > MOST_BUFFERED) {
      spill();
    }
  }

  private void spill() {
    try {
      if (folder == null) {
        folder = Files.createTempDirectory("monro-log").toFile();
        folder.deleteOnExit();
      }
      for (int bucket = 0; bucket < count(); bucket++) {
        File file = new File(folder, Integer.toString(bucket));
        file.deleteOnExit();
        try (OutputStream out = new FileOutputStream(file, true)) {
          out.write(buffers[bucket], 0, lengths[bucket]);
        }
        buffers[bucket] = new byte[0];
        lengths[bucket] = 0;
      }
      buffered = 0;
    } catch (IOException e) {
      throw new BadInputException(
          "The log cannot be sorted in "
              + System.getProperty("java.io.tmpdir")
              + ": "
              + e.getMessage()
              + ". Make room, or set MONRO_OPTS=-Djava.io.tmpdir=FOLDER.");
    }
  }

  /** Ends the adding. */
  void seal() {
    if (folder != null) {
      spill();
    }
  }

  /** Returns a bucket's rows by path and time. */
  List<Logged> read(int bucket) {
    ByteBuffer in;
    try {
      in =
          folder == null
              ? ByteBuffer.wrap(buffers[bucket], 0, lengths[bucket])
              : ByteBuffer.wrap(
                  Files.readAllBytes(new File(folder, Integer.toString(bucket)).toPath()));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    List<Logged> rows = new ArrayList<>();
    while (in.hasRemaining()) {
      rows.add(
          new Logged(
              in.getLong(),
              in.getLong(),
              in.getDouble(),
              in.getDouble(),
              Vectors.of(dimension, i -> in.getDouble())));
    }
    rows.sort(Comparator.comparingLong(Logged::path).thenComparingDouble(Logged::time));
    return rows;
  }
}
