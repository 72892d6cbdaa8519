package dev.monro.report;

import dev.monro.job.Registry;
import dev.monro.result.Manifest;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import java.util.List;

/** Puts a scenario's answer in plain words, whatever its kind. */
final class Headline {
  private Headline() {}

  /** Takes the best method's digest, and those of all the methods. */
  static Advice of(Manifest manifest, MethodDigest winner, List<MethodDigest> methods) {
    if (winner.recommended == null) {
      return new Advice(
              "No answer", "There is nothing to recommend: no replication ended with a score.")
          .add(Advice.Part.WARNING, methods.stream().flatMap(Warnings::of));
    }
    if (RosterSection.applies(winner)) {
      return RosterSection.advice(winner);
    }
    if (PointSection.hasFront(winner)) {
      return PointSection.advice(winner);
    }
    boolean judged = manifest.isBudgeted() || winner.line.outOfSample();
    Advice advice =
        NetworkSection.applies(winner)
            ? NetworkSection.advice(winner)
            : !winner.parameters.isEmpty()
                ? ParameterAdvice.of(manifest, winner)
                : winner.line.kind().equals(Registry.REWARD.name())
                    ? value(winner)
                    : PolicyAdvice.of(winner);
    if (methods.size() > 1 || winner.line.replications() > 1) {
      advice.add(Advice.Part.CERTAINTY, comparison(winner, methods.size()));
    }
    if (winner.summary.get("median_gap") != null && winner.largestBudget > 0) {
      advice.add(
          Advice.Part.CERTAINTY,
          "The method's median distance from the known optimum is "
              + Wording.number(100 * winner.summary.number("median_gap"), 2)
              + "%.");
    }
    return judged
        ? advice
        : advice.add(Advice.Part.WARNING, methods.stream().flatMap(Warnings::of));
  }

  private static Advice value(MethodDigest winner) {
    return new Advice(
            "The value of a policy",
            winner.answer().orElse("The values are in " + ResultWriter.RECOMMENDATION + "."))
        .add(
            Advice.Part.CERTAINTY,
            ScoreSentences.of(winner)
                + " A value of 0 everywhere would have "
                + Wording.number(winner.startScore(), 3)
                + ".")
        .add(
            Advice.Part.NEXT,
            ResultWriter.RECOMMENDATION + " has the value at other states and times.");
  }

  private static String comparison(MethodDigest winner, int methods) {
    ResultRow summary = winner.summary;
    String own =
        summary.get("ci_low") == null
            ? "It comes from one run of " + Wording.quote(winner.method()) + "."
            : "It is the best of "
                + Wording.count((long) summary.number("n"), "replication")
                + " of "
                + Wording.quote(winner.method())
                + ", whose mean score is "
                + Cells.estimate(Cells.interval(summary, "mean", "ci"))
                + ".";
    if (summary.get("difference") == null) {
      return own;
    }
    String rival = Wording.quote(summary.text("versus"));
    if (Math.abs(summary.number("difference")) <= 1e-12 * Math.abs(summary.number("mean"))) {
      return own + " That method ties with " + rival + " for the best of " + methods + ".";
    }
    String lead =
        own
            + " That method is the best of "
            + methods
            + ", ahead of "
            + rival
            + " by "
            + Wording.number(Math.abs(summary.number("difference")), 2)
            + ". ";
    if (summary.get("difference_low") == null) {
      return lead + "With one replication of each, the difference cannot be tested.";
    }
    return lead
        + (summary.number("difference_low") * summary.number("difference_high") > 0
            ? "The difference is significant"
            : "The difference is not significant")
        + " at 95%, allowing for the number of comparisons.";
  }
}
