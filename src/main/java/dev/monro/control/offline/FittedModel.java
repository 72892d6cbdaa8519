package dev.monro.control.offline;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.StateActionPairs;
import dev.monro.control.TabularModel;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.control.exact.SparseLaw;
import dev.monro.math.Vectors;
import dev.monro.settings.Wording;
import java.util.Comparator;
import java.util.function.IntBinaryOperator;
import java.util.stream.IntStream;

/**
 * The law that a log suggests, where a state that was reached but never left is not taken for a
 * free end. It is as bad as the worst state under the logged behaviour; or an end, if the log stops
 * there again and again and an end is worse still. Without a discount or a horizon, the process
 * must end, so it ends there.
 */
final class FittedModel {
  /** A log may be cut off in any state, but seldom this often in one that it never leaves. */
  static final int REPEATED_STOPS = 3;

  final TransitionLog log;
  final DecisionProblem problem;
  final TabularModel model;
  final SparseLaw law;
  final StateActionPairs pairs;

  /** The logged behaviour. */
  final PolicyAnalysis behaviour;

  FittedModel(DecisionProblem given) {
    this.log = (TransitionLog) given.model();
    this.pairs = given.pairs();
    this.model = closed(given);
    this.problem = given.on(model);
    this.law = new SparseLaw(problem);
    this.behaviour = PolicyAnalysis.ofRandomized(law, log.behaviour());
  }

  private static TabularModel closed(DecisionProblem given) {
    TransitionLog log = (TransitionLog) given.model();
    Criterion criterion = given.criterion();
    double[] arrivals = log.deadEnds();
    if (Vectors.largestMagnitude(arrivals) == 0
        || (criterion.criterion() == Criterion.Type.DISCOUNTED && criterion.factor() == 1)) {
      return log;
    }
    PolicyAnalysis staying =
        PolicyAnalysis.ofRandomized(
            new SparseLaw(given.on(redirected(log, arrivals, (state, end) -> state))),
            log.behaviour());
    int worst =
        IntStream.range(0, log.states())
            .filter(state -> log.actions(state) > 0)
            .boxed()
            .min(Comparator.comparingDouble(state -> staying.value(0, state)))
            .orElseThrow();
    boolean endIsWorse = (criterion.isLongRun() ? staying.score() : staying.value(0, worst)) > 0;
    return redirected(
        log, arrivals, (state, end) -> endIsWorse && arrivals[end] >= REPEATED_STOPS ? end : worst);
  }

  /** Takes where a move from a state to a dead end leads instead. */
  private static TabularModel redirected(
      TransitionLog log, double[] arrivals, IntBinaryOperator instead) {
    int[] next = log.outcomes().next().clone();
    int[] first = log.outcomes().first();
    int[] firstPair = log.layout().firstPair();
    for (int state = 0; state < log.states(); state++) {
      for (int outcome = first[firstPair[state]];
          outcome < first[firstPair[state + 1]];
          outcome++) {
        if (arrivals[next[outcome]] > 0) {
          next[outcome] = instead.applyAsInt(state, next[outcome]);
        }
      }
    }
    return new TabularModel(log.layout(), log.outcomes().withNext(next));
  }

  /** Hears of a row of the log. */
  @FunctionalInterface
  interface RowVisitor {
    void visit(int state, int pair, int outcome);
  }

  void forEachRow(RowVisitor visitor) {
    int[] first = log.outcomes().first();
    for (int state = 0; state < pairs.states(); state++) {
      for (int pair = pairs.first(state); pair < pairs.first(state + 1); pair++) {
        for (int outcome = first[pair]; outcome < first[pair + 1]; outcome++) {
          visitor.visit(state, pair, outcome);
        }
      }
    }
  }

  /** Returns the share of its pair's rows that an outcome has. */
  double share(int pair, int outcome) {
    return log.outcomes().weights()[outcome] / log.total(pair);
  }

  /** Returns the probability of each pair under what is done today. */
  double[] baseline() {
    return problem.conditions().hasCurrent() ? problem.conditions().current() : log.behaviour();
  }

  String name(int state, int pair) {
    return Wording.quote(log.actionName(state, pair - pairs.first(state)))
        + " in "
        + Wording.quote(log.stateName(state));
  }
}
