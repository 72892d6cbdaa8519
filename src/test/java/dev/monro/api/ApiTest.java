package dev.monro.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.testing.Cli;
import java.net.URI;
import java.nio.file.Path;
import java.util.List;
import org.apache.hadoop.fs.RawLocalFileSystem;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.SparkSession;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class ApiTest {
  @TempDir Path folder;

  @Test
  void aLambdaIsOptimizedInOneCall() {
    Optimum best =
        Monro.maximize(
            (x, random) -> 5 * Math.min(x[0], 100 * random.nextExponential()) - 3 * x[0],
            100_000,
            Parameter.of("order", 10, 0, 1000));
    assertThat(best.point()[0]).isCloseTo(100 * Math.log(5 / 3.0), within(2.0));
    assertThat(best.value())
        .isCloseTo(200 - 300 * Math.log(5 / 3.0), within(4 * best.standardError()));
  }

  @Test
  void anExperimentRunsOnTheCallersSessionAndLeavesItAsItWas() {
    SparkSession session =
        SparkSession.builder().master("local[2]").config("spark.ui.enabled", false).getOrCreate();
    try {
      Results results =
          Results.optimize(
              session,
              (x, random) -> Math.pow(x[0] - 2, 2) + random.nextGaussian(),
              Goal.MINIMIZE,
              List.of(Parameter.of("x", 0)),
              "replications = 5, methods { good.budget = 200, idle.iterations = 0 }",
              folder.resolve("out").toString());
      Row good = results.table("summary").where("method = 'good'").head();
      assertThat(good.<String>getAs("versus")).isEqualTo("idle");
      // Both are scored on the same samples, so the noise cancels in the pairs.
      assertThat(good.<Double>getAs("difference_high")).isCloseTo(-4, within(1e-6));
      assertThat(Results.open(session, folder.resolve("out").toString()).table("finals").count())
          .isEqualTo(10);
      assertThat(session.conf().get("spark.sql.adaptive.enabled")).isEqualTo("true");
      assertThatThrownBy(() -> Results.run(session, "none.conf", folder.toString()))
          .isInstanceOf(IllegalArgumentException.class);
    } finally {
      session.stop();
    }
  }

  @Test
  void aHugeBoundIsAsGoodAsNone() {
    assertThat(
            Monro.minimize(
                    (x, random) -> Math.pow(x[0] - 3, 2),
                    1000,
                    Parameter.of("x", 0, 0, Double.MAX_VALUE))
                .point()[0])
        .isCloseTo(3, within(1e-6));
  }

  /** A file system that only the session's settings know. */
  public static final class SiteFiles extends RawLocalFileSystem {
    @Override
    public URI getUri() {
      return URI.create("site:///");
    }
  }

  @Test
  void theSessionsHadoopSettingsHoldAndItsCacheFollowsAResume() {
    Cli.write(folder.resolve("job.conf"), "problem.model = rbm, methods.pathwise.iterations = 0");
    SparkSession session =
        SparkSession.builder()
            .master("local[2]")
            .config("spark.ui.enabled", false)
            .config("spark.serializer", "org.apache.spark.serializer.KryoSerializer")
            .getOrCreate();
    try {
      session.conf().set("fs.site.impl", SiteFiles.class.getName());
      session.conf().set("fs.site.impl.disable.cache", "true");
      String job = "site:" + folder.resolve("job.conf");
      String out = "site:" + folder.resolve("out");
      assertThat(Results.run(session, job, out, "replications=2").table("finals").cache().count())
          .isEqualTo(2);
      assertThat(Results.run(session, job, out, "replications=5").table("finals").count())
          .isEqualTo(5);
      assertThat(session.sparkContext().getLocalProperty("spark.job.interruptOnCancel")).isNull();
    } finally {
      session.stop();
    }
  }
}
