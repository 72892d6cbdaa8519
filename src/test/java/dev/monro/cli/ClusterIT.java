package dev.monro.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.result.Result;
import dev.monro.result.ResultTable;
import dev.monro.storage.Location;
import dev.monro.testing.Cli;
import dev.monro.testing.Spawned;
import dev.monro.testing.Tutorial;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.spi.ToolProvider;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.hadoop.conf.Configuration;
import org.apache.hadoop.hdfs.MiniDFSCluster;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A real standalone cluster on loopback. */
class ClusterIT {
  /** Long enough that a run can be disturbed in the middle. */
  static final String LONG_JOB =
      "replications = 40, problem { model = rbm, drift-cost = 0.5, precision = double },"
          + " methods.pathwise { samples = 60000, iterations = 100, checkpoints = 4 }";

  /** These JVMs live for seconds, and would spend most of them in the optimizing compiler. */
  static final String QUICK =
      "-XX:TieredStopAtLevel=1 -XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions"
          + " -XX:-BytecodeVerificationRemote";

  /** The same for executors that simulate much: that compiler is kept for the simulations. */
  private static final String SIMULATING =
      "spark.executor.extraJavaOptions=-XX:+UseSerialGC -XX:+UnlockDiagnosticVMOptions"
          + " -XX:-BytecodeVerificationRemote -XX:CompilerDirectivesFile="
          + Path.of("conf/compiler.json").toAbsolutePath();

  private static final String KRYO = "spark.serializer=org.apache.spark.serializer.KryoSerializer";

  @TempDir static Path folder;
  private static Map<String, String> cluster;
  private static Path longJob;

  @BeforeAll
  static void start() throws Exception {
    longJob = Cli.write(folder.resolve("long.conf"), LONG_JOB);
    Cli.run("run", longJob, "--out", folder.resolve("long")).succeeded();
    cluster =
        Map.of(
            "MONRO_CLUSTER_DIR",
            folder.resolve("cluster").toString(),
            "MONRO_CLUSTER_PORT",
            "0",
            "MONRO_WORKER_CORES",
            "1");
    assertThat(Spawned.run(cluster, "scripts/cluster", "start").succeeded().out())
        .startsWith("spark://127.0.0.1:");
  }

  @AfterAll
  static void stop() throws Exception {
    Spawned.run(cluster, "scripts/cluster", "stop").succeeded();
  }

  /** Submits a command, which follows the options and "--", with Kryo as the serializer. */
  private static Spawned submit(Object... arguments) throws IOException {
    Map<String, String> environment = new HashMap<>(cluster);
    environment.put("JDK_JAVA_OPTIONS", QUICK);
    return new Spawned(
        environment,
        Stream.concat(
                Stream.of("scripts/cluster", "submit", "--conf", KRYO), Arrays.stream(arguments))
            .toArray());
  }

  static int segments(Object out) {
    return Location.of(out + "/_work/journal").list().size();
  }

  /** The cluster that it starts and stops is this test's. */
  @Test
  void theTutorialPrintsWhatItShows() throws Exception {
    Map<String, String> environment = new HashMap<>(cluster);
    environment.put("JDK_JAVA_OPTIONS", QUICK);
    Tutorial.follow("docs/tutorials/spark.md", folder, environment, "scripts/cluster st.*");
  }

  @Test
  void aKilledExecutorChangesNoRow() throws Exception {
    Path out = folder.resolve("client");
    try (Spawned run =
        submit(
            "--conf",
            "spark.kryo.registrationRequired=true",
            "--conf",
            SIMULATING,
            "--",
            "run",
            longJob,
            "--out",
            out)) {
      run.until(() -> segments(out) > 0);
      killAnExecutor();
      run.await().succeeded();
    }
    assertThat(Files.readString(folder.resolve("cluster/worker-1.log"))).contains("exitStatus 137");
    assertThat(Cli.content(out)).isEqualTo(Cli.content(folder.resolve("long")));
  }

