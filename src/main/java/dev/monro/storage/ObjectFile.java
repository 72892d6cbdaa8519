package dev.monro.storage;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.ObjectInputFilter;
import java.io.ObjectInputStream;
import java.io.ObjectOutputStream;
import java.io.ObjectStreamException;
import java.io.Serializable;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Optional;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import java.util.zip.ZipException;
import org.apache.commons.io.function.Uncheck;

/**
 * A working file that holds a list of Java objects. It is written whole or is passed over, so
 * nothing depends on a rename.
 */
public final class ObjectFile {
  private static final ObjectInputFilter OURS =
      ObjectInputFilter.Config.createFilter("dev.monro.**;java.lang.*;java.util.*;!*");

  private ObjectFile() {}

  public static void write(Location file, List<? extends Serializable> value) {
    Uncheck.run(
        () -> {
          try (ObjectOutputStream out =
              new ObjectOutputStream(
                  new BufferedOutputStream(new GZIPOutputStream(file.create(), 1 << 16)))) {
            out.writeObject(value);
          }
        });
    file.sync();
  }

  /** Returns the list that a file holds; nothing if a crash cut the file short. */
  public static <T> Optional<List<T>> readList(Location file, Class<T> type) {
    try (InputStream bytes = new BufferedInputStream(new GZIPInputStream(file.open(), 1 << 16));
        ObjectInputStream in = new ObjectInputStream(bytes)) {
      in.setObjectInputFilter(OURS);
      List<T> found = ((List<?>) in.readObject()).stream().map(type::cast).toList();
      // The checksum is at the end.
      bytes.readAllBytes();
      return Optional.of(found);
    } catch (EOFException | ZipException | ObjectStreamException | ClassNotFoundException damaged) {
      return Optional.empty();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
