package dev.monro.report;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.approximate.Approximate;
import dev.monro.method.Finding;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultWriter;
import dev.monro.settings.RegistryEntries;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The first screen of a policy for a decision process. */
final class PolicyAdvice {
  private static final int MOST_NAMED = 6;

  private PolicyAdvice() {}

  static Advice of(MethodDigest winner) {
    boolean logged = winner.line.outOfSample();
    Advice advice =
        new Advice(
            logged ? "A policy from a log" : "A policy",
            winner.answer().orElseGet(() -> action(winner)));
    if (!winner.has(Finding.Kind.UNSUPPORTED)) {
      advice.add(Advice.Part.GAIN, ScoreSentences.of(winner), comparison(winner));
      winner.outputs.forEach(
          row ->
              advice.add(
                  Advice.Part.GAIN,
                  "Its "
                      + row.text("name")
                      + " is "
                      + Cells.estimate(Cells.interval(row, "mean", "ci"))
                      + "."));
    }
    String act = "monro act, with this result's folder and a state, gives the action there.";
    if (!logged) {
      return advice
          .add(
              Advice.Part.CERTAINTY,
              winner.best().number("score_se") == 0
                  ? "The score is computed exactly, for the model as it is given."
                  : "The score comes from fresh paths. Nothing bounds its distance from the"
                      + " optimum.")
          .add(Advice.Part.NEXT, act);
    }
    winner
        .shownFindings()
        .forEach(
            finding ->
                advice.add(
                    finding.kind() == Finding.Kind.SUPPORT
                        ? Advice.Part.CERTAINTY
                        : Advice.Part.WARNING,
                    finding.text()));
    return advice
        .add(
            Advice.Part.CERTAINTY,
            "All of this assumes that the state holds everything that the logged decisions went"
                + " by.")
        .add(
            Advice.Part.NEXT,
            winner.best().number("improvement_low") > 0
                ? "Try it on a part of the system, and run the job again with that log added. "
                    + act
                : "Log more, above all of the actions that are seldom tried, and run the job"
                    + " again.")
        .add(
            Advice.Part.METHOD,
            "The score is estimated from the log, each part judging a policy that was chosen"
                + " without it.");
  }

  private static String comparison(MethodDigest winner) {
    String baseline = winner.line.baseline();
    if (Double.isNaN(winner.startScore())) {
      return baseline == null || winner.line.outOfSample()
          ? ""
          : "There is no score for " + baseline + ", since it never ends.";
    }
    return keepsToTheLog(winner)
        ? ""
        : ScoreSentences.beside(
            winner, requireNonNullElse(baseline, "taking the first action everywhere"));
  }

  private static boolean keepsToTheLog(MethodDigest winner) {
    return winner.has(Finding.Kind.SUPPORT) && winner.changesNothing();
  }

  /** Returns what to call the policy. */
  static String title(MethodDigest winner) {
    ResultRow best = winner.best();
    double rounding = 1e-9 * Math.abs(best.number("score"));
    return winner.has(Finding.Kind.UNSUPPORTED)
        ? "The log cannot tell how good this policy is: "
        : winner.line.baseline() == null
                || best.get("improvement") == null
                || best.number("improvement_low") > rounding
            ? "Recommended policy: "
            : best.number("improvement_high") <= rounding
                ? "Nothing better than " + winner.line.baseline() + " was found. The policy is: "
                : "No gain over " + winner.line.baseline() + " was shown. The best guess is: ";
  }

  private static String action(MethodDigest winner) {
    List<ResultRow> policy = winner.policy.items();
    if (keepsToTheLog(winner)) {
      return "The log shows nothing better than " + winner.line.baseline() + ". Keep to it.";
    }
    if (winner.line.type().equals(RegistryEntries.of(Approximate.class).name())) {
      return title(winner)
          + "a rule for any state, which monro act applies. "
          + ResultWriter.RECOMMENDATION
          + " has its action in "
          + Wording.count(winner.policy.seen(), "state")
          + ".";
    }
    Map<String, Long> uses =
        policy.stream()
            .collect(
                Collectors.groupingBy(
                    MethodDigest::action, LinkedHashMap::new, Collectors.counting()));
    if (winner.policy.seen() > policy.size()
        || policy.stream().anyMatch(row -> row.get("time") != null)
        || uses.size() > MOST_NAMED) {
      return title(winner)
          + Wording.count(winner.policy.seen(), "decision")
          + ", listed in "
          + ResultWriter.RECOMMENDATION
          + ".";
    }
    List<String> parts = stretches(policy);
    return title(winner)
        + String.join(
            "; ",
            parts.size() <= MOST_NAMED
                ? parts
                : uses.entrySet().stream()
                    .map(
                        use ->
                            named(use.getKey()) + " in " + Wording.count(use.getValue(), "state"))
                    .toList())
        + ".";
  }

  private static String named(String action) {
    return action.matches("[-\\d.]+") ? "action " + action : action;
  }

  /**
   * Names each run of states that share an action; a long one by its ends, if the states are
   * numbers.
   */
  private static List<String> stretches(List<ResultRow> policy) {
    List<String> parts = new ArrayList<>();
    for (int from = 0, to = 0; from < policy.size(); from = to) {
      String action = MethodDigest.action(policy.get(from));
      while (to < policy.size() && MethodDigest.action(policy.get(to)).equals(action)) {
        to++;
      }
      List<String> states =
          policy.subList(from, to).stream().map(row -> row.text("state")).toList();
      parts.add(
          named(action)
              + (states.size() == 1 ? " in state " : " in states ")
              + (states.size() > 2 && states.stream().allMatch(state -> state.matches("-?\\d+"))
                  ? states.get(0) + " to " + states.get(states.size() - 1)
                  : Wording.some(states, 3)));
    }
    return parts;
  }
}
