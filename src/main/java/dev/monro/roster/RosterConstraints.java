package dev.monro.roster;

import dev.monro.model.Parameter;
import dev.monro.optimize.Constraints;
import dev.monro.settings.BadInputException;
import dev.monro.settings.Wording;
import java.util.List;
import java.util.stream.Stream;

/** Reads the constraints on a roster, which may name its shifts and its model's outputs. */
final class RosterConstraints {
  private RosterConstraints() {}

  /** Takes also the outputs that are shares, for which a user may write a percentage by mistake. */
  static Constraints parse(
      List<String> texts,
      List<Parameter> shifts,
      double confidence,
      List<String> outputs,
      String... shares) {
    texts.stream()
        .filter(text -> text.matches(".*\\d\\s*%\\s*"))
        .findFirst()
        .ifPresent(
            text -> {
              throw BadInputException.about(
                  "constraints",
                  "has "
                      + Wording.quote(text)
                      + ". Write a share from 0 to 1, such as 0.8 for 80%.");
            });
    Constraints parsed = Constraints.parse(texts, shifts, confidence);
    if (parsed.hasTails()) {
      throw BadInputException.about(
          "constraints",
          "has a quantile or a cvar, and a roster's limits are on all its days together. Limit an"
              + " output itself.");
    }
    for (String name : parsed.outputs()) {
      if (!outputs.contains(name)) {
        throw BadInputException.about(
            "constraints",
            "names "
                + Wording.quote(name)
                + ", which is neither a shift nor an output. Put a name with a hyphen or a space in"
                + " backticks. "
                + Wording.suggestion(
                    name,
                    Stream.concat(outputs.stream(), shifts.stream().map(Parameter::name))
                        .toList()));
      }
    }
    for (var constraint : parsed.onMeans()) {
      for (String share : shares) {
        if (constraint.text().matches(share + "\\s*>=[\\s\\d.]+") && constraint.limit() > 1) {
          throw BadInputException.about(
              "constraints",
              "has "
                  + Wording.quote(constraint.text())
                  + ", but "
                  + share
                  + " is a share from 0 to 1. Write "
                  + Wording.number(constraint.limit() / 100)
                  + ".");
        }
      }
    }
    return parsed;
  }
}
