package dev.monro.report;

import dev.monro.job.Registry;
import dev.monro.math.Vectors;
import dev.monro.method.FigureSink;
import dev.monro.network.FeedbackPolicy;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/** A network's policy, what it does to the buffers, and where its cost lies. */
final class NetworkSection {
  private static final int MOST_LISTED = 6;

  /** A rule is described from so many levels, up to so many times the mean. */
  private static final int SCANNED = 400;

  private static final double FULL = 5;

  private NetworkSection() {}

  static boolean applies(MethodDigest winner) {
    return winner.line.kind().equals(Registry.NETWORK.name()) && winner.recommended != null;
  }

  private static List<ResultRow> controls(MethodDigest winner) {
    return winner.figure(FigureSink.CONTROLS);
  }

  private static double[] column(List<ResultRow> rows, String name) {
    return rows.stream().mapToDouble(row -> row.number(name)).toArray();
  }

  private static List<String> buffers(MethodDigest winner) {
    return winner.outputs.stream().map(row -> row.text("name")).toList();
  }

  /** Returns what each buffer adds to the score. */
  private static double[] holding(MethodDigest winner) {
    double[] prices = column(winner.figure(FigureSink.HOLDING_COSTS), "value");
    return Vectors.of(prices.length, i -> prices[i] * winner.outputs.get(i).number("mean"));
  }

  static Advice advice(MethodDigest winner) {
    List<String> buffers = buffers(winner);
    List<ResultRow> controls = controls(winner);
    String constant =
        Wording.some(
            controls.stream().map(row -> Wording.number(row.number("value"), 2)).toList(),
            MOST_LISTED);
    Optional<FeedbackPolicy> policy = winner.rule().map(FeedbackPolicy::of);
    boolean gains = winner.best().number("improvement_low") > 0;
    boolean fixed = policy.filter(FeedbackPolicy::isConstant).isPresent();
    double[] holding = holding(winner);
    int dearest =
        IntStream.range(0, holding.length)
            .boxed()
            .max(Comparator.comparingDouble(i -> holding[i]))
            .orElseThrow();
    Advice advice =
        new Advice(
            "Controlling " + Wording.count(buffers.size(), "buffer"),
            fixed
                ? "Recommended: the constant rates "
                    + Wording.some(
                        Arrays.stream(policy.orElseThrow().intercepts())
                            .mapToObj(rate -> Wording.number(rate, 3))
                            .toList(),
                        MOST_LISTED)
                    + "."
                : gains
                    ? "Recommended: set the rates by how full the buffers are."
                    : "Feedback was not shown to beat constant rates. The best of those are "
                        + constant
                        + ".");
    policy
        .filter(own -> gains && !fixed)
        .ifPresent(own -> advice.add(Advice.Part.RULE, rules(winner, own)));
    return advice
        .add(
            Advice.Part.GAIN,
            ScoreSentences.of(winner),
            fixed
                ? ""
                : ScoreSentences.beside(winner, "the best constant rates (" + constant + ")"))
        .add(
            Advice.Part.CERTAINTY,
            "The numbers are for continuous time and come from fresh paths. Their intervals include"
                + " the error of the time step. Nothing bounds the policy's distance from the"
                + " optimum.")
        .add(
            Advice.Part.NEXT,
            holding.length < 2 || !(winner.best().number("score") > 0)
                ? ""
                : "The dearest buffer is "
                    + buffers.get(dearest)
                    + ", with "
                    + Cells.share(holding[dearest] / winner.best().number("score"))
                    + " of the cost. Together they make "
                    + Cells.share(Arrays.stream(holding).sum() / winner.best().number("score"))
                    + ", and the controls the rest.",
            fixed
                ? "Set policy = linear to see what feedback would gain."
                : "monro act, with this result's folder and the levels, gives the rates there."
                    + (policy.filter(FeedbackPolicy::isNeural).isPresent()
                        ? ""
                        : " Set policy = neural to see whether a curved rule does better."));
  }

  private static Stream<String> rules(MethodDigest winner, FeedbackPolicy policy) {
    double[] means = column(winner.outputs, "mean");
    return Stream.concat(
        IntStream.range(0, Math.min(MOST_LISTED, policy.intercepts().length))
            .mapToObj(k -> rule(winner, policy, k, means)),
        Stream.of(
            (means.length > 1 ? "That is with the other buffers at their mean levels. " : "")
                + (policy.isNeural() ? "" : ResultWriter.RECOMMENDATION + " has the whole rule.")));
  }

