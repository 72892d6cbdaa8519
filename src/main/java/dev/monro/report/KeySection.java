package dev.monro.report;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.monro.job.Registry;
import dev.monro.math.StandardNormal;
import dev.monro.method.Finding;
import dev.monro.result.Manifest;
import dev.monro.result.Result;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultTable;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import dev.monro.stats.Sample;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.EnumMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.PriorityQueue;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a {@code for-each} decided: the gain in all, how it is spread, the largest changes, and the
 * keys that need a look. Its size is bounded, however many keys there are.
 */
final class KeySection {
  private static final int MOST_ROWS = 20;
  private static final int MOST_COLUMNS = 8;
  private static final int MOST_SAMPLED = 20_000;
  private static final int BARS = 20;
  private static final Comparator<ResultRow> BY_GAIN =
      Comparator.comparingDouble(row -> row.number("improvement"));

  private final Manifest.Line line;
  private final Map<String, Long> statuses = new TreeMap<>();
  private final Map<Finding.Kind, Long> kinds = new EnumMap<>(Finding.Kind.class);
  private final Map<Finding.Kind, String> examples = new EnumMap<>(Finding.Kind.class);
  private final PriorityQueue<ResultRow> largest = new PriorityQueue<>(BY_GAIN);
  private final List<ResultRow> troubled = new ArrayList<>();
  private final ThinnedSequence<Double> gains = new ThinnedSequence<>(MOST_SAMPLED);
  private long keys;
  private long shown;
  private double total;
  private double variance;

  /**
   * The sum of the answers' own improvements, which chose them and so flatter them. The
   * cross-fitted total errs the other way.
   */
  private double flattered;

  /** Reads the decisions, and writes them as a spreadsheet meanwhile. */
  KeySection(Result result) {
    line = result.manifest().plan().get(0);
    Csv.write(
        result.folder().resolve(ResultWriter.RECOMMENDATION),
        out ->
            result.forEach(
                ResultTable.DECISIONS,
                row -> {
                  if (keys++ == 0) {
                    out.accept(row.names());
                  }
                  out.accept(Arrays.asList(row.cells()));
                  add(row);
                }));
    Map<Finding.Kind, String> latest = new EnumMap<>(Finding.Kind.class);
    result.forEachFinding(
        (row, finding) -> {
          if (!row.text("scenario").equals(latest.put(finding.kind(), row.text("scenario")))) {
            kinds.merge(finding.kind(), 1L, Long::sum);
            examples.putIfAbsent(
                finding.kind(),
                row.text("scenario") + ": " + finding.text().lines().findFirst().orElse(""));
          }
        });
  }

  private void add(ResultRow row) {
    statuses.merge(row.text("status"), 1L, Long::sum);
    if (!row.text("status").equals("ok") && troubled.size() < MOST_ROWS) {
      troubled.add(row);
    }
    double gain = row.number("cross_fitted_improvement");
    if (Double.isFinite(gain) && row.get("improvement") != null) {
      // Where the start was kept, the gain is all error.
      double error =
          row.number("improvement") == 0
              ? gain
              : (row.number("improvement_high") - row.number("improvement_low"))
                  / 2
                  / StandardNormal.QUANTILE_95;
      total += gain;
      flattered += row.number("improvement");
      variance += error * error;
      shown += row.number("improvement_low") > 0 ? 1 : 0;
      gains.add(row.number("improvement"));
      largest.add(row);
      if (largest.size() > MOST_ROWS) {
        largest.remove();
      }
    }
  }

  boolean hasFailures() {
    return statuses.containsKey("failed");
  }

  private String lead() {
    return "There is a decision for "
        + (hasFailures()
            ? String.format(Locale.ROOT, "%,d of ", keys - requireNonNull(statuses.get("failed")))
            : "each of ")
        + Wording.count(keys, "key")
        + ", in "
        + ResultWriter.RECOMMENDATION
        + (line.kind().equals(Registry.DECISION.name())
            ? ". Their actions are in the table policy."
            : ".");
  }

