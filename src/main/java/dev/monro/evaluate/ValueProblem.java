package dev.monro.evaluate;

import dev.monro.math.Vectors;
import dev.monro.method.Problem;
import dev.monro.method.ReplicationFailure;
import dev.monro.model.ExactValue;
import dev.monro.model.Goal;
import dev.monro.model.RewardProcess;
import dev.monro.random.RandomStream;
import dev.monro.random.StreamAddress;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/**
 * A policy whose value is wanted.
 *
 * @param model a {@link RewardProcess} or a {@link PathLog}
 * @param names those of the state's coordinates
 * @param roughness why a step has no derivative, if the model offers none
 */
public record ValueProblem(
    @Override Serializable model,
    int horizon,
    double discount,
    List<String> names,
    String roughness)
    implements Problem {
  public static final int MOST_STEPS = 1000;

  /** Takes a simulator, and why its step has no derivative if that is so. */
  public static ValueProblem of(RewardProcess process, String roughness) {
    int dimension = process.start(StreamAddress.of(0).open()).length;
    if (process.horizon() < 1 || process.horizon() > MOST_STEPS || dimension < 1) {
      throw BadInputException.about(
          "model",
          "has "
              + Wording.count(process.horizon(), "step")
              + " and "
              + Wording.count(dimension, "coordinate")
              + ". Give it a state, and from 1 to "
              + MOST_STEPS
              + " steps.");
    }
    return new ValueProblem(
        process,
        process.horizon(),
        process.discount(),
        dimension == 1
            ? List.of("x")
            : IntStream.range(0, dimension).mapToObj(i -> "x" + i).toList(),
        roughness);
  }

  @Override
  public Goal goal() {
    return Goal.MINIMIZE;
  }

  @Override
  public String scoreName() {
    return "relative error of the fitted values "
        + (model instanceof ExactValue ? "against the exact ones" : "on held-out paths")
        + ", summed over the times";
  }

  @Override
  public String size() {
    return Wording.count(horizon, "step")
        + ", "
        + Wording.count(names.size(), "coordinate")
        + (model instanceof PathLog log
            ? ", " + Wording.count(log.count(), "path") + " to fit"
            : "");
  }

  @Override
  public boolean staysOnDriver() {
    return model instanceof PathLog log && log.isDistributed();
  }

  /** Returns some consecutive paths of a sequence. */
  List<SamplePath> paths(StreamAddress sequence, long first, long count) {
    return LongStream.range(first, first + count).mapToObj(k -> path(sequence, k)).toList();
  }

  /** Returns path k of a sequence: simulated, or taken in turn from a random place in the log. */
  public SamplePath path(StreamAddress sequence, long k) {
    if (model instanceof PathLog log) {
      return log.sample()
          .get((int) ((sequence.open().nextInt(log.sample().size()) + k) % log.sample().size()));
    }
    RewardProcess process = (RewardProcess) model;
    RandomStream random = sequence.child(k).open();
    double[] state = process.start(random).clone();
    double[][] states = new double[horizon][];
    double[] rewards = new double[horizon];
    for (int time = 0; time < horizon; time++) {
      states[time] = state.clone();
      rewards[time] = process.step(time, state, random);
      if (!Double.isFinite(rewards[time]) || !Vectors.allFinite(states[time])) {
        throw ReplicationFailure.notFinite(
            "at time " + time, rewards[time] + Vectors.largestMagnitude(states[time]));
      }
    }
    return new SamplePath(0, states, rewards);
  }
}
