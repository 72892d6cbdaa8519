package dev.monro.storage;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.File;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.time.Instant;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import org.apache.commons.io.function.Uncheck;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.fs.FSDataInputStream;
import org.apache.hadoop.fs.FSDataOutputStream;
import org.apache.hadoop.fs.FileStatus;
import org.apache.hadoop.fs.FileSystem;
import org.apache.hadoop.fs.Path;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.hadoop.fs.StreamCapabilities;
import org.apache.hadoop.fs.permission.FsPermission;
import org.jspecify.annotations.Nullable;

/**
 * A file or folder, local or on any file system that Hadoop knows. Nothing here relies on renaming.
 */
public final class Location {
  private static final Pattern SCHEME =
      Pattern.compile("([a-zA-Z][a-zA-Z0-9+.-]+):/.*", Pattern.DOTALL);
  private static final String HADOOP_PREFIX = "spark.hadoop.";

  private final FileSystem files;
  private final Path path;
  private final Supplier<Configuration> hadoop;

  /** What a listing said of it. An object store charges a request for each asking. */
  private @Nullable FileStatus listed;

  private Location(FileSystem files, Path path, Supplier<Configuration> hadoop) {
    this.files = files;
    this.path = path;
    this.hadoop = hadoop;
  }

  /**
   * Returns the place that a user named: a URL such as {@code hdfs://...}, or else a local path.
   */
  public static Location of(String name) {
    return of(name, Location::configuration);
  }

  /** Takes also Hadoop's settings, which hold for every place that is named from this one. */
  public static Location of(String name, Supplier<Configuration> hadoop) {
    try {
      Path path =
          SCHEME.matcher(name).matches()
              ? new Path(name)
              : new Path(
                  "file", null, new File(name).getAbsoluteFile().toURI().normalize().getPath());
      return new Location(
          "file".equals(path.toUri().getScheme())
              ? LocalFiles.INSTANCE
              : path.getFileSystem(hadoop.get()),
          path,
          hadoop);
    } catch (IOException | IllegalArgumentException e) {
      throw new BadInputException(
          Wording.quote(name)
              + " cannot be opened: "
              + e.getMessage()
              + ". Check the path, and that its file system's connector is installed.");
    }
  }

  /** Returns Hadoop's settings, with those that spark-submit passes as {@code spark.hadoop.*}. */
  private static Configuration configuration() {
    Configuration configuration = new Configuration();
    for (String key : System.getProperties().stringPropertyNames()) {
      if (key.startsWith(HADOOP_PREFIX)) {
        configuration.set(key.substring(HADOOP_PREFIX.length()), System.getProperty(key));
      }
    }
    // An interrupted run still writes while the JVM shuts down.
    configuration.setBoolean("fs.automatic.close", false);
    return configuration;
  }

  /** Returns the place that a name means when it is written in this folder. */
  public Location resolve(String name) {
    if (SCHEME.matcher(name).matches() || (isLocal() && new File(name).isAbsolute())) {
      return of(name, hadoop);
    }
    return at(new Path(path, new Path(null, null, name.startsWith("/") ? name : "./" + name)));
  }

  /** Returns the place that a name means in the working directory, under the same settings. */
  public Location fromWorkingDirectory(String name) {
    return of(name, hadoop);
  }

  private Location at(Path other) {
    return new Location(files, other, hadoop);
  }

  public Location parent() {
    return at(Objects.requireNonNullElse(path.getParent(), path));
  }

  public String name() {
    return path.getName();
  }

  /** Returns the path from a folder above down to this place; empty from the place itself. */
  public String below(Location folder) {
    return path.toUri().getPath().substring(folder.path.toUri().getPath().length());
  }

  public boolean isLocal() {
    return files == LocalFiles.INSTANCE;
  }

  /** Returns the full path with its scheme. */
  public String url() {
    return path.toString();
  }

  /** Returns the URL for a reader that would take brackets and stars in it for a pattern. */
  public String pattern() {
    return url().replaceAll("[\\\\{}\\[\\]*?]", "\\\\$0");
  }

  public boolean exists() {
    return Uncheck.get(() -> files.exists(path));
  }

