package dev.monro.report;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.monro.method.Finding;
import dev.monro.result.Manifest;
import dev.monro.result.ResultWriter;
import dev.monro.settings.Wording;
import dev.monro.stats.Interval;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The first screen of a search over parameters. */
final class ParameterAdvice {
  private static final int MOST_NAMED = 6;
  private static final String MORE_BUDGET =
      "raise budget and resume the run, which keeps what has been observed.";

  private ParameterAdvice() {}

  static Advice of(Manifest manifest, MethodDigest winner) {
    List<String> names = winner.parameters.stream().map(row -> row.text("name")).toList();
    long more = winner.parameterCount - MOST_NAMED;
    Advice advice =
        new Advice(
            "Choosing "
                + (names.size() > 3
                    ? Wording.count(winner.parameterCount, "parameter")
                    : Wording.and(names)),
            winner
                .answer()
                .orElse(
                    title(winner)
                        + winner.parameters.stream()
                            .limit(MOST_NAMED)
                            .map(row -> row.text("name") + " = " + Cells.parameter(row))
                            .collect(Collectors.joining(", "))
                        + (more > 0
                            ? ", and " + more + " more in " + ResultWriter.RECOMMENDATION + "."
                            : ".")));
    advice
        .add(Advice.Part.GAIN, ScoreSentences.of(winner), besideTheStart(winner))
        .add(Advice.Part.CERTAINTY, constraints(winner));
    if (!manifest.isBudgeted()) {
      return advice
          .add(
              Advice.Part.CERTAINTY,
              winner.has(Finding.Kind.GUARANTEE)
                  ? ""
                  : winner.best().number("score_se") == 0
                      ? "The score is computed exactly, for the model as it is given."
                      : "The score comes from fresh samples, which played no part in the search.")
          .add(
              Advice.Part.NEXT,
              atBounds(manifest, winner),
              "Sweep an assumption that you are unsure of, to see whether the answer holds.");
    }
    winner
        .shownFindings()
        .filter(finding -> finding.kind() != Finding.Kind.BROKEN_START)
        .forEach(
            finding ->
                advice.add(
                    switch (finding.kind()) {
                      case GUARANTEE -> Advice.Part.CERTAINTY;
                      case NOTE -> Advice.Part.METHOD;
                      default -> Advice.Part.WARNING;
                    },
                    Cells.plain(finding.text())));
    boolean doubtful =
        winner.isUnproven()
            || winner.has(Finding.Kind.NO_IMPROVEMENT)
            || winner.has(Finding.Kind.UNSCREENED);
    return advice
        .add(
            Advice.Part.CERTAINTY,
            "The numbers come from fresh seeds, which played no part in the search."
                + (winner.has(Finding.Kind.GUARANTEE)
                    ? ""
                    : " A search does not prove that nothing better exists."))
        .add(Advice.Part.NEXT, PointSection.neighbours(winner))
        .add(
            Advice.Part.NEXT,
            atBounds(manifest, winner),
            winner.infeasible
                ? "Loosen a constraint, widen the bounds, or " + MORE_BUDGET
                : doubtful
                    ? "To settle it, " + MORE_BUDGET
                    : winner.has(Finding.Kind.GUARANTEE)
                        ? "Read how near the other candidates come, in the table candidates."
                        : "To look further, " + MORE_BUDGET);
  }

  /** What to call an answer that is not to be acted on as it stands. */
  private static String title(MethodDigest winner) {
    return winner.has(Finding.Kind.UNSCREENED)
        ? "Nothing was selected. The search stopped at: "
        : winner.isUnproven()
            ? "Nothing was shown to meet the constraints. The nearest is: "
            : !winner.has(Finding.Kind.NO_IMPROVEMENT)
                ? "Recommended: "
                : winner.changesNothing()
                    ? "Keep the start: "
                    : "No improvement was shown. The best found is: ";
  }

  private static String besideTheStart(MethodDigest winner) {
    String start =
        "the start"
            + winner
                .observations
                .start()
                .filter(any -> winner.parameterCount <= MOST_NAMED)
                .map(point -> " (" + point + ")")
                .orElse("");
    if (winner.changesNothing() || Double.isNaN(winner.startScore())) {
      return "";
    }
    return ScoreSentences.beside(winner, start)
        + winner.findings.stream()
            .filter(finding -> finding.kind() == Finding.Kind.BROKEN_START)
            .findFirst()
            .map(
                finding ->
                    " "
                        + Cells.plain(finding.text())
                            .replace(", so its score is no fair measure", "")
                        + (winner.best().number("improvement") < 0 && !winner.isUnproven()
                            ? " The difference is the price of meeting the constraints."
                            : ""))
            .orElse("");
  }

  /**
   * Returns a sentence for each constraint that is not a plain limit on the parameters with room to
   * spare.
   */
  private static Stream<String> constraints(MethodDigest winner) {
    return winner.constraints.stream()
        .map(
            row -> {
              Interval own = Cells.interval(row, "mean", "ci");
              String text = Wording.quote(Cells.plain(row.text("constraint")));
              if (row.text("state").equals("broken")) {
                return text + " is broken, at " + Cells.estimate(own) + ".";
              }
              if (!(own.low() < own.high())) {
                return text.matches("(?s).*[<>\u2264\u2265].*")
                    ? text + " holds, at " + Cells.estimate(own) + "."
                    : "";
              }
              boolean straddles =
                  own.low() < row.number("limit") && row.number("limit") < own.high();
              return straddles && winner.isUnproven()
                  ? text + " may or may not hold, at " + Cells.estimate(own) + "."
                  : text
                      + " holds, at "
                      + Cells.estimate(own)
                      + "."
                      + (straddles
                          ? " That interval is from the last few seeds; the search's many more"
                              + " showed it with the confidence asked for."
                          : "");
            });
  }

  /** A sweep may move the bounds, so it gets no such sentence. */
  private static String atBounds(Manifest manifest, MethodDigest winner) {
    JsonNode given =
        new ObjectMapper().valueToTree(manifest.job()).path("problem").path("parameters");
    List<String> names =
        winner.parameters.stream()
            .filter(
                row ->
                    row.number("value") != 0
                        && !manifest.job().containsKey("sweep")
                        && given.path(row.text("name")).path("upper").asDouble(Double.NaN)
                            == row.number("value")
                        && given.path(row.text("name")).path("lower").asDouble(Double.NaN)
                            != row.number("value"))
            .map(row -> row.text("name"))
            .toList();
    return names.isEmpty()
        ? ""
        : "The upper bound of "
            + Wording.some(names, MOST_NAMED)
            + " was reached. Raise it if you can.";
  }
}
