package dev.monro.catalog.own;

import static java.util.Objects.requireNonNullElse;

import dev.monro.math.Vectors;
import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Setting;
import dev.monro.settings.Words;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a job says about the parameters of a user's own simulation. */
public record Variables(
    @Setting(value = "minimize", doc = "Whether the observations are costs or rewards.") Goal goal,
    @Setting(doc = "The parameters, by name.") Map<String, Variable> parameters) {

  /** One parameter. */
  public record Variable(
      @Setting(
              value = Setting.AUTO,
              doc =
                  "Where the search begins: midway between the bounds, or as near 0 as they allow.")
          @Nullable Double start,
      @Setting(value = "\"-inf\"", infinite = true, doc = "The least value that is ever simulated.")
          double lower,
      @Setting(value = "inf", infinite = true, doc = "The greatest.") double upper,
      @Setting(value = "false", doc = "Whether it must be a whole number.") boolean integer,
      @Setting(
              value = Setting.AUTO,
              positive = true,
              doc = "The size of a noticeable change; guessed from the start and the bounds.")
          @Nullable Double scale) {
    public Variable {
      if (!(integer ? Math.ceil(lower) <= Math.floor(upper) : lower <= upper)
          || lower == Double.POSITIVE_INFINITY
          || upper == Double.NEGATIVE_INFINITY) {
        throw BadInputException.about(
            "lower",
            "is "
                + Words.number(lower)
                + " and upper is "
                + Words.number(upper)
                + ", which leaves no room. Put lower below upper.");
      }
      if (start != null
          && (start < lower || start > upper || (integer && start != Math.rint(start)))) {
        throw BadInputException.about(
            "start",
            "is "
                + Words.number(start)
                + ", but must be a "
                + (integer ? "whole " : "")
                + "number from "
                + Words.number(lower)
                + " to "
                + Words.number(upper)
                + ".");
      }
    }

    Parameter named(String name) {
      double usual =
          Double.isFinite(upper - lower) ? (lower + upper) / 2 : Vectors.clamp(0, lower, upper);
      Parameter guessed =
          Parameter.of(
              name,
              start != null
                  ? start
                  : integer
                      ? Vectors.clamp(Math.rint(usual), Math.ceil(lower), Math.floor(upper))
                      : usual,
              lower,
              upper);
      return new Parameter(
          name, guessed.start(), lower, upper, requireNonNullElse(scale, guessed.scale()), integer);
    }
  }

  List<Parameter> list() {
    if (parameters.isEmpty()) {
      throw BadInputException.about(
          "parameters", "is missing. Add parameters { rate { start = 1, lower = 0 } }.");
    }
    return parameters.entrySet().stream()
        .map(entry -> entry.getValue().named(entry.getKey()))
        .toList();
  }
}
