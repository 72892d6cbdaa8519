package dev.monro.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.monro.method.Finding;
import dev.monro.method.Threads;
import dev.monro.result.Manifest;
import dev.monro.result.Result;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * Writes a result's page, which holds all that it needs, and its recommendation as a spreadsheet.
 */
public final class Report {
  private static final String CHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final int MOST_METHODS = 12;
  private static final int MOST_LINES_IN_ALL = 60;
  private static final int MOST_ROWS = 500;

  private Report() {}

  /**
   * What was written.
   *
   * @param bestFound the best plan that was found, where the recommendation is to keep today's
   * @param answers the recommendation of each scenario that is shown in detail, in a sentence
   */
  public record Written(
      Location page,
      Location recommendation,
      Optional<Location> bestFound,
      Optional<Location> log,
      List<String> answers,
      boolean keysFailed) {}

  public static Written write(Result result) {
    Location recommendation = result.folder().resolve(ResultWriter.RECOMMENDATION);
    if (result.manifest().hasKeys()) {
      KeySection keys = new KeySection(result);
      PageBlock content = PageBlock.section(result.manifest().name());
      keys.draw(content);
      return new Written(
          writePage(result, content),
          recommendation,
          Optional.empty(),
          Optional.empty(),
          keys.lines(),
          keys.hasFailures());
    }
    List<Manifest.Line> winners = result.winners();
    Set<Manifest.Line> best = Set.copyOf(winners);
    // Either may read a policy of millions of rows.
    FutureTask<Boolean> spreadsheet =
        new FutureTask<>(() -> RecommendationCsv.write(result, winners, Map.of()), true);
    Threads.daemon("recommendation", spreadsheet).start();
    ResultDigest digests = new ResultDigest(result);
    Location page = writePage(result, content(result.manifest(), digests, best));
    Threads.await(spreadsheet);
    Location found = result.folder().resolve(ResultWriter.BEST_FOUND);
    Map<String, Map<String, Double>> kept = new HashMap<>();
    digests.all().stream()
        .filter(digest -> best.contains(digest.line))
        .forEach(
            digest ->
                RosterSection.kept(digest)
                    .ifPresent(today -> kept.put(digest.line.scenario(), today)));
    if (!kept.isEmpty()) {
      recommendation.copyTo(found);
      RecommendationCsv.write(result, winners, kept);
    }
    return new Written(
        page,
        recommendation,
        Optional.of(found).filter(any -> !kept.isEmpty()),
        SimulatorLog.write(result),
        answers(digests, winners, true, result.manifest().isBudgeted()),
        false);
  }

  private static Location writePage(Result result, PageBlock content) {
    Location page = result.folder().resolve(ResultWriter.REPORT);
    Map<String, String> parts =
        Map.of(
            "style",
            resource("report.css"),
            "charts",
            resource(CHARTS),
            "script",
            resource("charts.js") + resource("report.js"),
            "data",
            content.add(making(result.manifest())).json());
    page.write(
        Pattern.compile("@(style|charts|script|data)@")
            .matcher(resource("report.html"))
            .replaceAll(
                found -> Matcher.quoteReplacement(requireNonNull(parts.get(found.group(1))))));
    return page;
  }

  private static List<String> answers(
      ResultDigest digests, Collection<Manifest.Line> winners, boolean inFull, boolean budgeted) {
    return digests.detailed().values().stream()
        .flatMap(List::stream)
        .filter(digest -> digest.recommended != null && winners.contains(digest.line))
        .flatMap(
            digest -> {
              String answer =
                  (winners.size() > 1 ? "With " + shortName(digest) + ". " : "")
                      + Headline.recommendation(digest);
              if (RosterSection.applies(digest) && inFull) {
                return Stream.of(
                        Stream.of(answer),
                        RosterSection.lines(digest),
                        RosterSection.sentences(digest).stream(),
                        RosterSection.warnings(digest).map(warning -> "Warning: " + warning),
                        Stream.of("").limit(winners.size() - 1L))
                    .flatMap(lines -> lines);
              }
              if (BaselineSection.applies(digest) && inFull) {
                return Stream.of(
                        Stream.of(answer),
                        BaselineSection.sentences(digest).stream(),
                        digest
                            .shownFindings()
                            .filter(any -> digest.line.outOfSample())
                            .map(Finding::text))
                    .flatMap(lines -> lines);
              }
              if (PointSection.hasFront(digest) && inFull) {
                return Stream.of(
                        Stream.of(answer),
                        PointSection.lines(digest),
                        digest.shownFindings().map(Finding::text))
                    .flatMap(lines -> lines);
              }
              return !(inFull && budgeted)
                  ? Stream.of(answer)
                  : Stream.of(
                          Stream.of(
                              answer,
                              VerdictSection.sentences(digest, requireNonNull(digest.recommended))),
                          VerdictSection.constraints(digest),
                          digest.shownFindings().map(Finding::text),
                          PointSection.lines(digest))
                      .flatMap(lines -> lines);
            })
        .toList();
  }

