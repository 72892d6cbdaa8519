package dev.monro.control.learn;

import static java.util.Objects.requireNonNullElse;

import dev.monro.control.Criterion;
import dev.monro.control.DecisionProblem;
import dev.monro.control.StateActionPairs;
import dev.monro.math.Scalars;
import dev.monro.method.EffortEstimate;
import dev.monro.method.Variant;
import dev.monro.settings.Setting;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The settings that the actor-critics and Q-learning share. */
public record LearnerSettings(
    @Setting(value = "improved", doc = Variant.DOC) Variant variant,
    @Setting(
            value = "1",
            min = 1,
            doc =
                "Consecutive states with the same actions that share one value and one policy; for"
                    + " vector states, the values of each coordinate that do.")
        List<Integer> aggregation,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            max = 1,
            doc =
                "The last share of the run over which the tables are averaged (Polyak): 0.5, or 0"
                    + " when published.")
        @Nullable Double averaging)
    implements Serializable {

  /** Which states an iteration updates. */
  public enum Mode {
    /** Every state. */
    SYNCHRONOUS,
    /** One at random. */
    ASYNCHRONOUS,
    /** The one that a single trajectory has reached. */
    ONLINE;

    /** Returns the transitions that an iteration samples on average. */
    double meanCost(StateActionPairs cells) {
      return this == ASYNCHRONOUS
          ? (double) cells.count() / cells.deciding()
          : (double) mostCost(cells);
    }

    /** Returns the most transitions that an iteration can sample. */
    long mostCost(StateActionPairs cells) {
      return switch (this) {
        case SYNCHRONOUS -> cells.count();
        case ASYNCHRONOUS -> cells.mostActions();
        case ONLINE -> 1;
      };
    }
  }

  boolean isPublished() {
    return variant == Variant.PUBLISHED;
  }

  double averagedShare() {
    return requireNonNullElse(averaging, isPublished() ? 0 : 0.5);
  }

  Environment environment(DecisionProblem problem) {
    problem.require(
        Criterion.Type.DISCOUNTED, Criterion.Type.FINITE_HORIZON, Criterion.Type.AVERAGE);
    return new Environment(problem, Aggregation.of(problem, aggregation));
  }

  /**
   * Returns the effort of iterations of this cost, with a default that samples each pair some
   * hundreds of times.
   */
  static EffortEstimate effort(Environment environment, double perIteration) {
    return new EffortEstimate(
        Math.max(
            1, (long) (Scalars.clamp(500.0 * environment.cells.count(), 2e7, 1e9) / perIteration)),
        perIteration,
        0);
  }
}
