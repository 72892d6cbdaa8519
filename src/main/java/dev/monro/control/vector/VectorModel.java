package dev.monro.control.vector;

import dev.monro.control.BoundaryConditions;
import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.DecisionRule;
import dev.monro.control.InitialStates;
import dev.monro.control.VectorStates;
import dev.monro.method.Cores;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.BaselinePolicy;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Goal;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.model.VectorLaw;
import dev.monro.model.VectorProcess;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import java.util.Arrays;
import java.util.function.ObjDoubleConsumer;
import java.util.stream.IntStream;

/**
 * A vector model as a decision process with numbered states. Until its states are listed it has
 * only its start, and serves only a method that works on the vectors.
 */
public class VectorModel implements DecisionProcess, VectorStates {
  private static final long serialVersionUID = 1;
  final VectorProcess process;
  final StateIndex index;
  private final String whyUnlisted;

  private VectorModel(VectorProcess process, StateIndex index, String whyUnlisted) {
    this.process = process;
    this.index = index;
    this.whyUnlisted = whyUnlisted;
  }

  public static DecisionProblem problem(VectorProcess process, Criterion criterion) {
    return unlisted(process, criterion, "");
  }

  private static DecisionProblem unlisted(VectorProcess process, Criterion criterion, String why) {
    int[] start = process.start();
    if (start.length == 0) {
      throw BadInputException.about(
          "model", "starts from a state without coordinates. Give it at least one.");
    }
    StateIndex only = new StateIndex(start.length);
    only.add(start);
    return new DecisionProblem(
        new VectorModel(process, only, why),
        criterion,
        BoundaryConditions.NONE.from(InitialStates.among(0)));
  }

  /**
   * Returns the problem with all its states; or as it was, if they cannot be listed.
   *
   * @param insisted whether the job names a method that needs them
   */
  public DecisionProblem listed(Criterion criterion, boolean insisted) {
    if (!(process instanceof VectorLaw law)) {
      return unlisted(process, criterion, "it does not implement VectorLaw");
    }
    try {
      Listed model = new Listed(law, Reachability.list(law, insisted));
      BoundaryConditions start =
          BoundaryConditions.NONE.from(InitialStates.among(model.index.find(law.start())));
      DecisionProblem problem = new DecisionProblem(model, criterion, start);
      return process instanceof BaselinePolicy && !problem.isLarge()
          ? new DecisionProblem(
              model,
              criterion,
              start.withCurrent(problem.pairs().certain(model.apply(usualRule()))))
          : problem;
    } catch (Reachability.TooManyStates e) {
      return unlisted(process, criterion, String.valueOf(e.getMessage()));
    }
  }

  public final VectorProcess process() {
    return process;
  }

  @Override
  public final boolean isListed() {
    return this instanceof Listed;
  }

  /** Returns why the states could not be listed; nothing if that was not tried. */
  public final String whyUnlisted() {
    return whyUnlisted;
  }

  @Override
  public final int[] coordinates(int state) {
    return index.state(state);
  }

  /** Returns the policy that the model offers, or else random choice. */
  public final DecisionRule usualRule() {
    VectorProcess model = process;
    return model instanceof BaselinePolicy baseline
        ? () ->
            (state, offered, luck) ->
                offered[position(model, state, offered, baseline.baselineAction(state))]
        : () -> (state, offered, luck) -> offered[Math.floorMod(luck, offered.length)];
  }

  @Override
  public final String usualName() {
    return process instanceof BaselinePolicy
        ? ModelHints.of(process).baselineName()
        : "choosing at random";
  }

  private static int position(VectorProcess model, int[] state, int[] offered, int action) {
    for (int k = 0; k < offered.length; k++) {
      if (offered[k] == action) {
        return k;
      }
    }
    throw new ReplicationFailure(
        "the baseline takes action "
            + model.actionName(action)
            + " in state "
            + model.stateName(state)
            + ", which does not offer it.");
  }

  /** Returns the position of a rule's action in each state. */
  public final int[] apply(DecisionRule rule) {
    return Cores.mapRanges(
            states(),
            1 << 16,
            (from, to) -> {
              DecisionRule.Chooser chooser = rule.chooser();
              RandomStream random = StreamAddress.of(from).open();
              return IntStream.range(from, to)
                  .mapToObj(index::state)
                  .mapToInt(
                      state -> {
                        int[] offered = process.actions(state);
                        return offered.length == 0
                            ? 0
                            : position(
                                process,
                                state,
                                offered,
                                chooser.action(state, offered, random.nextLong()));
                      })
                  .toArray();
            })
        .stream()
        .flatMapToInt(Arrays::stream)
        .toArray();
  }

  @Override
  public final int states() {
    return index.size();
  }

  @Override
  public final int actions(int state) {
    return process.actions(index.state(state)).length;
  }

  @Override
  public final Goal goal() {
    return process.goal();
  }

  @Override
  public final String stateName(int state) {
    return process.stateName(index.state(state));
  }

  @Override
  public final String actionName(int state, int action) {
    return process.actionName(process.actions(index.state(state))[action]);
  }

  @Override
  public final Move step(int state, int action, RandomStream random) {
    int[] next = index.state(state);
    double reward = process.step(next, process.actions(next)[action], random);
    return new Move(number(state, next), reward);
  }

  final int number(int from, int[] next) {
    int number = index.find(next);
    if (number < 0) {
      throw new ReplicationFailure(
          "state "
              + stateName(from)
              + " led to "
              + process.stateName(next)
              + ", which its transitions did not list. They must be the same at every call, and"
              + " agree with step.");
    }
    return number;
  }

  private static final class Listed extends VectorModel implements TransitionLaw {
    private static final long serialVersionUID = 1;

    Listed(VectorLaw law, StateIndex index) {
      super(law, index, "");
    }

    @Override
    public void moves(int state, int action, ObjDoubleConsumer<Move> each) {
      int[] from = index.state(state);
      // An outcome that cannot happen was never numbered. A negative probability is passed on, to
      // be refused.
      ((VectorLaw) process)
          .transitions(
              from,
              process.actions(from)[action],
              (probability, next, reward) -> {
                if (probability != 0) {
                  each.accept(
                      new Move(probability > 0 ? number(state, next) : state, reward), probability);
                }
              });
    }
  }
}
