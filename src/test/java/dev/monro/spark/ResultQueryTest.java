package dev.monro.spark;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.testing.Cli;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ResultQueryTest {
  private static final String RELEASED = "src/test/released/result-1";

  @TempDir Path folder;

  @ParameterizedTest
  @ValueSource(
      strings = {
        "select reflect('java.lang.System', 'setProperty', 'monro.probe', 'x')",
        "select (select try_reflect('java.lang.System', 'setProperty', 'monro.probe', 'x'))",
        "with t as (select identifier('java_method')('java.lang.System', 'setProperty',"
            + " 'monro.probe', 'x')) select * from t",
        "select transform(score) using 'cat' from finals"
      })
  void aQueryRunsNoCode(String query) {
    Cli.run("sql", RELEASED, query).refused("run code");
    assertThat(System.getProperty("monro.probe")).isNull();
  }

  @Test
  void aQueryReadsNoOtherFile() {
    Cli.run(
            "sql",
            RELEASED,
            "select * from text.`" + Cli.write(folder.resolve("private.txt"), "secret") + "`")
        .refused("The query failed");
  }

  @Test
  void aTableThatIsNewerThanTheResultIsEmptyAndTextStaysText() {
    assertThat(
            Cli.run(
                    "sql",
                    RELEASED,
                    "select count(*) n, '${env:HOME} reflect' t from scenarios",
                    "--format",
                    "csv")
                .succeeded()
                .out())
        .contains("0,${env:HOME} reflect");
  }
}
