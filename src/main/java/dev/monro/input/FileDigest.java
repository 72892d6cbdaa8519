package dev.monro.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.input.format.TableFiles;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.apache.commons.codec.digest.DigestUtils;

/** The SHA-256 by which a resumed run knows that an input has not changed. */
final class FileDigest {
  /**
   * A larger input is known by its files' names, sizes and times, so that the driver need not read
   * it.
   */
  private static final long MOST_READ_BYTES = 1 << 30;

  private FileDigest() {}

  static String of(Location root) {
    List<Location> files = new ArrayList<>(root.dataFiles());
    if (root.isFolder()) {
      TableFiles.LOGS.forEach(
          log ->
              files.addAll(
                  root.resolve(log).list().stream().filter(entry -> !entry.isFolder()).toList()));
    }
    boolean large = files.stream().mapToLong(Location::size).sum() > MOST_READ_BYTES;
    MessageDigest digest = DigestUtils.getSha256Digest();
    for (Location file : files) {
      // A name below the root may hold a partition's value.
      digest.update(
          (file.below(root) + (large ? " " + file.size() + " " + file.modified() : ""))
              .getBytes(UTF_8));
      if (!large) {
        try (InputStream in = file.open()) {
          DigestUtils.updateDigest(digest, in);
        } catch (IOException e) {
          throw new UncheckedIOException(e);
        }
      }
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
