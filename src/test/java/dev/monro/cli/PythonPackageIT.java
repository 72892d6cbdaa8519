package dev.monro.cli;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.monro.testing.Spawned;
import java.util.Map;
import org.junit.jupiter.api.Test;

/**
 * Runs the tests of src/test/python, in the interpreter that MONRO_PYTHON names. Without their
 * libraries they are skipped, unless MONRO_REQUIRE_PYTHON is set.
 */
class PythonPackageIT {
  @Test
  void thePackagePassesItsOwnTests() throws Exception {
    String python = requireNonNullElse(System.getenv("MONRO_PYTHON"), "python3");
    String lack =
        "The Python package was not tested: "
            + python
            + " lacks the libraries of src/test/python/environment.yml.";
    boolean equipped =
        Spawned.run(
                    Map.of(),
                    python,
                    "-c",
                    "import cloudpickle, hatchling, pandas, pip, pyarrow, pyspark, pytest, simpy")
                .status()
            == 0;
    if (!equipped) {
      assertThat(System.getenv("MONRO_REQUIRE_PYTHON")).as(lack).isNull();
      System.err.println(lack);
    }
    assumeTrue(equipped, lack);
    Spawned.run(Map.of("JDK_JAVA_OPTIONS", "-XX:TieredStopAtLevel=1"), python, "-m", "pytest", "-q")
        .succeeded();
  }
}
