package dev.monro.report;

import static java.util.Objects.requireNonNull;

import dev.monro.control.approximate.Approximate;
import dev.monro.job.Registry;
import dev.monro.method.FigureSink;
import dev.monro.method.Finding;
import dev.monro.result.ResultRow;
import dev.monro.result.ResultWriter;
import dev.monro.settings.RegistryEntries;
import dev.monro.settings.Wording;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/**
 * A scenario's answer in plain words: what to do, how good it is, how sure that is, and what to
 * beware of.
 */
final class Headline {
  private static final int MOST_NAMED = 6;

  private Headline() {}

  static void write(
      PageBlock page, MethodDigest winner, List<MethodDigest> methods, boolean budgeted) {
    ResultRow best = winner.recommended;
    if (RosterSection.applies(winner)) {
      page.add(PageBlock.text("lead", recommendation(winner)));
      RosterSection.sentences(winner)
          .forEach(sentence -> page.add(PageBlock.text("text", sentence)));
      RosterSection.warnings(winner)
          .forEach(warning -> page.add(PageBlock.text("warning", warning)));
      return;
    }
    if (best == null) {
      page.add(
          PageBlock.text(
              "lead", "There is nothing to recommend: no replication ended with a score."));
    } else if (PointSection.hasFront(winner)) {
      page.add(PageBlock.text("lead", recommendation(winner)));
    } else {
      page.add(PageBlock.text("lead", recommendation(winner)));
      page.add(
          PageBlock.text(
              "text",
              budgeted
                  ? VerdictSection.sentences(winner, best)
                  : BaselineSection.applies(winner)
                      ? String.join(" ", BaselineSection.sentences(winner))
                      : score(winner, best)));
      if (!(budgeted || winner.line.outOfSample())
          || methods.size() > 1
          || winner.line.replications() > 1) {
        page.add(PageBlock.text("text", comparison(winner, methods.size())));
      }
    }
    if ((budgeted || winner.line.outOfSample()) && best != null) {
      winner
          .shownFindings()
          .forEach(
              finding ->
                  page.add(
                      PageBlock.text(
                          finding.kind() == Finding.Kind.GUARANTEE
                                  || finding.kind() == Finding.Kind.SUPPORT
                              ? "text"
                              : "warning",
                          finding.text())));
      return;
    }
    methods.stream()
        .flatMap(Warnings::of)
        .limit(20)
        .forEach(warning -> page.add(PageBlock.text("warning", warning)));
  }

  /** What to call an answer that is not to be acted on as it stands. */
  private static String title(MethodDigest winner) {
    ResultRow best = requireNonNull(winner.recommended);
    return winner.has(Finding.Kind.UNSCREENED)
        ? "Nothing was selected. The search stopped at: "
        : winner.infeasible || winner.has(Finding.Kind.UNPROVEN)
            ? "Nothing was shown to meet the constraints. The nearest is: "
            : !winner.has(Finding.Kind.NO_IMPROVEMENT)
                ? "Recommended: "
                : best.number("improvement_low") == 0 && best.number("improvement_high") == 0
                    ? "Keep the start: "
                    : "No improvement was shown. The best found is: ";
  }

  static String recommendation(MethodDigest winner) {
    Optional<String> answer =
        winner.profile.stream()
            .filter(row -> row.text("figure").equals(FigureSink.ANSWER))
            .map(row -> row.text("label"))
            .findFirst();
    if (answer.isPresent()) {
      return RosterSection.applies(winner)
          ? RosterSection.lead(winner, answer.get())
          : answer.get();
    }
    if (PointSection.hasFront(winner)) {
      return PointSection.lead(winner);
    }
    boolean policy = winner.parameters.isEmpty();
    if (BaselineSection.changesNothing(winner)) {
      return "The log shows nothing better than " + winner.line.baseline() + ". Keep to it.";
    }
    if (winner.line.type().equals(RegistryEntries.of(Approximate.class).name())) {
      return BaselineSection.title(winner)
          + "a rule for any state, which monro act applies. "
          + ResultWriter.RECOMMENDATION
          + " has its action in "
          + Wording.count(winner.policy.seen(), "state")
          + ".";
    }
    if (policy
        && (winner.policy.seen() > winner.policy.items().size()
            || winner.policy.items().stream().anyMatch(row -> row.get("time") != null)
            || winner.policy.items().stream().map(MethodDigest::action).distinct().count()
                > MOST_NAMED)) {
      return BaselineSection.title(winner)
          + Wording.count(winner.policy.seen(), "decision")
          + ", listed in "
          + ResultWriter.RECOMMENDATION
          + ".";
    }
    List<String> parts =
        policy
            ? stretches(winner.policy.items())
            : winner.parameters.stream()
                .map(
                    row ->
                        row.text("name")
                            + " = "
                            + (row.get("label") != null
                                ? row.text("label")
                                : Wording.number(row.number("value"), 4)))
                .toList();
    if (policy && parts.size() > MOST_NAMED) {
      parts =
          winner.policy.items().stream()
              .collect(
                  Collectors.groupingBy(
                      MethodDigest::action, LinkedHashMap::new, Collectors.counting()))
              .entrySet()
              .stream()
              .map(
                  action ->
                      named(action.getKey()) + " in " + Wording.count(action.getValue(), "state"))
              .toList();
    }
    long more = (policy ? parts.size() : winner.parameterCount) - MOST_NAMED;
    return (policy ? BaselineSection.title(winner) : title(winner))
        + parts.stream().limit(MOST_NAMED).collect(Collectors.joining(policy ? "; " : ", "))
        + (more > 0 ? ", and " + more + " more in " + ResultWriter.RECOMMENDATION + "." : ".");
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

  private static String interval(double low, double high) {
    return "95% confidence interval " + Wording.number(low) + " to " + Wording.number(high);
  }

  private static String score(MethodDigest winner, ResultRow best) {
    double score = best.number("score");
    double error = best.number("score_se");
    String start =
        winner.line.kind().equals(Registry.REWARD.name())
            ? " A value of 0 everywhere"
            : winner.policy.seen() > 0 ? " Taking the first action everywhere" : " The start";
    double gain = winner.sign() * (winner.startScore() - score);
    String gap =
        winner.summary.get("median_gap") == null
            ? ""
            : " The method's median distance from the known optimum is "
                + Wording.percent(winner.summary.number("median_gap"))
                + ".";
    return "Its score is "
        + Wording.number(score)
        + (error > 0
            ? " (" + interval(best.number("score_low"), best.number("score_high")) + ")"
            : error == 0 ? ", computed exactly" : "")
        + ". The score is the "
        + winner.line.score()
        + "; "
        + (winner.sign() > 0 ? "lower" : "higher")
        + " is better."
        + (Double.isNaN(gain)
            ? ""
            : gain == 0
                ? start + " scores the same."
                : start
                    + " scores "
                    + Wording.number(winner.startScore())
                    + ", so this is "
                    + Wording.number(Math.abs(gain), 4)
                    + (gain > 0 ? " better" : " worse")
                    + (winner.startScore() * score > 0
                        ? " (" + Wording.percent(Math.abs(gain / winner.startScore())) + ")."
                        : "."))
        + gap;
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
                + Wording.number(summary.number("mean"))
                + " ("
                + interval(summary.number("ci_low"), summary.number("ci_high"))
                + ").";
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
            + Wording.number(Math.abs(summary.number("difference")), 3)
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
