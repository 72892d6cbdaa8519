package dev.monro.control;

import static java.util.Objects.requireNonNullElse;

import dev.monro.settings.BadInputException;
import dev.monro.settings.Setting;
import dev.monro.settings.Wording;
import java.io.Serializable;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What makes one policy better than another: the settings that every decision process takes. */
public record Criterion(
    @Setting(value = "discounted", doc = "What is optimized.") Type criterion,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            max = 1,
            doc =
                "What a reward is worth one unit of time later: 0.99, or 0.995 for the mortgage, or"
                    + " 1 for your own model over a finite horizon.")
        @Nullable Double discount,
    @Setting(value = Setting.AUTO, min = 1, max = 1e6, doc = "The steps of a finite horizon.")
        @Nullable Integer horizon,
    @Setting(
            value = Setting.AUTO,
            min = 0,
            doc = "What a unit of variance costs, when it is penalized.")
        @Nullable Double riskAversion,
    @Setting(
            value = "cyclical",
            doc =
                "The variance of a transition's reward about its mean, or about the long-run rate"
                    + " times its time.")
        Variance variance,
    @Setting(value = "fixed", doc = "Whether a transition takes its time exactly, or on average.")
        TimeDistribution timeDistribution,
    @Setting(
            value = Setting.AUTO,
            doc = "States whose action probabilities are followed over time.")
        @Nullable List<String> watch)
    implements Serializable {

  /** The criteria. */
  public enum Type {
    DISCOUNTED,
    FINITE_HORIZON,
    AVERAGE,
    VARIANCE_PENALIZED
  }

  /** Equations 4 and 5 of Gosavi and Purohit. */
  public enum Variance {
    CYCLICAL,
    LONG_RUN
  }

  /** The law of a transition's time, given its move. */
  public enum TimeDistribution {
    FIXED,
    EXPONENTIAL
  }

  public Criterion {
    belongs("horizon", horizon, criterion, Type.FINITE_HORIZON);
    belongs("risk-aversion", riskAversion, criterion, Type.VARIANCE_PENALIZED);
  }

  private static void belongs(String key, @Nullable Object value, Type chosen, Type owner) {
    if ((value == null) == (chosen == owner)) {
      throw BadInputException.about(
          key,
          value == null
              ? "is missing. The criterion " + Wording.key(owner) + " needs it."
              : "has no effect under the criterion "
                  + Wording.key(chosen)
                  + ". Set criterion = "
                  + Wording.key(owner)
                  + ", or remove it.");
    }
  }

  /** Returns the criterion with a model's own discount, if the job gives none. */
  public Criterion orDiscount(double usual) {
    return new Criterion(
        criterion,
        requireNonNullElse(discount, usual),
        horizon,
        riskAversion,
        variance,
        timeDistribution,
        watch);
  }

  /** Returns whether the criterion is a rate over an endless run. */
  public boolean isLongRun() {
    return criterion == Type.AVERAGE || criterion == Type.VARIANCE_PENALIZED;
  }

  public double factor() {
    return isLongRun() ? 1 : requireNonNullElse(discount, horizon == null ? 0.99 : 1);
  }

  public double aversion() {
    return requireNonNullElse(riskAversion, 0.0);
  }

  /** Returns the steps of a finite horizon, or 1 for a policy that is the same at all times. */
  public int epochs() {
    return requireNonNullElse(horizon, 1);
  }

  public boolean hasExponentialTimes() {
    return timeDistribution == TimeDistribution.EXPONENTIAL;
  }

  /** Returns the expected discount over a move's time. */
  public double discountOver(double time) {
    if (hasExponentialTimes() && time > 0) {
      return 1 / (1 - time * StrictMath.log(factor()));
    }
    return time == 1 ? factor() : StrictMath.pow(factor(), time);
  }

  String describe(String quantity, String starts) {
    String discounted = factor() == 1 ? "" : " at a discount of " + Wording.number(factor(), 12);
    return switch (criterion) {
      case DISCOUNTED -> "expected total " + quantity + discounted + ", " + starts;
      case FINITE_HORIZON ->
          "expected "
              + quantity
              + " over "
              + Wording.count(epochs(), "step")
              + discounted
              + ", "
              + starts;
      case AVERAGE -> "long-run " + quantity + " per unit of time";
      case VARIANCE_PENALIZED ->
          "long-run " + quantity + " per unit of time, penalized for its variance";
    };
  }

  /** Returns the average criterion, for a model that has no other. */
  public static Criterion average() {
    return new Criterion(
        Type.AVERAGE, null, null, null, Variance.CYCLICAL, TimeDistribution.FIXED, null);
  }
}
