package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.util.List;

/** How a policy stands beside what is done today. */
final class BaselineSection {
  private BaselineSection() {}

  static boolean applies(MethodDigest winner) {
    return winner.line.baseline() != null && winner.recommended != null;
  }

  /** Returns what to call the policy. */
  static String title(MethodDigest winner) {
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

  /** Returns the gain, and then the score. */
  static List<String> sentences(MethodDigest winner) {
    ResultRow best = requireNonNull(winner.recommended);
    return List.of(
        best.get("start_score") == null
            ? "There is no score for " + winner.line.baseline() + ", since it never ends."
            : "It scores "
                + Cells.estimate(best, "score")
                + ", and "
                + winner.line.baseline()
                + " "
                + Wording.number(best.number("start_score"), 5)
                + (best.get("improvement") == null
                    ? "."
                    : ". The gain is " + Cells.estimate(best, "improvement") + "."),
        "The score is the "
            + winner.line.score()
            + "; "
            + (winner.sign() > 0 ? "lower" : "higher")
            + " is better."
            + (winner.line.outOfSample()
                ? " It is estimated from the log, each row judging a policy that was chosen without"
                    + " it."
                : ""));
  }
}
