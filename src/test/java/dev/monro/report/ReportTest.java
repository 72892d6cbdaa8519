package dev.monro.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.testing.Cli;
import dev.monro.testing.Spawned;
import java.io.IOException;
import java.net.URLDecoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/**
 * Opens reports in headless Chromium. Without one the tests are skipped, unless
 * MONRO_REQUIRE_BROWSER is set.
 */
class ReportTest {
  /**
   * Runs in the page after it is drawn: unfolds it, works its controls, and leaves what it saw in
   * the title.
   */
  private static final String INSPECTION =
      """
      <script>
      document.querySelectorAll('details').forEach((details) => details.open = true);
      refresh();
      HTMLAnchorElement.prototype.click = function () { window.saved = this.href; };
      document.querySelectorAll('.controls input[type=checkbox]:enabled, .controls button').forEach((control) => control.click());
      const charts = [...document.querySelectorAll('.chart')].map((node) => echarts.getInstanceByDom(node));
      charts.forEach((chart) => chart.dispatchAction({type: 'showTip', seriesIndex: chart.getOption().series.length - 1, dataIndex: 0}));
      const inked = (canvas) => canvas.getContext('2d').getImageData(0, 0, canvas.width, canvas.height).data.some((value, i, all) => i % 4 == 0 && Math.abs(value - all[i + 2]) > 100);
      const seen = {
        charts: charts.map((chart) => ({title: chart.getDom().ariaLabel, inked: inked(chart.getDom().querySelector('canvas')), data: chart.getOption().series.at(-1).data})),
        rows: [...document.querySelectorAll('tr')].map((row) => [...row.cells].map((cell) => cell.textContent).join('|')),
        text: document.querySelector('main').innerText, bold: document.querySelectorAll('main b').length, saved: saved.slice(0, 14),
        requests: performance.getEntriesByType('resource').length, overflow: document.documentElement.scrollWidth > innerWidth};
      document.documentElement.textContent = 'SEEN' + encodeURIComponent(JSON.stringify(seen)) + 'SEEN';
      </script>\
      """;

  @TempDir Path folder;

  private static String browser() {
    Optional<String> found =
        Stream.of("chromium", "chromium-browser", "google-chrome")
            .filter(
                name ->
                    Arrays.stream(System.getenv("PATH").split(":", -1))
                        .anyMatch(place -> Files.isExecutable(Path.of(place, name))))
            .findFirst();
    if (found.isEmpty()) {
      assertThat(System.getenv("MONRO_REQUIRE_BROWSER"))
          .as("Chromium is required, and is not installed")
          .isNull();
      System.err.println(
          "Notice: Chromium is not installed, so reports are not tested in a browser.");
    }
    return found.orElseGet(() -> Assumptions.abort("Chromium is not installed"));
  }

  private JsonNode open(Object job, String... settings) throws Exception {
    String browser = browser();
    Path out = folder.resolve("out");
    Cli.run(
            Stream.concat(
                    Stream.of("run", job, "--out", out),
                    Arrays.stream(settings).flatMap(setting -> Stream.of("--set", setting)))
                .toArray())
        .succeeded();
    String page = Files.readString(out.resolve("report.html"));
    Files.delete(out.resolve("report.html"));
    Cli.run("report", out).succeeded();
    assertThat(out.resolve("report.html")).hasContent(page);
    Path probed =
        Cli.write(
            folder.resolve("probed.html"),
            page.substring(0, page.lastIndexOf("</body>")) + INSPECTION);
    Cli run =
        Spawned.run(
            Map.of(),
            browser,
            "--headless",
            "--no-sandbox",
            "--disable-gpu",
            "--disable-background-networking",
            "--host-resolver-rules=MAP * ~NOTFOUND",
            "--user-data-dir=" + folder.resolve("profile"),
            "--window-size=500,900",
            "--enable-logging=stderr",
            "--dump-dom",
            probed.toUri());
    // The page's policy forbids every request, so an attempt would be a console error too.
    assertThat(run.err().lines().filter(line -> line.contains("CONSOLE"))).isEmpty();
    JsonNode seen =
        new ObjectMapper().readTree(URLDecoder.decode(run.out().split("SEEN", -1)[1], UTF_8));
    assertThat(seen.get("charts")).isNotEmpty().allMatch(chart -> chart.get("inked").asBoolean());
    assertThat(
            List.of(
                seen.get("requests").asText(),
                seen.get("bold").asText(),
                seen.get("saved").asText(),
                seen.get("overflow").asText()))
        .containsExactly("0", "0", "data:image/png", "false");
    for (ResultRow row : Cli.result(out).rows(ResultTable.SUMMARY)) {
      String cells =
          row.text("method")
              + "|"
              + row.text("n")
              + "|"
              + Cells.brief(Cells.interval(row, "mean", "ci"));
      assertThat(row.number("n") == 1 || seen.get("rows").toString().contains(cells))
          .as(cells)
          .isTrue();
    }
    return seen;
  }

  @Test
  void aCapacityPlanIsDrawnOverTheUsersOwnTimes() throws Exception {
    JsonNode seen =
        open(
            "jobs/capacity.conf",
            "replications=4",
            "methods.long.iterations=60",
            "methods.short.iterations=2");
    assertThat(seen.get("text").asText())
        .contains(
            "Recommended: 08:00 = ",
            "95% interval",
            "% better",
            "ahead of \"short\"",
            "is significant",
            "--set replications=4");
    double capacity =
        Cli.result(folder.resolve("out")).rows(ResultTable.PROFILE).get(1).number("value");
    assertThat(seen.at("/charts/0/title").asText()).isEqualTo("Demand and capacity");
    assertThat(seen.at("/charts/0/data/0/1").asDouble())
        .isCloseTo(capacity, withinPercentage(1e-5));
    assertThat(Files.readAllLines(folder.resolve("out/recommended.csv")))
        .hasSize(13)
        .startsWith("\ufeffname,value", "08:00," + capacity);
  }

