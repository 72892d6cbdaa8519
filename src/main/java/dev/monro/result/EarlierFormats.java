package dev.monro.result;

import dev.monro.method.Finding;
import dev.monro.stats.Interval;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Works out what a result of an earlier format lacks. */
final class EarlierFormats {
  /** How the lines of a message began, before formats had a table of findings. */
  private static final Map<Pattern, Finding.Kind> BEGINNINGS =
      Map.of(
          Pattern.compile(
                  "With \\S+ confidence, this is |There were too few observations to vouch"),
              Finding.Kind.GUARANTEE,
          Pattern.compile("The time or the budget ran out before every candidate"),
              Finding.Kind.UNSCREENED,
          Pattern.compile("No improvement over the start was shown"), Finding.Kind.NO_IMPROVEMENT,
          Pattern.compile("The start breaks "), Finding.Kind.BROKEN_START);

  private EarlierFormats() {}

  /** Returns the findings in a row of {@code finals}. */
  static Stream<Finding> findings(ResultRow finals) {
    return finals
        .text("message")
        .lines()
        .map(
            line ->
                BEGINNINGS.entrySet().stream()
                    .filter(known -> known.getKey().matcher(line).lookingAt())
                    .map(Map.Entry::getValue)
                    .findAny()
                    .orElse(Finding.Kind.WARNING)
                    .saying(line));
  }

  /**
   * Gives a row of format 1, which has only a standard error, the interval that its report showed.
   */
  static ResultRow withInterval(ResultRow row) {
    if (row.get("score_low") == null && row.get("score_se") != null) {
      Interval score = Interval.normal(row.number("score"), row.number("score_se"));
      row.set("score_low", score.low());
      row.set("score_high", score.high());
    }
    return row;
  }
}
