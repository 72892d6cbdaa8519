package dev.monro.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.monro.testing.Cli;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class CheckTest {
  @TempDir Path folder;

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "problem {~model = rbm~stpes = 3 }|job.conf:3: problem.stpes|\"steps\"",
        "problem.model = rmb|job.conf:1|\"rbm\"",
        "problem.model = rbm~methods.a { type = spsa~step.rule = adom }|job.conf:3:"
            + " methods.a.step.rule|adam",
        "problem { model = rbm, steps = 2.5 }|problem.steps|whole number",
        "problem { model = rbm, steps = 1e9 }|problem.steps|20000",
        "problem.model = rbm~replications = 1e12|job.conf:2|replications",
        "problem.model = rbm~methods.pathwise.samples = 1e12|job.conf:2|samples",
        "problem { model = rbm, lower = 3, upper = 1 }|problem.lower|below upper",
        "problem { model = rbm, start = [1, 2] }|problem.start|5 parameters",
        "problem { model = rbm~|job.conf:2|braces",
        "problem { model = capacity, demand = none.csv }|problem.demand|does not exist",
        "problem.model = rbm~sweep {~\"problem.sigm\" = [1, 2] }|job.conf:3|\"sigma\"",
        "include \"job.conf\"|job.conf|includes itself",
        "v = [0,1,2,3,4,5,6,7,8,9]~sweep { a = ${v}, b = ${v}, c = ${v}, d = ${v}, e = ${v}"
            + " }|sweep|limit",
        "problem { model = rbm, sigma = 0 }~methods.mcgd {}|methods.mcgd.type|no noise",
        "problem.model = rbm~iterations = 5|job.conf:2|Write methods.best.iterations",
        "seed = 1|problem|is missing"
      })
  void aMistakeIsNamedWithItsPlaceAndRemedy(String job, String place, String remedy) {
    Cli.run("check", Cli.write(folder.resolve("job.conf"), job.replace('~', '\n')))
        .refused(place, remedy);
  }

  @Test
  void aJobSavedOnWindowsIsRead() throws IOException {
    Path job =
        Files.write(
            folder.resolve("job.conf"),
            "# Büro\r\nproblem {\r\nmodel = rbm\r\nsteps = 7\r\n}\r\n"
                .getBytes(Charset.forName("x-UTF-16LE-BOM")));
    assertThat(Cli.run("check", job).succeeded().out()).contains("7 parameters", "pathwise");
  }

  @Test
  void aSettingOverridesTheFileAndItsSweep() {
    assertThat(
            Cli.run(
                    "check",
                    "jobs/thesis.conf",
                    "--set",
                    "problem.terminal-cost=2",
                    "--set",
                    "replications=3")
                .succeeded()
                .out())
        .contains("1 scenario, 22 replications");
    Cli.run("check", "jobs/thesis.conf", "--set", "problem.steps=many")
        .refused("--set problem.steps", "whole number");
    Cli.run("check", "jobs/thesis.conf", "--set", "steps").refused("KEY=VALUE");
  }

  @Test
  void listShowsEntriesAndTheirDefaults() {
    assertThat(Cli.run("list").succeeded().out()).contains("capacity", "pathwise");
    assertThat(Cli.run("list", "capacity").succeeded().out()).contains("holding-cost = 1");
    Cli.run("list", "spas").refused("\"spsa\"");
  }

  @Test
  void theReferencePageIsCurrent() throws IOException {
    assertThat(Files.readString(Path.of("docs/settings.md")))
        .as("scripts/monro list --markdown > docs/settings.md")
        .isEqualTo(Cli.run("list", "--markdown").out());
  }
}