  /** Says how a control moves as its weightiest buffer fills. */
  private static String rule(
      MethodDigest winner, FeedbackPolicy policy, int control, double[] means) {
    int buffer = weightiest(policy, control, means).get(0);
    double[] levels = Vectors.of(SCANNED + 1, n -> FULL * means[buffer] * n / SCANNED);
    double[] rates =
        Arrays.stream(levels)
            .map(level -> policy.at(Vectors.with(means, buffer, level))[control])
            .toArray();
    int from = (int) Arrays.stream(rates).takeWhile(rate -> rate == rates[0]).count() - 1;
    int to = (int) Arrays.stream(rates).takeWhile(rate -> rate != rates[SCANNED]).count();
    String name = buffers(winner).get(buffer);
    return StringUtils.capitalize(controls(winner).get(control).text("series"))
        + (from == SCANNED
            ? " stays at " + Wording.number(rates[0], 3) + "."
            : " is "
                + Wording.number(rates[0], 3)
                + (from == 0
                    ? " when " + name + " is empty"
                    : " until " + name + " holds " + Wording.number(levels[from], 2))
                + ", and "
                + (rates[to] > rates[0] ? "rises" : "falls")
                + " to "
                + Wording.number(rates[to], 3)
                + " when that holds "
                + Wording.number(levels[to], 2)
                + ".");
  }

  /** Returns the buffers, first those that move a control most. */
  private static List<Integer> weightiest(FeedbackPolicy policy, int control, double[] means) {
    return IntStream.range(0, means.length)
        .boxed()
        .sorted(Comparator.comparingDouble(i -> -Math.abs(policy.slopes()[control][i] * means[i])))
        .toList();
  }

  static void draw(PageBlock page, MethodDigest winner) {
    List<String> buffers = buffers(winner);
    double[] means = column(winner.outputs, "mean");
    winner
        .rule()
        .map(FeedbackPolicy::of)
        .filter(policy -> !policy.isConstant())
        .ifPresent(
            policy ->
                page.add(
                    PageBlock.policy("Switching curves")
                        .with("buffers", buffers)
                        .with("means", means)
                        .with(
                            "controls",
                            controls(winner).stream().map(row -> row.text("series")).toList())
                        .with(
                            "axes",
                            IntStream.range(0, policy.intercepts().length)
                                .mapToObj(
                                    k -> weightiest(policy, k, means).stream().limit(2).toList())
                                .toList())
                        .with(
                            "rule",
                            Map.of(
                                "intercepts",
                                policy.intercepts(),
                                "slopes",
                                policy.slopes(),
                                "lower",
                                policy.lower(),
                                "upper",
                                policy.upper(),
                                "layers",
                                policy.layers()))));
    PageBlock levels =
        PageBlock.chart("Buffer levels with and without feedback", "buffer", "mean level")
            .categories(buffers.stream())
            .with("note", "With 95% intervals.");
    for (String prefix : List.of("", "start_")) {
      levels.series(
          prefix.isEmpty() ? "this policy" : "best constant rates",
          "range",
          prefix.isEmpty() ? 0 : 4,
          IntStream.range(0, means.length)
              .mapToObj(
                  i -> {
                    Interval own =
                        Cells.interval(winner.outputs.get(i), prefix + "mean", prefix + "ci");
                    return new double[] {i, own.mean(), own.low(), own.high()};
                  }));
    }
    double score = winner.best().number("score");
    double[] holding = holding(winner);
    PageBlock shares =
        PageBlock.table("Where the cost lies", "part", "share", "mean level", "at constant rates")
            .with("note", "With 95% intervals.");
    for (int i = 0; i < means.length; i++) {
      ResultRow row = winner.outputs.get(i);
      shares.row(
          buffers.get(i),
          score > 0 ? Cells.share(holding[i] / score) : null,
          Cells.brief(Cells.interval(row, "mean", "ci")),
          Cells.brief(Cells.interval(row, "start_mean", "start_ci")));
    }
    page.add(levels)
        .add(
            shares.row(
                "the controls",
                score > 0 ? Cells.share(1 - Arrays.stream(holding).sum() / score) : null,
                null,
                null));
  }

  /** Hands over a linear rule term by term, and of a neural one the rates at the mean levels. */
  static void list(MethodDigest winner, Consumer<List<@Nullable Object>> rows) {
    FeedbackPolicy policy = FeedbackPolicy.of(winner.rule().orElseThrow());
    List<ResultRow> controls = controls(winner);
    List<String> buffers = buffers(winner);
    double[] atMeans = policy.at(column(winner.outputs, "mean"));
    for (int k = 0; k < controls.size(); k++) {
      String control = controls.get(k).text("series");
      ObjDoubleConsumer<String> term =
          (name, value) ->
              rows.accept(Arrays.asList(control, name, Double.isFinite(value) ? value : null));
      term.accept("lowest", policy.lower()[k]);
      term.accept("highest", policy.upper()[k]);
      term.accept(
          policy.isNeural() ? "at the mean levels" : "intercept",
          policy.isNeural() ? atMeans[k] : policy.intercepts()[k]);
      for (int i = 0; i < buffers.size() && !policy.isNeural(); i++) {
        term.accept("per unit in " + buffers.get(i), policy.slopes()[k][i]);
      }
    }
  }
}