  private static PageBlock content(
      Manifest manifest, ResultDigest digests, Set<Manifest.Line> winners) {
    PageBlock page = PageBlock.section(manifest.name());
    long scenarios = winners.size();
    int shown = digests.detailed().size();
    if (scenarios > 1) {
      answers(digests, winners, false, false)
          .forEach(answer -> page.add(PageBlock.text("text", answer)));
      VerdictSection.tradeOffs(
              digests.all().stream().filter(digest -> winners.contains(digest.line)).toList())
          .forEach(page::addIfAny);
      page.add(sweep(List.copyOf(digests.all()), scenarios, shown));
    }
    digests
        .detailed()
        .forEach(
            (scenario, all) -> {
              MethodDigest winner =
                  all.stream()
                      .filter(digest -> winners.contains(digest.line))
                      .findFirst()
                      .orElseThrow();
              PageBlock own =
                  scenarios == 1
                      ? page
                      : PageBlock.section(
                          "With " + scenario.replace("problem.", "").replace("=", " = "));
              Headline.write(own, winner, all, manifest.isBudgeted());
              boolean roster = RosterSection.applies(winner);
              if (roster) {
                own.add(SolutionSection.figures(PageBlock.section("The roster"), winner, shown))
                    .add(RosterSection.days(winner).with("folded", scenarios > 2));
              }
              if (PointSection.hasFront(winner)) {
                PointSection.draw(own, winner);
                if (scenarios > 1) {
                  page.add(own);
                }
                return;
              }
              own.addIfAny(winner.candidates.draw().with("folded", scenarios > 2));
              VerdictSection.tables(
                  own,
                  winner,
                  roster
                      ? RosterSection.baseline(winner).orElse(null)
                      : winner.line.outOfSample() ? null : "the start",
                  winner.line.outOfSample() && !roster
                      ? "From parts of the log that did not choose the policy."
                      : roster
                          ? "Estimates for days that the plan did not see."
                          : "Means on fresh seeds, which played no part in the search.");
              PointSection.draw(own, winner);
              boolean alone =
                  manifest.hasVerdicts() && all.size() == 1 && winner.line.replications() == 1;
              int room = Math.min(MOST_METHODS, MOST_LINES_IN_ALL / shown);
              List<MethodDigest> methods =
                  all.stream()
                      .filter(digest -> digest == winner || all.indexOf(digest) < room)
                      .toList();
              if (scenarios == 1 && !alone) {
                own.add(scores("Scores", all, false));
              }
              if (!roster) {
                own.addIfAny(
                        SolutionSection.of(winner, methods, shown).with("folded", scenarios > 2))
                    .addIfAny(ObservationSection.of(winner, shown).with("folded", scenarios > 2));
              }
              // Under a budget no checkpoint is scored.
              if (!manifest.isBudgeted()
                  && !CallSection.applies(winner)
                  && (roster || !alone || winner.largestBudget > 0)) {
                own.addIfAny(
                    ConvergenceCharts.of(methods, MOST_LINES_IN_ALL * 2 / shown)
                        .with("folded", scenarios > 2 || roster));
              }
              if (scenarios > 1) {
                page.add(own);
              }
            });

    return page;
  }

