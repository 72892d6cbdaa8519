package dev.monro.control.offline;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.StateActionPairs;
import dev.monro.control.TabularModel;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.control.exact.SparseLaw;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntBinaryOperator;
import java.util.function.IntPredicate;
import java.util.stream.IntStream;

/**
 * The law that a log suggests, where a state that was reached but never left is not taken for a
 * free end. If the log stops there again and again, it is an end or the worst state, whichever is
 * worse. Otherwise another state stands in for it: the worst for choosing a policy, and a typical
 * one for valuing it. Without a discount or a horizon, the process must end, so it ends there.
 */
final class FittedModel {
  /** A log may be cut off in any state, but seldom this often in one that it never leaves. */
  static final int REPEATED_STOPS = 3;

  final TransitionLog log;
  final DecisionProblem problem;
  final TabularModel model;
  final SparseLaw law;
  final StateActionPairs pairs;

  /** The probability of each pair under what is done today. */
  final double[] today;

  /** The state that stands in for each: itself, unless it has no rows. */
  private final int[] standIns;

  /**
   * Fits a log, or a part of one.
   *
   * @param whole the log of which it is a part, which shows what states are not ends
   */
  FittedModel(DecisionProblem given, TransitionLog whole, boolean wary) {
    this.log = (TransitionLog) given.model();
    this.pairs = given.pairs();
    this.today = today(given);
    this.standIns = standIns(given, whole, wary);
    this.model = redirected(log, (state, next) -> standIns[next]);
    this.problem = model == log ? given : given.on(model);
    this.law = new SparseLaw(problem);
  }

  static double[] today(DecisionProblem problem) {
    return problem.conditions().hasCurrent()
        ? problem.conditions().current()
        : ((TransitionLog) problem.model()).behaviour();
  }

  private static int[] standIns(DecisionProblem given, TransitionLog whole, boolean wary) {
    TransitionLog log = (TransitionLog) given.model();
    Criterion criterion = given.criterion();
    double[] stops =
        criterion.criterion() == Criterion.Type.DISCOUNTED && criterion.factor() == 1
            ? new double[log.states()]
            : whole.deadEnds();
    IntPredicate unknown =
        state -> log.actions(state) == 0 && (stops[state] > 0 || whole.actions(state) > 0);
    int[] standIns = IntStream.range(0, log.states()).toArray();
    if (Arrays.stream(standIns).noneMatch(unknown)) {
      return standIns;
    }
    PolicyAnalysis staying =
        PolicyAnalysis.ofRandomized(
            new SparseLaw(
                given.on(redirected(log, (state, next) -> unknown.test(next) ? state : next))),
            log.behaviour());
    List<Integer> ranked =
        IntStream.range(0, log.states())
            .filter(state -> log.actions(state) > 0)
            .boxed()
            .sorted(Comparator.comparingDouble(state -> staying.value(0, state)))
            .toList();
    int worst = ranked.get(0);
    boolean endIsWorse = (criterion.isLongRun() ? staying.score() : staying.value(0, worst)) > 0;
    Arrays.setAll(
        standIns,
        state ->
            !unknown.test(state) || (endIsWorse && stops[state] >= REPEATED_STOPS)
                ? state
                : wary || stops[state] >= REPEATED_STOPS ? worst : ranked.get(ranked.size() / 2));
    return standIns;
  }

  /** Takes where a move from a state to the next leads instead. */
  private static TabularModel redirected(TransitionLog log, IntBinaryOperator instead) {
    int[] next = log.outcomes().next().clone();
    int[] first = log.outcomes().first();
    int[] firstPair = log.layout().firstPair();
    for (int state = 0; state < log.states(); state++) {
      for (int outcome = first[firstPair[state]];
          outcome < first[firstPair[state + 1]];
          outcome++) {
        next[outcome] =
            log.outcomes().ends().get(outcome)
                ? next[outcome]
                : instead.applyAsInt(state, next[outcome]);
      }
    }
    return Arrays.equals(next, log.outcomes().next())
        ? log
        : new TabularModel(log.layout(), log.outcomes().withNext(next));
  }

  /** Returns about what share of a whole log it has. */
  double share() {
    return log.isWhole() ? 1 : 1 - 1.0 / TransitionLog.FOLDS;
  }

  int standIn(int state) {
    return standIns[state];
  }

  /** Returns the policy that keeps to today's everywhere. */
  Policy keeping() {
    int[] usual = pairs.best(today);
    int[] actions =
        IntStream.range(0, usual.length * problem.criterion().epochs())
            .map(place -> usual[place % usual.length])
            .toArray();
    BitSet kept = new BitSet();
    kept.set(0, actions.length);
    return new Policy(actions, null, null, null, null, kept);
  }

  /** Returns the probability of each pair at a step. */
  static double[] probabilities(StateActionPairs pairs, double[] today, Policy policy, int step) {
    double[] found = new double[today.length];
    for (int state = 0, place = step * pairs.states(); state < pairs.states(); state++, place++) {
      if (policy.kept().get(place)) {
        System.arraycopy(
            today, pairs.first(state), found, pairs.first(state), pairs.actions(state));
      } else if (pairs.actions(state) > 0) {
        found[pairs.first(state) + policy.actions()[place]] = 1;
      }
    }
    return found;
  }

  PolicyAnalysis analyse(Policy policy) {
    return PolicyAnalysis.ofRandomized(law, step -> probabilities(pairs, today, policy, step));
  }

  /** Returns whether a policy does anything else than today's at a place. */
  boolean changes(Policy policy, int place) {
    int state = place % pairs.states();
    return !policy.kept().get(place)
        && pairs.actions(state) > 0
        && today[pairs.first(state) + policy.actions()[place]] < 1;
  }

  /** Hears of a row of the log. */
  @FunctionalInterface
  interface RowVisitor {
    void visit(int state, int pair, int outcome);
  }

  static void forEachRow(TransitionLog log, RowVisitor visitor) {
    int[] first = log.outcomes().first();
    int[] firstPair = log.layout().firstPair();
    for (int state = 0; state < log.states(); state++) {
      for (int pair = firstPair[state]; pair < firstPair[state + 1]; pair++) {
        for (int outcome = first[pair]; outcome < first[pair + 1]; outcome++) {
          visitor.visit(state, pair, outcome);
        }
      }
    }
  }

  /** Returns the rows of a state. */
  double rows(int state) {
    double rows = 0;
    for (int pair = pairs.first(state); pair < pairs.first(state + 1); pair++) {
      rows += log.total(pair);
    }
    return rows;
  }

  /** Returns the share of its pair's rows that an outcome has. */
  double share(int pair, int outcome) {
    return log.outcomes().weights()[outcome] / log.total(pair);
  }

  String name(int state, int pair) {
    return Wording.quote(log.actionName(state, pair - pairs.first(state)))
        + " in "
        + Wording.quote(log.stateName(state));
  }
}
