package dev.monro.spark;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.monro.input.Site;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.SparkEnv;
import org.apache.spark.SparkFiles;
import org.jspecify.annotations.Nullable;

/**
 * What spark-submit ships: {@code --files}, {@code --py-files} and {@code --archives}, and the
 * interpreter as PySpark picks it.
 *
 * @param chosen {@code spark.pyspark.python}
 * @param drivers the driver's PYSPARK_PYTHON, for a machine that has none of its own
 */
record SparkSite(@Nullable String chosen, @Nullable String drivers, List<String> names)
    implements Site {
  private static final List<String> KEYS =
      List.of(
          "spark.files",
          "spark.archives",
          "spark.submit.pyFiles",
          "spark.yarn.dist.files",
          "spark.yarn.dist.archives");

  /** Takes also what was added to a session after it began. */
  static SparkSite of(SparkConf conf, List<String> added) {
    return new SparkSite(
        conf.get("spark.pyspark.python", null),
        System.getenv("PYSPARK_PYTHON"),
        Stream.concat(
                KEYS.stream().flatMap(key -> Stream.of(conf.get(key, "").split(",", -1))),
                added.stream())
            .filter(url -> !url.isBlank())
            .map(
                url -> URLDecoder.decode(url.replaceFirst(".*[/#]", "").replace("+", "%2B"), UTF_8))
            .distinct()
            .toList());
  }

  @Override
  public String python() {
    String name =
        chosen != null
            ? chosen
            : drivers != null && System.getenv("PYSPARK_PYTHON") == null
                ? drivers
                : Site.super.python();
    return name.contains("/") ? find(name).orElse(Path.of(name)).toString() : name;
  }

  @Override
  public Map<String, Path> shipped() {
    Map<String, Path> found = new TreeMap<>();
    names.forEach(name -> find(name).ifPresent(path -> found.put(name, path)));
    return found;
  }

  /** Spark has a folder for what it fetches, and YARN uses the container's own. */
  private static Optional<Path> find(String name) {
    return Stream.of(SparkEnv.get() == null ? "" : SparkFiles.getRootDirectory(), "")
        .map(root -> Path.of(root).resolve(name).toAbsolutePath())
        .filter(Files::exists)
        .findFirst();
  }
}
