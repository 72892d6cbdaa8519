package dev.monro.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.CountedStore;
import dev.monro.testing.Spawned;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Real drivers on this machine. */
class ProcessesIT {
  @TempDir Path folder;
  private Path shortJob;

  @BeforeEach
  void writeTheJob() {
    shortJob = Cli.write(folder.resolve("short.conf"), RunTest.JOB);
  }

  @Test
  void theScalarKernelTakesOverAndGivesTheSameBits() throws Exception {
    Cli.run("run", shortJob, "--out", folder.resolve("short")).succeeded();
    List<String> options =
        Files.readAllLines(Path.of("conf/jvm.options")).stream()
            .filter(line -> !line.contains("incubator"))
            .toList();
    Spawned.run(
            Map.of(),
            Path.of(System.getProperty("java.home"), "bin", "java"),
            "@" + Files.write(folder.resolve("options"), options),
            "-cp",
            "target/monro.jar:target/spark/jars/*",
            Main.class.getName(),
            "run",
            shortJob,
            "--out",
            folder.resolve("scalar"))
        .succeeded();
    assertThat(Cli.result(folder.resolve("scalar")).manifest().kernel()).isEqualTo("scalar");
    assertThat(Cli.result(folder.resolve("short")).manifest().kernel()).isEqualTo("vector");
    assertThat(Cli.content(folder.resolve("scalar")))
        .isEqualTo(Cli.content(folder.resolve("short")));
  }

  @Test
  void aKilledDriverAndAStoppedOneResumeToTheSameRows() throws Exception {
    Path longJob = Cli.write(folder.resolve("long.conf"), ClusterIT.LONG_JOB);
    Cli.run("run", longJob, "--out", folder.resolve("long")).succeeded();
    Path out = folder.resolve("killed");
    try (Spawned run =
        new Spawned(
            Map.of(), "scripts/monro", "run", longJob, "--out", out, "--master", "local[1]")) {
      run.until(() -> ClusterIT.segments(out) > 0);
      Cli.run("run", longJob, "--out", out, "--resume").refused("Another run");
      run.process().destroyForcibly().waitFor();
    }
    Cli.run("sql", out, "select * from finals").refused("unfinished");
    int stored = ClusterIT.segments(out);
    try (Spawned run =
        new Spawned(
            Map.of(),
            "scripts/monro",
            "run",
            longJob,
            "--out",
            out,
            "--master",
            "local[1]",
            "--resume")) {
      run.until(() -> ClusterIT.segments(out) > stored);
      // The JVM treats this signal as it does Ctrl-C, which a background build may have masked.
      run.process().destroy();
      assertThat(run.await().err())
          .contains("Resuming", "Stopped.", "--resume")
          .doesNotContain("Exception", "incubator");
    }
    Cli.run("run", longJob, "--out", out, "--resume").succeeded();
    assertThat(Cli.content(out)).isEqualTo(Cli.content(folder.resolve("long")));
  }

  @Test
  void aSitesStoreTakesTheResultWithNoRenameAndFewRequests() throws Exception {
    Path defaults =
        Cli.write(
            folder.resolve("defaults.conf"),
            "spark.hadoop.fs.counted.impl " + CountedStore.class.getName());
    Path job =
        Cli.write(
            folder.resolve("stored.conf"),
            "problem { model = flow-line, total-rate = 8 }, methods.select.tolerance = 0.2");
    Cli done =
        Spawned.run(
                Map.of("JDK_JAVA_OPTIONS", ClusterIT.QUICK),
                Path.of(System.getProperty("java.home"), "bin", "java"),
                "@conf/jvm.options",
                "-Dmonro.sparkDefaults=" + defaults,
                "-Dlog4j2.configurationFile=conf/log4j2.properties",
                "-cp",
                "target/monro.jar:target/test-classes:target/spark/jars/*",
                Main.class.getName(),
                "run",
                job,
                "--out",
                "counted://" + folder.resolve("stored"))
            .succeeded();
    assertThat(Cli.result(folder.resolve("stored")).rows(ResultTable.CANDIDATES)).isNotEmpty();
    assertThat(Integer.parseInt(done.out().replaceFirst("(?s).*requests: ", "").strip()))
        .isLessThan(400);
  }

  @Test
  void aLaptopWithoutANameRunsAndABadOptionIsExplained() throws Exception {
    Path hosts = Cli.write(folder.resolve("hosts"), "127.0.0.1 localhost");
    assertThat(
            Spawned.run(
                    Map.of("MONRO_OPTS", "-XX:TieredStopAtLevel=1 -Djdk.net.hosts.file=" + hosts),
                    "env",
                    "-u",
                    "SPARK_LOCAL_IP",
                    "-u",
                    "SPARK_LOCAL_HOSTNAME",
                    "scripts/monro",
                    "run",
                    shortJob,
                    "--out",
                    folder.resolve("nameless"))
                .succeeded()
                .err())
        .doesNotContain("Exception");
    assertThat(Spawned.run(Map.of("MONRO_OPTS", "-Xmx1"), "scripts/monro", "list").ended(1).err())
        .contains("MONRO_OPTS", "heap");
  }

  @Test
  void theJarAloneOptimizesALambda() throws Exception {
    Path source =
        Cli.write(
            folder.resolve("Alone.java"),
            """
            import dev.monro.api.*;
            import dev.monro.model.*;
            public class Alone {
              public static void main(String[] arguments) {
                Parameter[] box = {Parameter.of("a", 0, 0, 9), Parameter.of("b", 0, 0, 9)};
                System.out.println(Math.round(Optimization.of((x, random) -> random.nextGaussian() - 2 * x[0] - x[1], box).subjectTo("a + b <= 7").run(200).point()[0]));
              }
            }
            """);
    assertThat(
            Spawned.run(
                    Map.of(),
                    Path.of(System.getProperty("java.home"), "bin", "java"),
                    "-cp",
                    "target/monro.jar",
                    source)
                .succeeded()
                .out())
        .isEqualTo("7\n");
  }
}