  Advice advice() {
    Advice advice =
        new Advice("A decision for each of " + Wording.count(keys, "key"), lead())
            .add(Advice.Part.WARNING, warnings());
    String score = Cells.plain(line.score());
    if (gains.seen() == 0) {
      return advice
          .add(
              Advice.Part.GAIN,
              "Each score is the " + score + ". There is nothing to compare the decisions with.")
          .add(Advice.Part.CERTAINTY, "Each key's row has its own interval and status.");
    }
    double margin = StandardNormal.QUANTILE_95 * Math.sqrt(variance);
    Interval sum = new Interval(total, total - margin, Math.max(total + margin, flattered));
    Sample spread = new Sample(gains.items().stream().mapToDouble(Double::doubleValue));
    return advice
        .add(
            Advice.Part.GAIN,
            String.format(
                "Added up over %s, they %s the %s by %s, beside %s.",
                Wording.count(gains.seen(), "key"),
                total * line.goal().costSign() >= 0 ? "lower" : "raise",
                score + (score.contains(", ") ? "," : ""),
                Cells.estimate(total >= 0 ? sum : new Interval(-total, -sum.high(), -sum.low())),
                requireNonNullElse(line.baseline(), "the start")),
            String.format(
                "The middle key gains %s, and eight in ten gain from %s to %s.",
                Wording.number(spread.quantile(0.5), 2),
                Wording.number(spread.quantile(0.1), 2),
                Wording.number(spread.quantile(0.9), 2)))
        .add(
            Advice.Part.CERTAINTY,
            "The total is surer than its parts. Taken alone, a gain is shown for "
                + Wording.count(shown, "key")
                + (shown < gains.seen()
                    ? "; for the others it could be chance, or there is none."
                    : "."))
        .add(
            Advice.Part.NEXT,
            "Begin with the keys whose improvement_low is above 0"
                + (kinds.containsKey(Finding.Kind.BROKEN_START)
                    ? ", and those that break a constraint today."
                    : ".")
                + (line.budget() != null && shown < gains.seen()
                    ? " A larger budget would settle more of the others."
                    : ""));
  }

  private Stream<String> warnings() {
    return Stream.concat(
        statuses.entrySet().stream()
            .filter(own -> !own.getKey().equals("ok"))
            .map(
                own ->
                    Wording.count(own.getValue(), "key")
                        + " ended with the status "
                        + own.getKey()
                        + troubled.stream()
                            .filter(row -> row.text("status").equals(own.getKey()))
                            .findFirst()
                            .map(
                                row ->
                                    (own.getValue() == 1 ? ". It is " : ". One is ")
                                        + row.text("scenario")
                                        + ": "
                                        + String.join(
                                            " ", row.text("message").lines().limit(3).toList()))
                            .orElse(".")),
        Stream.of(Finding.Kind.BROKEN_START, Finding.Kind.FAILURE, Finding.Kind.WARNING)
            .filter(kinds::containsKey)
            .map(
                kind ->
                    "For "
                        + Wording.count(requireNonNull(kinds.get(kind)), "key")
                        + " the column message has a remark, such as that for "
                        + examples.get(kind)));
  }

  void draw(PageBlock page) {
    DoubleSummaryStatistics range =
        gains.items().stream().mapToDouble(Double::doubleValue).summaryStatistics();
    double width = (range.getMax() - range.getMin()) / BARS;
    if (gains.seen() > BARS && width > 0) {
      double[] shares = new double[BARS];
      gains
          .items()
          .forEach(
              gain ->
                  shares[(int) Math.min(BARS - 1, (gain - range.getMin()) / width)] +=
                      100.0 / gains.items().size());
      page.add(
          PageBlock.chart("How the gain is spread", "a key's gain", "% of keys")
              .with("legend", false)
              .categories(
                  IntStream.range(0, BARS)
                      .mapToObj(k -> Cells.within(range.getMin() + (k + 0.5) * width, width)))
              .series(
                  "keys",
                  "stack",
                  0,
                  IntStream.range(0, BARS).mapToObj(k -> new double[] {k, shares[k]})));
    }
    List<ResultRow> top = largest.stream().sorted(BY_GAIN.reversed()).toList();
    if (!top.isEmpty()) {
      List<String> own =
          top.get(0)
              .names()
              .subList(
                  0,
                  Math.min(
                      MOST_COLUMNS,
                      top.get(0).names().size() - ResultTable.DECISIONS.columns().size()));
      PageBlock table =
          PageBlock.table(
                  "The largest gains",
                  Stream.concat(own.stream(), Stream.of("gain")).toArray(String[]::new))
              .with("note", "With 95% intervals. The largest of many are partly the luckiest.");
      top.forEach(
          row ->
              table.row(
                  Stream.concat(
                          own.stream()
                              .map(
                                  name ->
                                      row.get(name) instanceof Double number
                                          ? (Object) Double.valueOf(Wording.number(number, 4))
                                          : row.text(name)),
                          Stream.of(Cells.brief(Cells.interval(row, "improvement", "improvement"))))
                      .toArray()));
      page.add(table);
    }
    PageBlock table = PageBlock.table("Keys that need a look", "key", "status", "message");
    troubled.forEach(
        row -> table.row(row.text("scenario"), row.text("status"), row.text("message")));
    page.addIfAny(table);
  }
}
