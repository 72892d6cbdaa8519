package dev.monro.spark;

import dev.monro.input.Site;
import dev.monro.settings.BadInputException;
import dev.monro.storage.Location;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;
import org.apache.hadoop.conf.Configuration;
import org.apache.spark.SparkConf;
import org.apache.spark.api.java.JavaSparkContext;
import org.apache.spark.deploy.SparkHadoopUtil;
import org.apache.spark.sql.SparkSession;
import org.jspecify.annotations.Nullable;

/**
 * The Spark session of a command, started when it is first needed. Files on this machine's disk
 * that a cluster's executors cannot see are read by a local session in its place.
 */
public final class SessionProvider implements AutoCloseable {
  private final boolean owned;
  private final Supplier<SparkConf> settings;
  private final List<String> jars;
  private @Nullable SparkConf conf;
  private @Nullable SparkSession session;
  private boolean standsIn;
  private boolean pinned;

  private SessionProvider(
      Supplier<SparkConf> settings, List<String> jars, @Nullable SparkSession session) {
    this.settings = settings;
    this.jars = jars;
    this.session = session;
    this.owned = session == null;
  }

  /** Works on a caller's session, and leaves it running. */
  public static SessionProvider of(SparkSession session) {
    return new SessionProvider(session.sparkContext()::getConf, List.of(), session);
  }

  /**
   * Works on a session of its own.
   *
   * @param master the master's URL, or null for that of spark-submit, or else all local cores
   * @param jars what executors need besides Monro
   */
  public static SessionProvider start(@Nullable String master, List<String> jars) {
    SessionProvider sessions = new SessionProvider(() -> SparkSettings.of(master), jars, null);
    if (master != null) {
      sessions.conf();
    }
    return sessions;
  }

  /** Works on a session that knows no catalog of the site's. */
  public static SessionProvider withoutCatalog() {
    return new SessionProvider(
        () -> SparkSettings.of(null).set("spark.sql.catalogImplementation", "in-memory"),
        List.of(),
        null);
  }

  private synchronized SparkConf conf() {
    if (conf == null) {
      conf = settings.get();
    }
    return conf;
  }

  /** Returns whether the cluster runs the driver, in a container that goes when it ends. */
  public boolean isDeployedOnCluster() {
    return conf().get("spark.submit.deployMode", "client").equals("cluster");
  }

  /** Returns whether nothing of that container's disk outlasts it. */
  public boolean hasPrivateDisk() {
    return isDeployedOnCluster() && conf().get("spark.master").matches("yarn|k8s:.*");
  }

  public synchronized SparkSession session() {
    return session(pinned);
  }

  private SparkSession session(boolean local) {
    if (local != standsIn) {
      close();
    }
    if (session == null) {
      session =
          SparkSession.builder().config(local ? SparkSettings.local(conf()) : conf()).getOrCreate();
      standsIn = local;
      if (!session.sparkContext().isLocal()) {
        jars.forEach(session.sparkContext()::addJar);
      }
    }
    return session;
  }

  /** Returns a session whose executors can read a file. */
  public synchronized SparkSession reading(Location file) {
    if (!file.isLocal() || pinned || SparkSettings.isLocal(conf())) {
      return session();
    }
    if (!standsIn && executorsSee(file)) {
      return session();
    }
    if (!owned || hasPrivateDisk()) {
      throw new BadInputException(
          "The executors cannot see "
              + file
              + ". Put it on storage that they share, such as hdfs:// or s3a://.");
    }
    return session(true);
  }

  /** Keeps the present session to the end, since it holds data. */
  public synchronized void pin() {
    pinned = standsIn;
  }

  /** Returns whether the work stays on this machine, though a cluster was named. */
  public synchronized boolean isPinnedLocally() {
    return pinned;
  }

  /**
   * Returns whether the present session's executors can reach a working folder, in which it leaves
   * a small file.
   */
  public synchronized boolean executorsReach(Location folder) {
    if (!folder.isLocal() || session().sparkContext().isLocal()) {
      return true;
    }
    Location probe = folder.resolve("_probe");
    probe.write("Executors look for this file.\n");
    return executorsSee(probe);
  }

  private boolean executorsSee(Location file) {
    JavaSparkContext context = JavaSparkContext.fromSparkContext(session().sparkContext());
    String url = file.url();
    String stamp = stamp(url);
    int tasks = 2 * context.defaultParallelism();
    return context
            .parallelize(Collections.nCopies(tasks, 0), tasks)
            .filter(any -> !stamp(url).equals(stamp))
            .count()
        == 0;
  }

  private static String stamp(String url) {
    Location file = Location.of(url);
    return file.exists() ? file.size() + " " + file.modified().getEpochSecond() : "";
  }

  /**
   * Returns a session beside the given one, with its settings, whose queries each have one plan
   * that they keep.
   */
  public static SparkSession beside(SparkSession session) {
    SparkSession own = session.newSession();
    // A file system's settings may have been given to the session after it began.
    session
        .sessionState()
        .conf()
        .settings()
        .forEach(
            (key, value) -> {
              if (!key.startsWith("spark.")) {
                own.conf().set(key, value);
              }
            });
    own.conf().set("spark.sql.adaptive.enabled", "false");
    own.conf().set("spark.sql.files.ignoreCorruptFiles", "false");
    own.conf().set("spark.sql.files.ignoreMissingFiles", "false");
    return own;
  }

  public static String sparkVersion() {
    return org.apache.spark.package$.MODULE$.SPARK_VERSION();
  }

  /**
   * Returns what the site ships. If there is anything, the session starts, since that unpacks it.
   */
  public synchronized Site site() {
    List<String> added = new ArrayList<>();
    if (session != null) {
      // The methods that list these return a Seq, whose class differs between Scala 2.12 and 2.13.
      session.sparkContext().allAddedFiles().keysIterator().foreach(added::add);
      session.sparkContext().allAddedArchives().keysIterator().foreach(added::add);
    }
    SparkSite site = SparkSite.of(conf(), added);
    if (!site.names().isEmpty()) {
      session();
    }
    return site;
  }

  /** Returns the place that a user named, under the session's settings for file systems. */
  public Location locate(String name) {
    return Location.of(name, this::hadoop);
  }

  private synchronized Configuration hadoop() {
    Configuration found =
        session != null
            ? session.sessionState().newHadoopConf()
            : SparkHadoopUtil.get().newConfiguration(conf());
    // An interrupted run still writes while the JVM shuts down.
    found.setBoolean("fs.automatic.close", false);
    return found;
  }

  @Override
  public synchronized void close() {
    if (owned && session != null) {
      // Spark stops only halfway on a thread that is marked as interrupted.
      boolean interrupted = Thread.interrupted();
      session.stop();
      session = null;
      if (interrupted) {
        Thread.currentThread().interrupt();
      }
    }
  }
}