  @Test
  void aRosterForCallsShowsItsServiceAndItsPrice() throws Exception {
    JsonNode seen = open("jobs/calls.conf", "replications=2");
    assertThat(seen.get("text").asText())
        .containsSubsequence(
            "Recommended roster",
            "The Erlang C plan costs",
            "within 20 seconds",
            "People on duty",
            "more or less service",
            "Service level by hour",
            "Service level by day")
        .doesNotContain("the start");
  }

  @Test
  void aNetworkHasItsSwitchingCurvesAndItsShares() throws Exception {
    assertThat(
            open("jobs/network.conf", "scoring-samples=64", "methods.policy-gradient.iterations=30")
                .get("text")
                .asText())
        .containsSubsequence(
            "The control of cutting is 0 until",
            "than with the best constant rates",
            "Switching curves: the control of cutting",
            "with and without feedback",
            "Where the cost lies");
  }

  @Test
  void aPlanThatCostsMoreSaysWhyAndShowsItsLimit() throws Exception {
    Path job =
        Cli.write(
            folder.resolve("job.conf"),
            "budget = 400, problem { model = command, function = \"ward.py:simulate\", objective ="
                + " nurses, constraints = [\"`mean wait` <= 6\"], parameters.nurses { start = 1,"
                + " lower = 1, upper = 9, integer = true } }");
    Cli.write(
        folder.resolve("ward.py"),
        "import random\n"
            + "def simulate(nurses, seed): return {'mean wait': random.uniform(10, 30) / nurses}");
    assertThat(open(job).get("text").asText())
        .containsSubsequence(
            "Choosing nurses",
            "Recommended: nurses = 4.",
            "That is 3 higher than with the start (nurses = 1)",
            "the price of meeting the constraints",
            "\"mean wait <= 6\" holds",
            "With nurses = 3 instead",
            "break",
            "The limit on mean wait, against nurses")
        .doesNotContain("Fitted effect", "is -");
  }

  @Test
  void aRosterComesFirst() throws Exception {
    JsonNode seen = open("jobs/roster.conf", "replications=2");
    assertThat(seen.get("text").asText())
        .containsSubsequence(
            "Recommended roster",
            "The saving is",
            "People at work",
            "Backlog on a usual",
            "The cost of each day",
            "How the methods converge");
    assertThat(seen.at("/rows/0").asText()).isEqualTo("shift|hours|people|today");
  }

  @Test
  void labelsStayTextInAPolicysPageAndSpreadsheet() throws Exception {
    Cli.write(
        folder.resolve("t.csv"),
        "state,action,next_state,probability,reward\n"
            + "</script><b>,=1+1,東京,1,5\n"
            + "</script><b>,@style@,東京,1,1\n"
            + "東京,\"a,\"\"b\"\"\",</script><b>,1,2\n");
    JsonNode seen =
        open(
            Cli.write(
                folder.resolve("job.conf"),
                "replications = 2, problem { model = table, file = t.csv }, methods { exact {},"
                    + " actor-critic.budget = 10000 }"));
    assertThat(seen.get("rows"))
        .extracting(JsonNode::asText)
        .anyMatch(row -> row.startsWith("</script><b>|=1+1|"))
        .anyMatch(row -> row.startsWith("東京|a,\"b\"|"));
    assertThat(seen.get("text").asText())
        .contains("Learned against exact values", "learns in state </script><b>", "@style@");
    assertThat(Files.readAllLines(folder.resolve("out/recommended.csv")))
        .map(line -> line.replaceAll("3\\d\\d\\.\\d+", "V"))
        .containsExactly(
            "\ufeffstate,action,value,next_best,next_best_value",
            "</script><b>,'=1+1,V,'@style@,V",
            "東京,\"a,\"\"b\"\"\",V,,");
  }

  @Test
  void aSweepOverRiskAversionHasItsFrontier() throws Exception {
    assertThat(open("jobs/maintenance.conf").get("text").asText())
        .contains("mean-variance frontier", "With risk-aversion = 0.005");
  }

  @Test
  void aMortgageHasItsAnswerAndItsBoundary() throws Exception {
    assertThat(
            open("jobs/refinance.conf", "problem.payments=14", "problem.rate-lock=false")
                .get("text")
                .asText())
        .contains("$200,000", "When to refinance", "The policy at chosen states");
  }

  @Test
  void anEvaluationHasItsValuesAndErrors() throws Exception {
    assertThat(
            open("jobs/merton.conf", "replications=2", "methods.monte-carlo.iterations=20")
                .get("text")
                .asText())
        .contains("Value by time", "distribution by time", "standard error by epoch");
  }

  @Test
  void replicationsThatSettleApartAreWarnedOf() throws IOException {
    Cli.run(
            "run",
            Cli.write(
                folder.resolve("job.conf"),
                "replications = 30, problem { model = table, file = \""
                    + Path.of("jobs/mdp2.csv").toAbsolutePath()
                    + "\", criterion = variance-penalized, risk-aversion = 0.5 },"
                    + " methods.learning-automata { variant = published, iterations = 5000,"
                    + " feedback-min = -20, feedback-max = 16 }"),
            "--out",
            folder.resolve("out"))
        .succeeded();
    assertThat(Files.readString(folder.resolve("out/report.html")))
        .contains("settle on different optima");
  }
}