  @Test
  void aSolveInBlocksAndASelectionOutliveAnExecutor() throws Exception {
    for (String text :
        List.of(
            "problem { model = parallel-queues, capacity = 320, discount = 0.8 }, partitions = 3,"
                + " methods.exact { distribute = true, tolerance = 30 }",
            "problem { model = flow-line, total-rate = 8 }, methods.select.tolerance = 0.2")) {
      Path job = Cli.write(folder.resolve("spread.conf"), text);
      Path out = folder.resolve("spread-" + text.length());
      Cli.run("run", job, "--out", out + "-here").succeeded();
      Set<Path> before = executorLogs();
      try (Spawned run =
          submit(
              "--conf",
              "spark.kryo.registrationRequired=true",
              "--conf",
              "spark.executorEnv.MONRO_LOG=info",
              "--conf",
              "spark.executor.extraJavaOptions=" + QUICK,
              "--",
              "run",
              job,
              "--out",
              out)) {
        run.until(
            () -> {
              for (Path log : executorLogs()) {
                if (!before.contains(log) && Files.readString(log).contains("in stage 3.0")) {
                  return true;
                }
              }
              return false;
            });
        killAnExecutor();
        run.await().succeeded();
      }
      assertThat(Cli.content(out).equals(Cli.content(Path.of(out + "-here")))).as(text).isTrue();
    }
  }

  /** The interpreter comes in an archive, and is broken on the first worker. */
  @Test
  void aSitesPythonIsUsedAndABrokenNodeChangesNoRow() throws Exception {
    Path site = Files.createDirectory(folder.resolve("site"));
    Path python =
        Cli.write(
            site.resolve("python"),
"""
#!/bin/sh
case $0 in */worker-1/*) echo no libpython >&2; exit 127;; esac
FROM_SITE=1 exec python3 "$@"
""");
    assertThat(python.toFile().setExecutable(true)).isTrue();
    Spawned.run(Map.of(), "tar", "-czf", site.resolve("python.tar.gz"), "-C", site, "python")
        .succeeded();
    Path helper = Cli.write(site.resolve("helper.py"), "SPREAD = 1");
    Path best = Cli.write(site.resolve("best.txt"), "3");
    Cli.write(
        folder.resolve("shop.py"),
        """
        import os, random
        if "FROM_SITE" in os.environ:
            from helper import SPREAD
            BEST = int(open("best.txt").read())
        else:
            SPREAD, BEST = 1, 3
        def simulate(x, seed, item=0):
            return {"cost": (x - BEST - item + SPREAD * random.gauss(0, 1)) ** 2 if x < 9 else None, "site": "FROM_SITE" in os.environ}
        """);
    Cli.write(folder.resolve("items.csv"), "item\n1\n2\n3\n4\n5\n6\n");
    for (String keys : List.of("", "for-each { table = items.csv, key = item }")) {
      Path job =
          Cli.write(
              folder.resolve("shop.conf"),
              "budget = 60, problem { model = command, function = \"shop.py:simulate\", objective ="
                  + " cost, parameters.x { lower = 0, upper = 10 } }\n"
                  + keys);
      Path out = folder.resolve("shop-" + keys.length());
      Cli.run("run", job, "--out", out + "-here").succeeded();
      try (Spawned run =
          submit(
              "--conf",
              "spark.executor.extraJavaOptions=" + QUICK,
              "--conf",
              "spark.scheduler.minRegisteredResourcesRatio=1",
              "--conf",
              "spark.cores.max=2",
              "--conf",
              "spark.pyspark.python=./env/python",
              "--archives",
              site.resolve("python.tar.gz") + "#env",
              "--py-files",
              helper,
              "--files",
              best,
              "--",
              "run",
              job,
              "--out",
              out)) {
        assertThat(run.await().succeeded().err())
            .contains("cannot run the simulator", "no libpython");
      }
      for (ResultTable table :
          List.of(ResultTable.PARAMETERS, ResultTable.FINDINGS, ResultTable.DECISIONS)) {
        assertThat(Cli.result(out).rows(table))
            .hasToString(Cli.result(Path.of(out + "-here")).rows(table).toString());
      }
      assertThat(Cli.result(out).rows(ResultTable.OUTPUTS))
          .filteredOn(row -> row.text("name").equals("site"))
          .isNotEmpty()
          .allMatch(row -> row.number("mean") == 1);
    }
  }

  private static Set<Path> executorLogs() throws IOException {
    try (Stream<Path> files = Files.walk(folder.resolve("cluster"))) {
      return files.filter(file -> file.endsWith("stderr")).collect(Collectors.toSet());
    }
  }

