package dev.monro.spark;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.IOException;
import java.io.Reader;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.Properties;
import org.apache.spark.SparkConf;
import org.apache.spark.util.Utils;
import org.jspecify.annotations.Nullable;

/** The settings of a session that Monro starts. Whatever the site or the user has set stands. */
final class SparkSettings {
  private static final String VECTOR_MODULE = "--add-modules=jdk.incubator.vector";
  private static final String DELTA = "io.delta.sql.DeltaSparkSessionExtension";

  private SparkSettings() {}

  /** Takes the master's URL, or null for that of spark-submit, or else all local cores. */
  static SparkConf of(@Nullable String master) {
    boolean named = hasHostName();
    SparkConf conf = new SparkConf().setIfMissing("spark.app.name", "monro");
    readDefaults(conf);
    conf.setMaster(master != null ? master : conf.get("spark.master", "local[*]"));
    if (isLocal(conf)) {
      return tuned(onLoopback(conf));
    }
    if (!conf.get("spark.master").matches("local-cluster\\[.*|(spark|k8s)://.+|yarn")) {
      throw new BadInputException(
          "--master "
              + Wording.quote(conf.get("spark.master"))
              + " is not a master. Write local[2], spark://HOST:7077, yarn or k8s://URL.");
    }
    if (!named && !conf.contains("spark.driver.host")) {
      throw new BadInputException(
          "This machine's host name does not resolve, so executors cannot find it. Set"
              + " SPARK_LOCAL_IP to its address, or add the name to /etc/hosts.");
    }
    if (!conf.contains("spark.submit.deployMode")) {
      ownJar().ifPresent(jar -> append(conf, "spark.jars", ",", jar));
    }
    return tuned(append(conf, "spark.executor.extraJavaOptions", " ", VECTOR_MODULE));
  }

  /**
   * Spark looks up this machine's name as its classes load. If that must fail, it is given the
   * loopback address first.
   */
  private static boolean hasHostName() {
    try {
      return System.getenv("SPARK_LOCAL_IP") != null
          || System.getenv("SPARK_LOCAL_HOSTNAME") != null
          || InetAddress.getLocalHost() != null;
    } catch (UnknownHostException e) {
      Utils.setCustomHostname("127.0.0.1");
      return false;
    }
  }

  /** Reads the defaults that scripts/monro names; spark-submit reads the site's. */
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
            SparkSettings.class.getProtectionDomain().getCodeSource().getLocation().toString())
        .filter(url -> url.endsWith(".jar"));
  }

  static boolean isLocal(SparkConf conf) {
    return conf.get("spark.master").matches("local(\\[(\\*|[1-9]\\d{0,3})(, *\\d+)?])?");
  }

  /** Returns the same settings for all the cores of this machine alone. */
  static SparkConf local(SparkConf conf) {
    return isLocal(conf)
        ? conf
        : onLoopback(conf.clone())
            .setMaster("local[*]")
            .set("spark.dynamicAllocation.enabled", "false")
            .set("spark.jars", "")
            .set("spark.files", "");
  }

  private static SparkConf onLoopback(SparkConf conf) {
    return conf.setIfMissing("spark.driver.host", "127.0.0.1")
        .setIfMissing("spark.driver.bindAddress", "127.0.0.1")
        .setIfMissing("spark.ui.enabled", "false");
  }

  private static SparkConf tuned(SparkConf conf) {
    boolean kryo = conf.get("spark.serializer", "").contains("Kryo");
    if (kryo && !Object.class.getModule().isOpen("java.nio", SparkSettings.class.getModule())) {
      // A standalone worker starts the driver without the access that Spark's Kryo needs.
      conf.set("spark.serializer", "org.apache.spark.serializer.JavaSerializer");
    } else if (kryo) {
      append(
              conf,
              "spark.kryo.classesToRegister",
              ",",
              JavaSerialized.class.getName() + ",[L" + JavaSerialized.class.getName() + ";")
          .setIfMissing("spark.kryoserializer.buffer.max", "2047m");
    }
    if (Thread.currentThread()
            .getContextClassLoader()
            .getResource(DELTA.replace('.', '/') + ".class")
        != null) {
      append(conf, "spark.sql.extensions", ",", DELTA)
          .setIfMissing(
              "spark.sql.catalog.spark_catalog", "org.apache.spark.sql.delta.catalog.DeltaCatalog");
    }
    if (!conf.get("spark.submit.pyFiles", "").isEmpty()
        && !conf.get("spark.master").equals("yarn")) {
      // spark-submit sends these only with a Python application.
      append(conf, "spark.files", ",", conf.get("spark.submit.pyFiles"));
    }
    return conf
        // A sweep of a large solve returns 12 bytes a state, and the driver's heap is the true
        // limit.
        .setIfMissing("spark.driver.maxResultSize", "0")
        // Most tasks hold their data themselves, and a retried one gives the same rows.
        .setIfMissing("spark.locality.wait", "0")
        .setIfMissing("spark.task.maxFailures", "8")
        .setIfMissing("spark.ui.showConsoleProgress", "false")
        .setIfMissing("spark.sql.artifact.isolation.enabled", "false")
        .setIfMissing("spark.ui.retainedJobs", "100")
        .setIfMissing("spark.ui.retainedStages", "100")
        .setIfMissing("spark.sql.ui.retainedExecutions", "50");
  }

  private static SparkConf append(SparkConf conf, String key, String separator, String value) {
    String before = conf.get(key, "");
    return before.contains(value)
        ? conf
        : conf.set(key, before.isBlank() ? value : before + separator + value);
  }
}
