package dev.monro.report;

import dev.monro.math.Vectors;
import dev.monro.result.ResultRow;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Reasons to doubt a method's answer. */
final class Warnings {
  /**
   * The share of all the progress that, made in the last quarter of a run, shows that it had not
   * settled.
   */
  private static final double STILL_MOVING = 0.03;

  /** Values fall into groups if one gap spans this share of their range. */
  private static final double GAP = 0.7;

  private Warnings() {}

  static Stream<String> of(MethodDigest digest) {
    List<String> found = new ArrayList<>();
    long failed = (long) digest.summary.number("failed");
    if (failed > 0) {
      found.add(
          failed
              + " of "
              + Wording.count(digest.line.replications(), "replication")
              + " failed, and are left out. The first said: "
              + digest.messages.get("failed"));
    }
    if (digest.unconverged > 0) {
      found.add("it did not converge. " + digest.messages.getOrDefault("unconverged", ""));
    }
    if (digest.messages.containsKey("infeasible")) {
      found.add(digest.messages.get("infeasible"));
    }
    if (digest.messages.containsKey("ok")) {
      found.add(digest.messages.get("ok"));
    }
    double noise = 3 * digest.largestError;
    if (digest.sign() * (digest.summary.number("median") - digest.startScore())
        > 2 * noise + 1e-9 * Math.abs(digest.startScore())) {
      found.add("it usually ends worse than it starts.");
    }
    if (isStillImproving(digest)) {
      found.add(
          "it had not converged: its score was still improving when it stopped. A larger budget may"
              + " do better.");
    }
    differentOptima(digest, noise).ifPresent(found::add);
    return found.stream().map(words -> Wording.quote(digest.method()) + ": " + words);
  }

  private static boolean isStillImproving(MethodDigest digest) {
    List<ResultRow> rows = ConvergenceCharts.common(digest);
    if (rows.size() < 4 || digest.largestBudget == 0) {
      return false;
    }
    // The last checkpoint is scored more precisely than the rest, so the one before it is compared.
    ResultRow late = rows.get(rows.size() - 2);
    ResultRow earlier =
        rows.stream()
            .filter(row -> row.number("iteration") <= 0.75 * late.number("iteration"))
            .reduce((a, b) -> b)
            .orElse(late);
    double recent = digest.sign() * (earlier.number("p50") - late.number("p50"));
    return recent > STILL_MOVING * Math.abs(rows.get(0).number("p50") - late.number("p50"))
        && !(recent < 3 * late.number("std_error"));
  }

  private static Optional<String> differentOptima(MethodDigest digest, double noise) {
    double[] scores = Arrays.stream(digest.scores).filter(Double::isFinite).sorted().toArray();
    int cut = split(scores, 1);
    if (cut > 0
        && scores[cut] - scores[cut - 1]
            > Math.max(
                2 * noise,
                0.1
                    * Math.abs(
                        digest.startScore() - scores[digest.sign() > 0 ? 0 : scores.length - 1]))) {
      return Optional.of(
          "its replications settle on different optima: "
              + groups(scores, cut)
              + ". One run of it alone could mislead.");
    }
    for (int position = 0; position < digest.parameters.size(); position++) {
      double[] values =
          digest.spread.get(position).stream().mapToDouble(Double::doubleValue).sorted().toArray();
      cut = split(values, 3);
      if (cut > 0
          && values[cut] - values[cut - 1]
              > Math.max(
                  0.9 * (values[values.length - 1] - values[0]),
                  0.3 * Vectors.largestMagnitude(values))) {
        return Optional.of(
            "its replications settle on different optima, with "
                + Wording.quote(digest.parameters.get(position).text("name"))
                + ": "
                + groups(values, cut)
                + ".");
      }
    }
    return Optional.empty();
  }

  /** Returns where sorted values fall into two groups of at least this size; 0 if they do not. */
  private static int split(double[] sorted, int least) {
    return sorted.length < 4
        ? 0
        : IntStream.rangeClosed(least, sorted.length - least)
            .boxed()
            .max(Comparator.comparingDouble(k -> sorted[k] - sorted[k - 1]))
            .filter(
                k ->
                    sorted[k] - sorted[k - 1]
                        > (least > 1 ? GAP : GAP / 2) * (sorted[sorted.length - 1] - sorted[0]))
            .orElse(0);
  }

  private static String groups(double[] sorted, int cut) {
    return cut
        + " near "
        + Wording.number(sorted[cut / 2], 4)
        + " and "
        + (sorted.length - cut)
        + " near "
        + Wording.number(sorted[(cut + sorted.length) / 2], 4);
  }
}