  private static PageBlock making(Manifest manifest) {
    PageBlock settings = PageBlock.section("How this was made");
    manifest.notes().forEach(note -> settings.add(PageBlock.text("text", note)));
    if (!manifest.command().isEmpty()) {
      settings
          .add(PageBlock.text("text", "This command repeats the run:"))
          .add(PageBlock.text("code", manifest.command() + " --overwrite"));
    }
    return settings
        .add(
            PageBlock.text(
                "text",
                "Monro "
                    + manifest.versions().get("monro")
                    + " ran it"
                    + (manifest.versions().containsKey("spark")
                        ? " on Spark " + manifest.versions().get("spark")
                        : "")
                    + " with the "
                    + manifest.kernel()
                    + " kernel, and these settings:"))
        .add(
            settings(
                PageBlock.table("Settings", "key", "value"),
                "",
                manifest.job(),
                manifest.job().get("sweep") instanceof Map<?, ?> sweep
                    ? sweep.keySet()
                    : Set.of()));
  }

  private static PageBlock settings(
      PageBlock table, String prefix, Map<?, ?> values, Set<?> swept) {
    values.entrySet().stream()
        .limit(MOST_ROWS)
        .forEach(
            entry -> {
              if (swept.contains(prefix + entry.getKey())) {
                table.row(prefix + entry.getKey(), "swept");
              } else if (entry.getValue() instanceof Map<?, ?> inner) {
                settings(table, prefix + entry.getKey() + ".", inner, swept);
              } else {
                table.row(prefix + entry.getKey(), String.valueOf(entry.getValue()));
              }
            });
    return table;
  }

  private static PageBlock scores(String title, List<MethodDigest> lines, boolean swept) {
    PageBlock table =
        PageBlock.table(
            title,
            swept ? "scenario: method" : "method",
            "replications",
            "mean score",
            "95% from",
            "to",
            "median",
            "failed");
    lines.stream()
        .limit(MOST_ROWS)
        .forEach(
            digest -> {
              ResultRow row = digest.summary;
              table.row(
                  (swept ? shortName(digest) + ": " : "") + digest.method(),
                  row.get("n"),
                  row.number("mean"),
                  row.number("ci_low"),
                  row.number("ci_high"),
                  row.number("median"),
                  row.get("failed"));
            });
    return lines.size() > MOST_ROWS
        ? table.with("note", "The first " + MOST_ROWS + " rows of the summary table.")
        : table;
  }

  private static String shortName(MethodDigest digest) {
    return digest.line.scenario().replace("problem.", "");
  }

  private static PageBlock sweep(List<MethodDigest> lines, long scenarios, int shown) {
    List<String> names =
        ThinnedSequence.of(lines.stream().map(Report::shortName).distinct().toList(), 100);
    List<String> methods =
        lines.stream().map(MethodDigest::method).distinct().limit(MOST_METHODS).toList();
    PageBlock chart =
        PageBlock.chart("Score by scenario", "scenario", "mean score")
            .categories(names.stream())
            .with("note", "With 95% confidence intervals.");
    PageBlock frontier =
        PageBlock.chart(
                "The mean-variance frontier", "variance per unit of time", "mean per unit of time")
            .with("note", "A point for each scenario, averaged over the replications.");
    for (String method : methods) {
      List<MethodDigest> own =
          lines.stream()
              .filter(digest -> digest.method().equals(method) && names.contains(shortName(digest)))
              .toList();
      chart.series(
          method,
          "range",
          methods.indexOf(method),
          own.stream()
              .map(
                  digest ->
                      new double[] {
                        names.indexOf(shortName(digest)),
                        digest.summary.number("mean"),
                        digest.summary.number("ci_low"),
                        digest.summary.number("ci_high")
                      }));
      frontier.series(
          method,
          "joined",
          methods.indexOf(method),
          own.stream()
              .map(digest -> new double[] {digest.rates.mean(0), digest.rates.mean(1)})
              .sorted(Comparator.comparingDouble(point -> point[0])));
    }
    PageBlock section = PageBlock.section("Across the scenarios");
    if (scenarios > shown) {
      section.add(
          PageBlock.text(
              "text",
              shown
                  + " of the "
                  + scenarios
                  + " scenarios are shown in detail below;  "
                  + ResultWriter.RECOMMENDATION
                  + " covers all."));
    }
    long failed = lines.stream().mapToLong(digest -> (long) digest.summary.number("failed")).sum();
    if (failed > 0) {
      section.add(
          PageBlock.text("warning", Wording.count(failed, "replication") + " failed in all."));
    }
    return section.addIfAny(chart).addIfAny(frontier).add(scores("Scores", lines, true));
  }

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