  private static void killAnExecutor() throws IOException {
    long worker = Long.parseLong(Files.readString(folder.resolve("cluster/worker-1.pid")).strip());
    assertThat(
            ProcessHandle.of(worker)
                .orElseThrow()
                .children()
                .findFirst()
                .orElseThrow()
                .destroyForcibly())
        .isTrue();
  }

  @Test
  void aPlugInsSamplesSpreadInClusterDeployModeGiveTheSameBits() throws Exception {
    Path classes = Files.createDirectory(folder.resolve("classes"));
    Path source =
        Cli.write(
            folder.resolve("Bowl.java"),
            """
            package com.example;
            public record Bowl(double centre) implements dev.monro.model.Simulation {
              public double observe(double[] x, dev.monro.random.RandomStream random) { return Math.pow(x[0] - centre + random.nextGaussian(), 2); }
            }
            """);
    Path jar = folder.resolve("bowl.jar");
    assertThat(
            tool("javac", "-proc:none", "-cp", "target/monro.jar", "-d", classes, source)
                + tool("jar", "cf", jar, "-C", classes, "."))
        .isZero();
    Path job =
        Cli.write(
            folder.resolve("bowl.conf"),
            "replications = 3, problem { model = com.example.Bowl, centre = 3, parameters.x.start ="
                + " 1 }, methods { spsa { iterations = 2, samples = 100, step.size = 1 },"
                + " best.iterations = 2 }");
    Cli.run("run", job, "--jars", jar, "--out", folder.resolve("bowl")).succeeded();
    Spawned.run(
            cluster,
            "scripts/cluster",
            "submit",
            "--deploy-mode",
            "cluster",
            "--conf",
            "spark.standalone.submit.waitAppCompletion=true",
            "--conf",
            KRYO,
            "--conf",
            "spark.driver.extraJavaOptions=-XX:TieredStopAtLevel=1",
            "--conf",
            "spark.executor.extraJavaOptions=" + QUICK,
            "--jars",
            jar,
            "--",
            "run",
            job,
            "--out",
            folder.resolve("deployed"),
            "--set",
            "parallelism=samples")
        .succeeded();
    assertThat(Cli.content(folder.resolve("deployed")))
        .isEqualTo(Cli.content(folder.resolve("bowl")));
  }

  @Test
  void hdfsHoldsJobInputAndResultThroughAKillAndAResume() throws Exception {
    Path job =
        Cli.write(
            folder.resolve("day.conf"),
            "replications = 20, problem { model = capacity, demand = day, precision = double },"
                + " methods.pathwise { samples = 20000, iterations = 100, checkpoints = 2 }");
    for (int hour = 8; hour < 12; hour++) {
      Location.of(folder + "/day/hour=" + hour + "/part.csv").write("demand\n" + 10 * hour);
    }
    Cli.run("run", job, "--out", folder.resolve("day-result")).succeeded();
    Configuration settings = new Configuration();
    settings.set("dfs.datanode.hostname", "127.0.0.1");
    try (MiniDFSCluster hdfs =
        new MiniDFSCluster.Builder(settings, folder.resolve("hdfs").toFile()).build()) {
      String root = "hdfs://127.0.0.1:" + hdfs.getNameNodePort();
      Location journal = Location.of(root + "/out/_work/journal");
      Location.of(job.toString()).copyTo(Location.of(root + "/day.conf"));
      Location.of(folder + "/day").copyTo(Location.of(root + "/day"));
      try (Spawned run =
          submit(
              "--conf",
              SIMULATING,
              "--conf",
              "spark.cores.max=1",
              "--",
              "run",
              root + "/day.conf",
              "--out",
              root + "/out")) {
        run.until(() -> journal.list().stream().anyMatch(segment -> segment.size() > 0));
        run.process().destroyForcibly().waitFor();
      }
      assertThat(
              Cli.run("run", root + "/day.conf", "--out", root + "/out", "--resume")
                  .succeeded()
                  .err())
          .contains("Resuming");
      assertThat(Cli.content(Result.open(Location.of(root + "/out"))))
          .isEqualTo(Cli.content(folder.resolve("day-result")));
    }
  }

  private static int tool(String name, Object... arguments) {
    return ToolProvider.findFirst(name)
        .orElseThrow()
        .run(
            System.out,
            System.err,
            Arrays.stream(arguments).map(Object::toString).toArray(String[]::new));
  }
}
