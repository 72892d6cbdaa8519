package dev.monro.control.offline;

import dev.monro.control.Criterion;
import dev.monro.control.Policy;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.math.StandardNormal;
import dev.monro.math.Vectors;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a log leaves open about a policy: choices that rest on few rows, states that were never
 * left, and what to try next.
 */
final class CoverageWarnings {
  private static final int FEW_ROWS = 10;
  private static final int MOST_NAMED = 5;

  /** A trial is named if it is expected to gain this share of the score's size. */
  private static final double WORTH_TRYING = 1e-3;

  private final FittedModel fitted;
  private final Policy chosen;
  private final double[] taken;
  private final double[] visits;
  private final Evidence evidence;
  private final double size;

  private record Pair(int state, int pair) {}

  CoverageWarnings(FittedModel fitted, Policy chosen, PolicyAnalysis policy, Evidence evidence) {
    this.fitted = fitted;
    this.chosen = chosen;
    this.taken = policy.probabilities(0);
    this.evidence = evidence;
    this.size = Math.abs(policy.score());
    this.visits =
        Arrays.stream(policy.visits()).reduce((a, b) -> Vectors.along(a, 1, b)).orElseThrow();
  }

  List<String> sentences() {
    double[] errors = evidence.errorsBeside(taken);
    ToDoubleFunction<Pair> promise =
        own -> visits[own.state] * expectedGain(evidence.means[own.pair], errors[own.pair]);
    double[] arrivals = fitted.log.deadEnds();
    Criterion criterion = fitted.problem.criterion();
    return Stream.of(
            sentence(
                "These choices rest on few rows: ",
                ranked(
                    own ->
                        fitted.changes(chosen, own.state)
                            && taken[own.pair] > 0
                            && fitted.log.total(own.pair) < FEW_ROWS,
                    own -> visits[own.state] / fitted.log.total(own.pair)),
                "."),
            sentence(
                "These states were reached but never left: ",
                IntStream.range(0, arrivals.length)
                    .filter(state -> arrivals[state] > 0)
                    .boxed()
                    .sorted(Comparator.comparingDouble(state -> -arrivals[state]))
                    .map(
                        state ->
                            Wording.quote(fitted.log.stateName(state))
                                + " ("
                                + Wording.count((long) Math.ceil(arrivals[state]), "time")
                                + ")")
                    .toList(),
                criterion.criterion() == Criterion.Type.DISCOUNTED && criterion.factor() == 1
                    ? ". The process is taken to end there; problem.terminal-states confirms that."
                    : ". The choice of actions takes them to be as bad as the worst state or worse."
                        + " If the process ends there, name them in problem.terminal-states."),
            sentence(
                "Not ruled out, and most worth trying next: ",
                ranked(
                    own ->
                        taken[own.pair] < 0.5 && promise.applyAsDouble(own) > WORTH_TRYING * size,
                    promise),
                "."),
            thinStart(),
            trap(),
            fitted.pairs.mostActions() > 1
                ? ""
                : "The log has one action in each state, so it cannot show a better policy. Try"
                    + " others in the states that are visited most.")
        .filter(sentence -> !sentence.isEmpty())
        .toList();
  }

  private String thinStart() {
    double[] starts = fitted.problem.startWeights();
    int state =
        IntStream.range(0, starts.length).filter(own -> starts[own] > 0.5).findAny().orElse(-1);
    return state >= 0
            && fitted.rows(state) < Leads.LEAST_ROWS
            && !fitted.problem.criterion().isLongRun()
        ? "The score is taken from "
            + Wording.quote(fitted.log.stateName(state))
            + ", which has only "
            + Wording.count((long) Math.ceil(fitted.rows(state)), "row")
            + ". The interval cannot know how much such rows vary."
        : "";
  }

  /** A long-run average is blind to all that happens before the process is caught for good. */
  private String trap() {
    int[] visited =
        IntStream.range(0, fitted.pairs.states()).filter(state -> visits[state] > 1e-9).toArray();
    double share =
        Arrays.stream(visited).mapToDouble(fitted::rows).sum()
            / IntStream.range(0, fitted.pairs.states()).mapToDouble(fitted::rows).sum();
    return fitted.problem.criterion().isLongRun()
            && share < 0.5
            && chosen.kept().cardinality() == fitted.pairs.states()
        ? "In the long run this policy is caught in "
            + Wording.some(
                Arrays.stream(visited).mapToObj(fitted.log::stateName).map(Wording::quote).toList(),
                MOST_NAMED)
            + ", with "
            + Wording.percent(share)
            + " of the rows, and the average counts nothing before that. Try a discount."
        : "";
  }

  /** Returns the mean of max(0, X) for a normal X. */
  private static double expectedGain(double mean, double error) {
    return error == 0
        ? Math.max(0, mean)
        : mean * StandardNormal.cumulative(mean / error)
            + error * StandardNormal.density(mean / error);
  }

  private List<String> ranked(Predicate<Pair> test, ToDoubleFunction<Pair> weight) {
    return IntStream.range(0, fitted.pairs.states())
        .boxed()
        .flatMap(
            state ->
                IntStream.range(fitted.pairs.first(state), fitted.pairs.first(state + 1))
                    .mapToObj(pair -> new Pair(state, pair)))
        .filter(test)
        .sorted(Comparator.comparingDouble(weight).reversed())
        .map(
            own ->
                fitted.name(own.state, own.pair)
                    + " ("
                    + Wording.count((long) Math.ceil(fitted.log.total(own.pair)), "row")
                    + ")")
        .toList();
  }

  private static String sentence(String lead, List<String> names, String end) {
    return names.isEmpty() ? "" : lead + Wording.some(names, MOST_NAMED) + end;
  }
}
