package dev.monro.optimize.gradient;

import dev.monro.method.Variant;
import dev.monro.settings.Setting;
import java.io.Serializable;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The settings that all gradient methods share. */
public record DescentSettings(
    @Setting(value = "improved", doc = Variant.DOC) Variant variant,
    @Setting(
            value = Setting.AUTO,
            min = 1,
            max = 1e9,
            doc = "Paths or observations behind one evaluation; 50 when published.")
        @Nullable Long samples,
    @Setting(doc = "How far to move along a gradient.") Step step)
    implements Serializable {

  /** The step rules. */
  public enum Rule {
    CONSTANT,
    DECAY,
    WOLFE,
    ADAM
  }

  /** The choice of step rule. */
  public record Step(
      @Setting(value = Setting.AUTO, doc = "The step rule: adam, or constant when published.")
          @Nullable Rule rule,
      @Setting(
              value = Setting.AUTO,
              positive = true,
              doc =
                  "The first step size, in the parameters' own units. Calibrated, or 1 when"
                      + " published.")
          @Nullable Double size,
      @Setting(
              value = Setting.AUTO,
              positive = true,
              doc = "The longest step that wolfe may take; 30 first steps by default.")
          @Nullable Double max,
      @Setting(
              value = Setting.AUTO,
              min = 0,
              max = 1,
              doc =
                  "The last share of the iterates to average: 0.2 when the size is calibrated, else"
                      + " 0.")
          @Nullable Double averaging)
      implements Serializable {}

  boolean isPublished() {
    return variant == Variant.PUBLISHED;
  }

  boolean isCalibrated() {
    return step.size() == null && !isPublished();
  }

  /** Returns the samples to use, given the estimator's own default. */
  long samples(long improved) {
    return samples != null ? samples : isPublished() ? 50 : improved;
  }

  Rule rule() {
    return Objects.requireNonNullElse(step.rule(), isPublished() ? Rule.CONSTANT : Rule.ADAM);
  }

  double averaging() {
    return Objects.requireNonNullElse(step.averaging(), isCalibrated() ? 0.2 : 0);
  }
}
