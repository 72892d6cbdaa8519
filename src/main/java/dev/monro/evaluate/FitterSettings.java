package dev.monro.evaluate;

import dev.monro.method.EffortEstimate;
import dev.monro.method.Variant;
import dev.monro.settings.Inline;
import dev.monro.settings.Setting;
import java.io.Serializable;

/** The settings of the stochastic-gradient fitter. */
public record FitterSettings(
    @Setting(value = "improved", doc = "published is the paper's algorithm with its gaps filled.")
        Variant variant,
    @Inline ApproximationSettings approximation,
    @Setting(
            value = "200",
            min = 1,
            max = 1e7,
            doc = "Stored states at which each time is fitted in an epoch (N0).")
        int points,
    @Setting(value = "3", positive = true, doc = "The step of epoch n is this over n plus this.")
        double stepScale)
    implements Serializable {
  private static final long EPOCHS = 1000;

  boolean isPublished() {
    return variant == Variant.PUBLISHED;
  }

  /** Returns the effort of epochs that simulate each of their paths' steps this many times. */
  EffortEstimate effort(ValueProblem problem, int simulations) {
    approximation.terms(problem);
    return new EffortEstimate(
        EPOCHS, (double) simulations * approximation.samples() * problem.horizon(), 0);
  }
}
