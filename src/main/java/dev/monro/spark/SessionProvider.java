package dev.monro.spark;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.spark.SparkConf;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/** The Spark session of a command, started when it is first needed. */
public final class SessionProvider implements AutoCloseable {
  private final SparkConf conf;
  private final boolean owned;
  private @Nullable SparkSession session;

  private SessionProvider(SparkConf conf, @Nullable SparkSession session) {
    this.conf = conf;
    this.session = session;
    this.owned = session == null;
  }

  /** Works on a caller's session, and leaves it running. */
  public static SessionProvider of(SparkSession session) {
    return new SessionProvider(session.sparkContext().getConf(), session);
  }

  /**
   * Works on a session of its own.
   *
   * @param master the master's URL, or null for that of spark-submit, or else all local cores
   * @param jars what executors need besides Monro
   */
  public static SessionProvider start(@Nullable String master, List<String> jars) {
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "monro");
    readDefaults(conf);
    conf.setMaster(master != null ? master : conf.get("spark.master", "local[*]"));
    if (isLocal(conf)) {
      return new SessionProvider(tuned(onLoopback(conf)), null);
    }
    if (!conf.get("spark.master").matches("local-cluster\\[.*|(spark|k8s)://.+|yarn")) {
      throw new BadInputException(
          "--master "
              + Wording.quote(conf.get("spark.master"))
              + " is not a master. Write local[2], spark://HOST:7077, yarn or k8s://URL.");
    }
    if (!conf.contains("spark.jars") && !conf.contains("spark.submit.deployMode")) {
      conf.setJars(Stream.concat(ownJar().stream(), jars.stream()).toArray(String[]::new));
    }
    return new SessionProvider(tuned(conf), null);
  }

  /** Reads the defaults that scripts/monro names; spark-submit reads its own. */
  private static void readDefaults(SparkConf conf) {
    String file = System.getProperty("monro.sparkDefaults");
    if (file == null) {
      return;
    }
    Properties defaults = new Properties();
    try (Reader in = Files.newBufferedReader(Path.of(file))) {
      defaults.load(in);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    defaults
        .stringPropertyNames()
        .forEach(key -> conf.setIfMissing(key, defaults.getProperty(key).strip()));
  }

  private static Optional<String> ownJar() {
    return Optional.of(
            SessionProvider.class.getProtectionDomain().getCodeSource().getLocation().toString())
        .filter(url -> url.endsWith(".jar"));
  }

  private static boolean isLocal(SparkConf conf) {
    return conf.get("spark.master").matches("local(\\[(\\*|[1-9]\\d{0,3})(, *\\d+)?])?");
  }

  private static SparkConf onLoopback(SparkConf conf) {
    return conf.setIfMissing("spark.driver.host", "127.0.0.1")
        .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
        .setIfMissing("spark.ui.enabled", "false");
  }

  private static SparkConf tuned(SparkConf conf) {
    return conf.setIfMissing("spark.ui.showConsoleProgress", "false")
        .setIfMissing("spark.sql.artifact.isolation.enabled", "false")
        .setIfMissing("spark.ui.retainedJobs", "100")
        .setIfMissing("spark.ui.retainedStages", "100")
        .setIfMissing("spark.sql.ui.retainedExecutions", "50");
  }

  public synchronized SparkSession session() {
    if (session == null) {
      session = SparkSession.builder().config(conf).getOrCreate();
    }
    return session;
  }

  /**
   * Returns a session that can read a folder. Executors elsewhere cannot see this machine's disk,
   * so theirs is stopped for a local one.
   */
  synchronized SparkSession reading(Location folder) {
    if (owned && folder.isLocal() && !isLocal(conf)) {
      close();
      onLoopback(conf)
          .setMaster("local[*]")
          .set("spark.dynamicAllocation.enabled", "false")
          .set("spark.jars", "")
          .set("spark.files", "");
    }
    return session();
  }

  /**
   * Returns a session beside the given one, set up for small queries that take one Spark job each.
   */
  static SparkSession forSmallQueries(SparkSession session, int partitions) {
    SparkSession own = session.newSession();
    own.conf().set("spark.sql.adaptive.enabled", "false");
    own.conf().set("spark.sql.shuffle.partitions", partitions);
    // These queries move a few columns, and compiling code for them takes longer than running them.
    own.conf().set("spark.sql.codegen.wholeStage", "false");
    own.conf().set("spark.sql.objectHashAggregate.sortBased.fallbackThreshold", 1 << 14);
    return own;
  }

  static Map<String, String> versions() {
    return new TreeMap<>(
        Map.of(
            "monro",
            PlanRunner.version(),
            "spark",
            org.apache.spark.package$.MODULE$.SPARK_VERSION(),
            "java",
            Runtime.version().toString()));
  }

  @Override
  public synchronized void close() {
    if (owned && session != null) {
      session.stop();
      session = null;
    }
  }
}
