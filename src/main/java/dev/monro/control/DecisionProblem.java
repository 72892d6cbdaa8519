package dev.monro.control;

import dev.monro.math.Vectors;
import dev.monro.method.Illustrator;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Goal;
import dev.monro.model.Move;
import dev.monro.model.TransitionLaw;
import dev.monro.random.RandomStream;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A decision process with its criterion. Methods see its rewards with the sign that makes more
 * better.
 */
public final class DecisionProblem implements Problem {
  private static final long serialVersionUID = 1;
  private static final long MOST_PAIRS = 200_000_000;
  private static final int USUALLY_WATCHED = 4;
  private static final long MOST_SMALL_PAIRS = 200_000;

  private final DecisionProcess model;
  private final Criterion criterion;
  private final Illustrator<EvaluablePolicy> illustration;
  private final int[] watched;
  private final BoundaryConditions conditions;
  private final Footprint footprint;
  private transient @Nullable StateActionPairs pairs;

  public DecisionProblem(DecisionProcess model, Criterion criterion) {
    this(model, criterion, BoundaryConditions.NONE);
  }

  public DecisionProblem(
      DecisionProcess model, Criterion criterion, BoundaryConditions conditions) {
    this(model, criterion, conditions, new int[0], (policy, samples, figures) -> {});
  }

  /**
   * Takes also the states to watch if the job names none, and what explains a policy in the model's
   * own terms.
   */
  public DecisionProblem(
      DecisionProcess model,
      Criterion criterion,
      int[] notable,
      Illustrator<EvaluablePolicy> illustration) {
    this(model, criterion, BoundaryConditions.NONE, notable, illustration);
  }

  private DecisionProblem(
      DecisionProcess model,
      Criterion criterion,
      BoundaryConditions conditions,
      int[] notable,
      Illustrator<EvaluablePolicy> illustration) {
    this.model = model;
    this.conditions = conditions;
    this.criterion = criterion;
    this.illustration = illustration;
    long size =
        model.states() > MOST_PAIRS
            ? model.states()
            : IntStream.range(0, model.states()).mapToLong(model::actions).sum();
    if (size < 1) {
      throw BadInputException.about("model", "has no state with an action. Give it at least one.");
    }
    if (Math.max(size, model.states()) * criterion.epochs() > MOST_PAIRS) {
      throw BadInputException.about(
          criterion.epochs() > 1 ? "horizon" : "model",
          "makes more than the limit of "
              + Wording.count(MOST_PAIRS, "state-action pair")
              + ", over all steps. Make it smaller.");
    }
    this.footprint = Footprint.of(model, size, criterion);
    List<String> watch = isUnlisted() ? null : criterion.watch();
    this.watched =
        watch != null
            ? watch.stream().mapToInt(this::stateNamed).toArray()
            : notable.length > 0 ? notable : spreadOut();
  }

  private int stateNamed(String name) {
    return IntStream.range(0, model.states())
        .filter(state -> model.stateName(state).equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                BadInputException.about(
                    "watch",
                    "names "
                        + Wording.quote(name)
                        + ", which is not a state. States are named like "
                        + Wording.quote(model.stateName(0))
                        + "."));
  }

  private int[] spreadOut() {
    int[] choices =
        IntStream.range(0, model.states()).filter(state -> model.actions(state) > 1).toArray();
    int count = Math.min(USUALLY_WATCHED, choices.length);
    return IntStream.range(0, count)
        .map(k -> choices[(int) ((long) k * choices.length / count)])
        .toArray();
  }

  @Override
  public DecisionProcess model() {
    return model;
  }

  public Criterion criterion() {
    return criterion;
  }

  public Illustrator<EvaluablePolicy> illustration() {
    return illustration;
  }

  /** Returns whether its states are vectors that have not been listed. */
  public boolean isUnlisted() {
    return model instanceof VectorStates vectors && !vectors.isListed();
  }

  public Footprint footprint() {
    return footprint;
  }

  /** Returns whether it is too large to be solved twice, or to have each action valued. */
  public boolean isLarge() {
    return footprint.pairs() * criterion.epochs() > MOST_SMALL_PAIRS;
  }

  public BoundaryConditions conditions() {
    return conditions;
  }

  /** Returns the same problem on another model with the same states and actions. */
  public DecisionProblem on(DecisionProcess other) {
    return new DecisionProblem(other, criterion, conditions);
  }

