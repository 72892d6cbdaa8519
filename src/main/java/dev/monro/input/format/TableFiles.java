package dev.monro.input.format;

import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The files that make a table, and their one format. */
public record TableFiles(Location root, Format format, List<Location> files) {
  /** The folders in which a table format records which of its files count. */
  public static final List<String> LOGS = List.of("_delta_log", "_spark_metadata", ".hoodie");

  private static final long MOST_SMALL_BYTES = 32 << 20;

  /** The formats. The last four keep files that are no longer, or not yet, part of the table. */
  public enum Format {
    TEXT,
    WORKBOOK,
    PARQUET,
    DELTA,
    ICEBERG,
    HUDI,
    STREAM
  }

  public static TableFiles of(Location root) throws IOException {
    Format logged = loggedFormat(root);
    if (logged != null) {
      return new TableFiles(root, logged, List.of());
    }
    List<Location> files =
        root.dataFiles().stream().filter(file -> file.size() > 0 || file == root).toList();
    if (files.isEmpty()) {
      throw new BadInputException(
          root + " is an empty folder. Name a CSV, .xlsx or Parquet file, or a folder of parts.");
    }
    refuseFilesOfALoggedTable(root, files);
    Format format = formatOf(files.get(0));
    for (Location file : files.subList(1, files.size())) {
      if (formatOf(file) != format || format == Format.WORKBOOK) {
        throw new BadInputException(
            root
                + " holds "
                + files.get(0).name()
                + " and "
                + file.name()
                + ", which are not parts of one table. Keep one table in a folder, as CSV or as"
                + " Parquet.");
      }
    }
    if (format == Format.WORKBOOK && root.isFolder()) {
      throw new BadInputException(root + " is a folder. Name the workbook in it.");
    }
    return new TableFiles(root, format, files);
  }

  private static @Nullable Format loggedFormat(Location folder) {
    if (!folder.isFolder()) {
      return null;
    }
    if (folder.resolve("_delta_log").exists()) {
      return Format.DELTA;
    }
    if (folder.resolve(".hoodie").resolve("hoodie.properties").exists()) {
      return Format.HUDI;
    }
    if (folder.resolve("_spark_metadata").exists()) {
      return Format.STREAM;
    }
    return folder.resolve("metadata").list().stream()
            .anyMatch(file -> file.name().contains(".metadata.json"))
        ? Format.ICEBERG
        : null;
  }

  /**
   * A partition of such a table, or a folder that holds one, would bring back the rows that were
   * removed.
   */
  private static void refuseFilesOfALoggedTable(Location root, List<Location> files) {
    Set<String> seen = new HashSet<>();
    for (Location file : root.isFolder() ? files : List.<Location>of()) {
      for (Location folder = file.parent(); seen.add(folder.url()); folder = folder.parent()) {
        if (loggedFormat(folder) != null) {
          throw new BadInputException(
              root
                  + " has files of the table "
                  + folder
                  + ", whose log says which of them count. Name that table itself.");
        }
        if (folder.url().length() <= root.url().length() && !folder.name().matches("data|.+=.*")) {
          break;
        }
      }
    }
  }

  private static Format formatOf(Location file) throws IOException {
    try (InputStream in = file.open()) {
      String magic = new String(in.readNBytes(4), StandardCharsets.ISO_8859_1);
      return magic.equals("PAR1")
          ? Format.PARQUET
          : magic.equals("PK\3\4") ? Format.WORKBOOK : Format.TEXT;
    }
  }

  /** Returns whether one thread reads it about as fast as Spark starts. */
  public boolean isSmallText() {
    return format == Format.TEXT
        && !root.isFolder()
        && !TextFile.isCompressed(root)
        && root.size() <= MOST_SMALL_BYTES;
  }
}
