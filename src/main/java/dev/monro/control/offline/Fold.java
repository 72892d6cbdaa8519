package dev.monro.control.offline;

import dev.monro.control.BoundaryConditions;
import dev.monro.control.DecisionProblem;
import dev.monro.control.Policy;
import dev.monro.control.TransitionLog;
import dev.monro.control.exact.PolicyAnalysis;
import dev.monro.method.ReplicationFailure;
import dev.monro.settings.BadInputException;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * What a method chose without one fold of a log, and how that fared on the fold.
 *
 * @param policy in the whole log's numbering of actions
 * @param own its estimate from each law of starts
 * @param today that of what is done today, from the first of those laws
 */
record Fold(Policy policy, List<Residuals> own, Residuals today) {
  /**
   * Runs a method without a fold. Where it is left with no rows the numbers are none, and where it
   * fails it keeps to today's.
   */
  static double[] numbers(
      DecisionProblem problem,
      int fold,
      Function<DecisionProblem, Policy> method,
      List<double[]> starts) {
    TransitionLog whole = (TransitionLog) problem.model();
    int[] kept = whole.pairsOutside(fold);
    int[] places = new int[problem.pairs().count()];
    Arrays.fill(places, -1);
    IntStream.range(0, kept.length).forEach(pair -> places[kept[pair]] = pair);
    try {
      DecisionProblem without = without(problem, fold, kept);
      Optional<Policy> chosen = attempt(() -> method.apply(without));
      FittedModel rest = new FittedModel(without, whole, false);
      Policy usual = rest.keeping();
      PolicyAnalysis before = rest.analyse(usual);
      Optional<PolicyAnalysis> after =
          chosen
              .filter(own -> !own.kept().equals(usual.kept()))
              .flatMap(own -> attempt(() -> rest.analyse(own)));
      Policy policy = after.isPresent() ? chosen.orElseThrow() : usual;
      int states = whole.states();
      DoubleStream actions =
          IntStream.range(0, policy.actions().length)
              .mapToDouble(
                  place -> {
                    int state = place % states;
                    return policy.kept().get(place) || rest.pairs.actions(state) == 0
                        ? -1
                        : kept[rest.pairs.first(state) + policy.actions()[place]]
                            - problem.pairs().first(state);
                  });
      List<Residuals> found = new ArrayList<>();
      starts.forEach(
          law ->
              found.add(
                  Residuals.of(whole, fold, rest, places, policy, after.orElse(before), law)));
      found.add(
          after.isEmpty()
              ? found.get(0)
              : Residuals.of(whole, fold, rest, places, usual, before, starts.get(0)));
      return DoubleStream.concat(actions, found.stream().flatMapToDouble(Residuals::numbers))
          .toArray();
    } catch (ReplicationFailure | BadInputException tooFewRows) {
      return new double[] {Double.NaN};
    }
  }

  private static <T> Optional<T> attempt(Supplier<T> work) {
    try {
      return Optional.of(work.get());
    } catch (ReplicationFailure | BadInputException tooFewRows) {
      return Optional.empty();
    }
  }

  /**
   * Takes the pairs that are left. Today's policy is spread over those, or is the behaviour where
   * it has none of them.
   */
  private static DecisionProblem without(DecisionProblem problem, int fold, int[] kept) {
    BoundaryConditions whole = problem.conditions();
    TransitionLog rest = ((TransitionLog) problem.model()).without(fold);
    int[] first = rest.layout().firstPair();
    double[] current = whole.hasCurrent() ? rest.behaviour() : new double[0];
    for (int state = 0; state < rest.states() && whole.hasCurrent(); state++) {
      double sum =
          IntStream.range(first[state], first[state + 1])
              .mapToDouble(pair -> whole.current()[kept[pair]])
              .sum();
      for (int pair = first[state]; pair < first[state + 1] && sum > 0; pair++) {
        current[pair] = whole.current()[kept[pair]] / sum;
      }
    }
    return new DecisionProblem(rest, problem.criterion(), whole.withCurrent(current));
  }

  static Optional<Fold> read(double[] numbers, FittedModel whole, int laws) {
    if (numbers.length == 1) {
      return Optional.empty();
    }
    DoubleBuffer buffer = DoubleBuffer.wrap(numbers);
    Policy policy = whole.keeping();
    for (int place = 0; place < policy.actions().length; place++) {
      int action = (int) buffer.get();
      if (action >= 0) {
        policy.kept().clear(place);
        policy.actions()[place] = action;
      }
    }
    int states = whole.pairs.states();
    return Optional.of(
        new Fold(
            policy,
            Stream.generate(() -> Residuals.read(buffer, states)).limit(laws).toList(),
            Residuals.read(buffer, states)));
  }
}