  /**
   * Returns the same problem, scored from where the episodes of its log begin. It must have some.
   */
  public DecisionProblem fromLoggedStarts() {
    double[] episodes = model instanceof TransitionLog log ? log.episodeStarts() : new double[0];
    if (episodes.length == 0) {
      throw BadInputException.about(
          "initial-states",
          "is logged, but the table does not show where episodes begin. That takes a log with"
              + " columns for the episode and the step, or one file in the order of events with a"
              + " column for the episode, done or truncated. Or give a table of state and"
              + " probability.");
    }
    return new DecisionProblem(
        model, criterion, conditions.from(InitialStates.weighted(episodes, true)));
  }

  /** Returns each state's probability of being the start. */
  public double[] startWeights() {
    return conditions.starts().isAny()
        ? Vectors.of(
            model.states(), state -> pairs().actions(state) > 0 ? 1.0 / pairs().deciding() : 0)
        : conditions.starts().probabilities(model.states());
  }

  public int drawStart(RandomStream random) {
    return conditions.starts().isAny()
        ? pairs().deciding(random.nextInt(pairs().deciding()))
        : conditions.starts().draw(random);
  }

  /** Returns the mean under the law of the start. */
  public double score(double[] byState) {
    return conditions.starts().isAny() ? pairs().mean(byState) : conditions.starts().mean(byState);
  }

  @Override
  public boolean isFittedToData() {
    return model instanceof TransitionLog;
  }

  @Override
  public Optional<String> baseline() {
    if (model instanceof VectorStates vectors && (isUnlisted() || conditions.hasCurrent())) {
      return Optional.of(vectors.usualName());
    }
    return conditions.hasCurrent()
        ? Optional.of("the current policy")
        : isFittedToData() ? Optional.of("the logged behaviour") : Optional.empty();
  }

  public IntStream watched() {
    return Arrays.stream(watched);
  }

  public synchronized StateActionPairs pairs() {
    if (pairs == null) {
      pairs = new StateActionPairs(model.states(), model::actions);
    }
    return pairs;
  }

  /** Returns the factor between the model's rewards and the methods'. */
  public double sign() {
    return -goal().costSign();
  }

  @Override
  public Goal goal() {
    return model.goal();
  }

  @Override
  public String scoreName() {
    return criterion.describe(
        goal() == Goal.MINIMIZE ? "cost" : "reward",
        conditions.starts().describe(name(conditions.starts().states())));
  }

  @Override
  public String size() {
    return isUnlisted()
        ? "states of "
            + Wording.count(((VectorStates) model).coordinates(0).length, "coordinate")
            + ", not listed"
        : Wording.count(model.states(), "state")
            + ", "
            + Wording.count(pairs().count(), "state-action pair")
            + (isLarge() && model instanceof TransitionLaw
                ? ", about " + Footprint.gigabytes(footprint.lawBytes()) + " of transitions"
                : "");
  }

  /** Refuses a method that does not serve this problem's criterion. */
  public void require(Criterion.Type... served) {
    if (!List.of(served).contains(criterion.criterion())) {
      throw BadInputException.about(
          "type",
          "does not serve the criterion "
              + Wording.key(criterion.criterion())
              + ", only "
              + Arrays.stream(served).map(Wording::key).collect(Collectors.joining(" or "))
              + ". Use type = auto.");
    }
  }

  /** Returns the names of some states, for a message. */
  public String name(IntStream states) {
    return Wording.some(
        states.mapToObj(state -> Wording.quote(model.stateName(state))).toList(), 5);
  }

  /** Returns the move if it is a possible one, and otherwise ends the replication. */
  public Move checked(Move move, int state, int action, int places) {
    if (move.next() >= 0
        && move.next() < places
        && Double.isFinite(move.reward())
        && move.time() >= 0
        && move.time() < Double.POSITIVE_INFINITY
        && move.weight() >= 0
        && move.weight() <= 1
        && (move.weight() == 1 || !criterion.isLongRun())) {
      return move;
    }
    throw new ReplicationFailure(
        "action "
            + Wording.quote(model.actionName(state, action))
            + " in state "
            + Wording.quote(model.stateName(state))
            + " gave "
            + move
            + ". A move needs a state of the model, a finite reward, a time of 0 or more, and a"
            + " weight from 0 to 1, which is 1 under a long-run criterion.");
  }
}
