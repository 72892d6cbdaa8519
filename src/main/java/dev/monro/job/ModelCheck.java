package dev.monro.job;

import dev.monro.control.DecisionProblem;
import dev.monro.control.approximate.PathValues;
import dev.monro.control.vector.Reachability;
import dev.monro.control.vector.VectorModel;
import dev.monro.evaluate.SamplePath;
import dev.monro.evaluate.ValueProblem;
import dev.monro.experiment.SeedWarnings;
import dev.monro.math.Moments;
import dev.monro.math.Vectors;
import dev.monro.method.Cluster;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.DecisionProcess;
import dev.monro.model.Move;
import dev.monro.model.Parameter;
import dev.monro.model.PathwiseGradient;
import dev.monro.model.StepDerivative;
import dev.monro.model.TransitionLaw;
import dev.monro.model.VectorLaw;
import dev.monro.optimize.SimulationProblem;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/** Tries a user's model for the faults that would quietly spoil a run. */
public final class ModelCheck {
  private static final int SAMPLES = 24;
  private static final int MOST_COORDINATES = 8;
  static final StreamAddress STREAMS = StreamAddress.of(0);

  private ModelCheck() {}

  /** Returns what was found of a decision process or a reward process, a sentence each. */
  static List<String> of(Problem problem) {
    return problem instanceof DecisionProblem decision
        ? decision.isUnlisted() ? unlisted(decision) : decision(decision)
        : problem instanceof ValueProblem process ? reward(process) : List.of();
  }

  /** Does work that calls a user's model. One that throws is bad input. */
  public static <T> T trying(Supplier<T> work) {
    try {
      return work.get();
    } catch (RuntimeException | LinkageError | AssertionError e) {
      throw new BadInputException(
          "The model failed when it was tried: " + ReplicationFailure.describe(e));
    }
  }

  private static List<String> unlisted(DecisionProblem problem) {
    VectorModel model = (VectorModel) problem.model();
    PathValues paths = PathValues.of(problem.criterion(), 100 * SAMPLES);
    Supplier<double[]> values =
        () ->
            paths
                .run(
                    Cluster.LOCAL, Cluster.LOCAL.share(model.process()), model.usualRule(), STREAMS)
                .values();
    String same = repeatable(Arrays.equals(values.get(), values.get()));
    return model.process() instanceof VectorLaw law && model.whyUnlisted().isEmpty()
        ? List.of(same, "The model has " + Reachability.estimate(law).describe() + ".")
        : List.of(same);
  }

  static String repeatable(boolean same) {
    return same ? "The same seed gives the same value." : SeedWarnings.TWO_VALUES;
  }

  static double inward(Parameter parameter, double share) {
    return (parameter.upper() - parameter.start() >= parameter.start() - parameter.lower() ? 1 : -1)
        * (parameter.step() > 0 ? parameter.step() : share * parameter.scale());
  }

  static String gradient(SimulationProblem problem, PathwiseGradient paths) {
    double[] start = problem.start();
    int count = Math.min(SAMPLES, problem.model().blockSize());
    double[][] rows = paths.differentiate(start, STREAMS, count);
    if (rows.length != start.length + 1) {
      return "Warning: the gradient has "
          + Wording.count(rows.length, "row")
          + ". It needs one for each parameter, and one for the observations.";
    }
    for (int k = 0; k < Math.min(start.length, MOST_COORDINATES); k++) {
      int own = k * start.length / Math.min(start.length, MOST_COORDINATES);
      Parameter parameter = problem.parameters().get(own);
      double[] moved =
          problem.feasible(
              Vectors.of(start.length, i -> start[i] + (i == own ? inward(parameter, 1e-6) : 0)));
      if (parameter.step() > 0 || moved[own] == start[own]) {
        continue;
      }
      double[] after = paths.differentiate(moved, STREAMS, count)[start.length];
      double differenced =
          Moments.of(count, Vectors.along(after, -1, rows[start.length])).mean(0)
              / (moved[own] - start[own]);
      double supplied = Moments.of(count, rows[own]).mean(0);
      if (!agree(supplied, differenced, Math.abs(after[0]) / parameter.scale())) {
        return "Warning: the gradient by "
            + Wording.quote(parameter.name())
            + " is "
            + Wording.number(supplied, 4)
            + ", but finite differences give "
            + Wording.number(differenced, 4)
            + ". Mend it, or use type = trust-region.";
      }
    }
    return "The gradient agrees with finite differences.";
  }

  private static boolean agree(double a, double b, double unit) {
    return Math.abs(a - b) <= 1e-3 * (Math.abs(a) + Math.abs(b)) + 1e-5 * unit;
  }

  private static List<String> decision(DecisionProblem problem) {
    DecisionProcess model = problem.model();
    boolean same = true;
    String law = "Sampled moves are among those that the law lists.";
    for (int k = 0; k < 20 * SAMPLES; k++) {
      RandomStream random = STREAMS.child(k).open();
      int state = problem.pairs().deciding(random.nextInt(problem.pairs().deciding()));
      int action = random.nextInt(model.actions(state));
      Move move =
          problem.checked(model.step(state, action, random.copy()), state, action, model.states());
      same &= move.equals(model.step(state, action, random));
      Map<Integer, Double> listed = new HashMap<>();
      if (model instanceof TransitionLaw known) {
        known.moves(
            state,
            action,
            (possible, probability) -> listed.merge(possible.next(), probability, Double::sum));
      }
      if (!(listed.getOrDefault(move.next(), 0.0) > 0
          && Math.abs(listed.values().stream().mapToDouble(Double::doubleValue).sum() - 1)
              < 1e-9)) {
        law =
            "Warning: for action "
                + Wording.quote(model.actionName(state, action))
                + " in state "
                + problem.name(IntStream.of(state))
                + ", the law does not sum to 1, or lacks the sampled "
                + move
                + ".";
      }
    }
    return model instanceof TransitionLaw
        ? List.of(repeatable(same), law)
        : List.of(repeatable(same));
  }

  private static List<String> reward(ValueProblem problem) {
    SamplePath path = problem.path(STREAMS, 0);
    String same = repeatable(Arrays.equals(path.rewards(), problem.path(STREAMS, 0).rewards()));
    if (!(problem.model() instanceof StepDerivative smooth)) {
      return List.of(same);
    }
    for (int time = 0; time < problem.horizon(); time++) {
      double state = path.state(time)[0];
      double width = 1e-6 * (state == 0 ? 1 : Math.abs(state));
      StepDerivative.Slopes here = smooth.differentiate(time, state, STREAMS.open());
      StepDerivative.Slopes there = smooth.differentiate(time, state + width, STREAMS.open());
      if (!agree(here.nextSlope(), (there.next() - here.next()) / width, 1)
          || !agree(here.rewardSlope(), (there.reward() - here.reward()) / width, 1)) {
        return List.of(
            same,
            "Warning: at time "
                + time
                + " the step's derivatives disagree with finite differences.");
      }
    }
    return List.of(same, "The step's derivatives agree with finite differences.");
  }
}
