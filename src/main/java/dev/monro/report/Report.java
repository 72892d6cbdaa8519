package dev.monro.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.monro.method.Threads;
import dev.monro.result.Manifest;
import dev.monro.result.Result;
import dev.monro.result.ResultWriter;
import dev.monro.storage.Location;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.FutureTask;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/**
 * Writes a result's page, which holds all that it needs, and its recommendation as a spreadsheet.
 */
public final class Report {
  private static final String CHARTS =
      "/META-INF/resources/webjars/echarts/5.3.1/dist/echarts.min.js";
  private static final int MOST_LINES_IN_ALL = 60;
  private static final Set<Advice.Part> FIRST_SCREEN =
      EnumSet.complementOf(EnumSet.of(Advice.Part.METHOD));

  private Report() {}

  /**
   * What was written.
   *
   * @param bestFound the best plan that was found, where the recommendation is to keep today's
   * @param answers the first screen, a line each
   * @param notes the notes on method that go with it
   */
  public record Written(
      Location page,
      Location recommendation,
      Optional<Location> bestFound,
      Optional<Location> log,
      List<String> answers,
      List<String> notes,
      boolean keysFailed) {}

  public static Written write(Result result) {
    Location recommendation = result.folder().resolve(ResultWriter.RECOMMENDATION);
    if (result.manifest().hasKeys()) {
      KeySection keys = new KeySection(result);
      Advice advice = keys.advice();
      PageBlock content = page(result.manifest(), advice.subject);
      advice.draw(content);
      keys.draw(content);
      return new Written(
          writePage(result, content, List.of()),
          recommendation,
          Optional.empty(),
          Optional.empty(),
          advice.lines("", FIRST_SCREEN).toList(),
          List.of(),
          keys.hasFailures());
    }
    List<Manifest.Line> winners = result.winners();
    Set<Manifest.Line> best = Set.copyOf(winners);
    // Either may read a policy of millions of rows.
    FutureTask<Boolean> spreadsheet =
        new FutureTask<>(() -> RecommendationCsv.write(result, winners, Map.of()), true);
    Threads.daemon("recommendation", spreadsheet).start();
    ResultDigest digests = new ResultDigest(result);
    Map<String, Advice> answers = new LinkedHashMap<>();
    digests
        .answered()
        .forEach(
            methods ->
                answers.put(
                    ScoreSection.shortName(methods.get(0)),
                    Headline.of(result.manifest(), winner(methods, best), methods)));
    List<String> notes =
        answers.values().stream()
            .flatMap(Advice::notes)
            .distinct()
            .limit(ScoreSection.MOST_METHODS)
            .toList();
    Location page = writePage(result, content(result.manifest(), digests, best, answers), notes);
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
        lines(answers, winners.size()),
        notes,
        false);
  }

  private static MethodDigest winner(List<MethodDigest> methods, Set<Manifest.Line> winners) {
    return methods.stream()
        .filter(digest -> winners.contains(digest.line))
        .findFirst()
        .orElseThrow();
  }

  /** A job that has no name of its own is known by its subject. */
  private static PageBlock page(Manifest manifest, String subject) {
    return PageBlock.section(
        manifest.name().equals("job")
            ? subject
            : manifest.name() + ": " + StringUtils.uncapitalize(subject));
  }

  private static Location writePage(Result result, PageBlock content, List<String> notes) {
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
            content.add(making(result.manifest(), notes)).json());
    page.write(
        Pattern.compile("@(style|charts|script|data)@")
            .matcher(resource("report.html"))
            .replaceAll(
                found -> Matcher.quoteReplacement(requireNonNull(parts.get(found.group(1))))));
    return page;
  }

  /**
   * Of a sweep, each scenario gets what to do, its gain and its warnings; of a few, how sure that
   * is too.
   */
  private static List<String> lines(Map<String, Advice> answers, int scenarios) {
    Set<Advice.Part> parts =
        scenarios == 1
            ? FIRST_SCREEN
            : scenarios <= ResultDigest.MOST_SCENARIOS
                ? EnumSet.range(Advice.Part.LISTING, Advice.Part.WARNING)
                : EnumSet.of(Advice.Part.GAIN, Advice.Part.WARNING);
    List<String> lines = new ArrayList<>();
    answers.forEach(
        (scenario, advice) -> {
          if (!lines.isEmpty()) {
            lines.add("");
          }
          advice.lines(scenarios == 1 ? "" : "With " + scenario + ". ", parts).forEach(lines::add);
        });
    if (scenarios > answers.size()) {
      lines.add(
          "... and "
              + (scenarios - answers.size())
              + " more in "
              + ResultWriter.RECOMMENDATION
              + ".");
    }
    return lines;
  }

  private static PageBlock content(
      Manifest manifest,
      ResultDigest digests,
      Set<Manifest.Line> winners,
      Map<String, Advice> answers) {
    PageBlock page = page(manifest, answers.values().iterator().next().subject);
    long scenarios = winners.size();
    int shown = digests.detailed().size();
    if (scenarios > 1) {
      answers.forEach(
          (scenario, advice) ->
              page.add(PageBlock.text("part", advice.action).with("label", scenario)));
      VerdictSection.tradeOffs(
              digests.all().stream().filter(digest -> winners.contains(digest.line)).toList())
          .forEach(page::addIfAny);
      page.add(ScoreSection.sweep(List.copyOf(digests.all()), scenarios, shown));
    }
    digests
        .detailed()
        .forEach(
            (scenario, all) -> {
              MethodDigest winner = winner(all, winners);
              PageBlock own =
                  scenarios == 1
                      ? page
                      : PageBlock.section(
                          "With " + scenario.replace("problem.", "").replace("=", " = "));
              Headline.of(manifest, winner, all).draw(own);
              if (NetworkSection.applies(winner)) {
                NetworkSection.draw(own, winner);
              } else if (PointSection.hasFront(winner)) {
                PointSection.draw(own, winner);
              } else {
                details(own, manifest, winner, all, shown);
              }
              if (scenarios > 1) {
                page.add(own.with("folded", scenarios > 2));
              }
            });
    return page;
  }

  /** Takes also how many scenarios share the page. */
  private static void details(
      PageBlock page, Manifest manifest, MethodDigest winner, List<MethodDigest> all, int shown) {
    boolean roster = RosterSection.applies(winner);
    if (roster) {
      SolutionSection.figures(page, winner, shown).add(RosterSection.days(winner));
    }
    PointSection.draw(page, winner);
    page.addIfAny(winner.candidates.draw());
    VerdictSection.tables(
        page,
        winner,
        roster
            ? RosterSection.baseline(winner).orElse(null)
            : winner.line.outOfSample() ? null : "the start",
        roster
            ? "Estimates for days that the plan did not see."
            : winner.line.outOfSample()
                ? "From parts of the log that did not choose the policy."
                : "Means on fresh seeds, which played no part in the search.");
    boolean alone = all.size() == 1 && winner.line.replications() == 1;
    int room = Math.min(ScoreSection.MOST_METHODS, MOST_LINES_IN_ALL / shown);
    List<MethodDigest> methods =
        all.stream().filter(digest -> digest == winner || all.indexOf(digest) < room).toList();
    if (!roster) {
      page.addIfAny(SolutionSection.of(winner, methods, shown))
          .addIfAny(ObservationSection.of(winner, shown));
    }
    if (!manifest.job().containsKey("sweep") && !alone) {
      page.add(ScoreSection.table(all, false));
    }
    // Under a budget no checkpoint is scored.
    if (!manifest.isBudgeted()
        && !CallSection.applies(winner)
        && (roster || winner.largestBudget > 0 || !alone)) {
      page.addIfAny(
          ConvergenceCharts.of(methods, MOST_LINES_IN_ALL * 2 / shown)
              .with("folded", all.size() == 1 || roster));
    }
  }

  private static PageBlock making(Manifest manifest, List<String> notes) {
    PageBlock settings = PageBlock.section("How this was made");
    Stream.concat(manifest.notes().stream(), notes.stream())
        .forEach(note -> settings.add(PageBlock.text("text", note)));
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
                    + " kernel, and these settings"
                    + (manifest.hasKeys() ? " for the first key:" : ":")))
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
        .limit(ScoreSection.MOST_ROWS)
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

  private static String resource(String name) {
    try (InputStream in = requireNonNull(Report.class.getResourceAsStream(name), name)) {
      return new String(in.readAllBytes(), UTF_8);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
