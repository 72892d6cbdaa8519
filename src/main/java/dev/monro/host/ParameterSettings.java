package dev.monro.host;

import static java.util.Objects.requireNonNullElse;

import dev.monro.model.Goal;
import dev.monro.model.Parameter;
import dev.monro.optimize.ParameterBounds;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Setting;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** What a job says about the parameters of a user's own simulation. */
public record ParameterSettings(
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
      new ParameterBounds(lower, upper, integer).start(start, 0);
    }

    Parameter named(String name) {
      double usual = upper - lower < 1e12 ? (lower + upper) / 2 : 0;
      Parameter guessed =
          Parameter.of(
              name, new ParameterBounds(lower, upper, integer).start(start, usual), lower, upper);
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
