package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.method.Finding;
import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.List;

/** How a policy stands beside what is done today. */
final class BaselineSection {
  private BaselineSection() {}

  static boolean applies(MethodDigest winner) {
    return winner.line.baseline() != null && winner.recommended != null;
  }

  /** Returns whether a policy from a log is what is done today. */
  static boolean changesNothing(MethodDigest winner) {
    return winner.has(Finding.Kind.SUPPORT)
        && requireNonNull(winner.recommended).number("improvement_low") == 0
        && winner.recommended.number("improvement_high") == 0;
  }

  /** Returns what to call the policy. */
  static String title(MethodDigest winner) {
    if (winner.has(Finding.Kind.UNSUPPORTED)) {
      return "The log cannot tell how good this policy is: ";
    }
    if (!applies(winner)) {
      return "Recommended policy: ";
    }
    ResultRow best = requireNonNull(winner.recommended);
    double rounding = 1e-9 * Math.abs(best.number("score"));
    return best.get("improvement") == null || best.number("improvement_low") > rounding
        ? "Recommended policy: "
        : best.number("improvement_high") <= rounding
            ? "Nothing better than " + winner.line.baseline() + " was found. The policy is: "
            : "No gain over " + winner.line.baseline() + " was shown. The best guess is: ";
  }

  /** Returns the score and the gain, and then what they mean; nothing if there is no score. */
  static List<String> sentences(MethodDigest winner) {
    ResultRow best = requireNonNull(winner.recommended);
    if (winner.has(Finding.Kind.UNSUPPORTED)) {
      return List.of();
    }
    List<String> sentences = new ArrayList<>();
    if (best.get("start_score") == null) {
      sentences.add(
          winner.has(Finding.Kind.SUPPORT)
              ? "It scores " + Cells.estimate(best, "score") + "."
              : "There is no score for " + winner.line.baseline() + ", since it never ends.");
    } else if (changesNothing(winner)) {
      sentences.add("It scores " + Cells.estimate(best, "score") + ".");
    } else {
      sentences.add(
          "It scores "
              + Cells.estimate(best, "score")
              + ", and "
              + winner.line.baseline()
              + " "
              + Wording.number(best.number("start_score"), 5)
              + (best.get("improvement") == null
                  ? "."
                  : ". The gain is " + Cells.estimate(best, "improvement") + "."));
    }
    sentences.add(
        "The score is the "
            + winner.line.score()
            + "; "
            + (winner.sign() > 0 ? "lower" : "higher")
            + " is better."
            + (winner.line.outOfSample()
                ? " It is estimated from the log, each part judging a policy that was chosen"
                    + " without it."
                : ""));
    winner.outputs.forEach(
        row ->
            sentences.add(
                "Its "
                    + row.text("name")
                    + " is "
                    + Cells.estimate(
                        row.number("mean"),
                        row.number("ci_low"),
                        row.number("ci_high"),
                        value -> Wording.number(value, 5))
                    + "."));
    return sentences;
  }
}