  public boolean isFolder() {
    try {
      return (listed != null ? listed : files.getFileStatus(path)).isDirectory();
    } catch (FileNotFoundException absent) {
      return false;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /** Returns its size; for a folder's entry, as it was when that was listed. */
  public long size() {
    return (listed != null ? listed : status()).getLen();
  }

  public Instant modified() {
    return Instant.ofEpochMilli(status().getModificationTime());
  }

  private FileStatus status() {
    return Uncheck.get(() -> files.getFileStatus(path));
  }

  /** Returns a folder's entries by name; none if it does not exist. */
  public List<Location> list() {
    try {
      // A file lists itself.
      return listed != null && listed.isFile()
          ? List.of()
          : Arrays.stream(files.listStatus(path))
              .filter(entry -> !entry.getPath().toUri().getPath().equals(path.toUri().getPath()))
              .map(
                  entry -> {
                    Location own = at(entry.getPath());
                    own.listed = entry;
                    return own;
                  })
              .sorted(Comparator.comparing(Location::name))
              .toList();
    } catch (FileNotFoundException absent) {
      return List.of();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public FSDataInputStream open() throws IOException {
    return files.open(path, 1 << 16);
  }

  /** Creates or replaces the file, and the folders above it. */
  public FSDataOutputStream create() throws IOException {
    return files.create(path, true, 1 << 16);
  }

  public byte[] readBytes() {
    return Uncheck.get(
        () -> {
          try (InputStream in = open()) {
            return in.readAllBytes();
          }
        });
  }

  public void write(String text) {
    Uncheck.run(
        () -> {
          try (FSDataOutputStream out = create()) {
            out.write(text.getBytes(UTF_8));
            syncRemote(out);
          }
        });
  }

  /** Copies this file, or this folder with all in it. */
  public void copyTo(Location target) {
    if (isFolder()) {
      list().forEach(entry -> entry.copyTo(target.resolve(entry.name())));
      return;
    }
    Uncheck.run(
        () -> {
          try (InputStream in = open();
              FSDataOutputStream out = target.create()) {
            in.transferTo(out);
            target.syncRemote(out);
          }
        });
  }

  /** HDFS closes a file before its blocks are on disk. An object store has no such gap. */
  private void syncRemote(FSDataOutputStream out) throws IOException {
    if (!isLocal() && out.hasCapability(StreamCapabilities.HSYNC)) {
      out.hsync();
    }
  }

  /**
   * Makes this file or folder, and all in it, outlast a power cut. Elsewhere than on a local disk,
   * {@link #write} and {@link #copyTo} have done that.
   */
  public void sync() {
    if (!isLocal()) {
      return;
    }
    list().forEach(Location::sync);
    try (FileChannel channel = FileChannel.open(new File(path.toUri().getPath()).toPath())) {
      channel.force(true);
    } catch (IOException e) {
      // Some file systems cannot sync a folder.
      if (!isFolder()) {
        throw new UncheckedIOException(e);
      }
    }
  }

  /** Deletes this file, or this folder with all in it. */
  public void delete() {
    if (!Uncheck.get(() -> files.delete(path, true)) && exists()) {
      throw new UncheckedIOException(new IOException(this + " cannot be deleted"));
    }
  }

  /** Returns this file, or a folder's files without the hidden and bookkeeping ones. */
  public List<Location> dataFiles() {
    List<Location> entries = list();
    return !entries.isEmpty() || isFolder()
        ? entries.stream()
            .filter(entry -> !entry.name().matches("\\..*|_[^=]*|.*\\._COPYING_"))
            .flatMap(entry -> entry.dataFiles().stream())
            .toList()
        : List.of(this);
  }

  /** Returns the name to show: relative to the working directory where it lies below it. */
  @Override
  public String toString() {
    if (!isLocal()) {
      return url();
    }
    String here = new File("").getAbsolutePath() + File.separator;
    String full = path.toUri().getPath();
    return full.startsWith(here) && full.length() > here.length()
        ? full.substring(here.length())
        : full;
  }

  /**
   * Local files without checksum files, and without the chmod process that Hadoop starts for each.
   */
  private static final class LocalFiles extends RawLocalFileSystem {
    static final LocalFiles INSTANCE = Uncheck.get(LocalFiles::new);

    LocalFiles() throws IOException {
      initialize(URI.create("file:///"), new Configuration(false));
    }

    @Override
    public void setPermission(Path path, FsPermission permission) {}
  }
}
