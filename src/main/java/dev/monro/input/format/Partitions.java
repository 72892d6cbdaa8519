package dev.monro.input.format;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.io.Serializable;
import java.net.URLDecoder;
import java.util.Arrays;
import java.util.List;

/**
 * The columns that stand in the names of a table's folders, as in {@code time=3/part-0.parquet}.
 */
public record Partitions(List<String> names) implements Serializable {
  private static final String NULL = "__HIVE_DEFAULT_PARTITION__";

  public static Partitions of(TableFiles table) {
    List<String> first = keys(table.files().get(0).below(table.root()));
    for (Location file : table.files()) {
      if (!keys(file.below(table.root())).equals(first)) {
        throw new BadInputException(
            file
                + " is not partitioned as "
                + table.files().get(0)
                + " is. Keep one table in a folder.");
      }
    }
    return new Partitions(first);
  }

  private static List<String[]> pairs(String path) {
    return Arrays.stream(path.substring(0, path.lastIndexOf('/') + 1).split("/", -1))
        .filter(folder -> folder.indexOf('=') > 0)
        .map(folder -> folder.split("=", 2))
        .toList();
  }

  private static List<String> keys(String path) {
    return pairs(path).stream().map(pair -> unescaped(pair[0])).toList();
  }

  /** Returns the columns' values for the file at a path. */
  public List<String> values(String path) {
    List<String[]> pairs = pairs(path);
    return pairs.subList(pairs.size() - names.size(), pairs.size()).stream()
        .map(pair -> pair[1].equals(NULL) ? "" : CsvRecords.trim(unescaped(pair[1])))
        .toList();
  }

  private static String unescaped(String text) {
    return URLDecoder.decode(
        text.replace("+", "%2B").replaceAll("%(?!\\p{XDigit}{2})", "%25"), UTF_8);
  }
}
